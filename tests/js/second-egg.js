// Another Egg for `eggc conform` to judge: with the chapter's trees and scopes, but with a tokenizer.
// Its tests cut it off at the headings, to stand for work that is not finished.

// # Parsing

function tokenize(source) {
  const tokens = [];
  let at = 0;
  while (at < source.length) {
    const first = source[at];
    let end = at + 1;
    if (first === '"') {
      end = source.indexOf('"', end) + 1;
      if (end === 0) throw new SyntaxError("a string does not end");
    } else if (first === "#") {
      while (end < source.length && source[end] !== "\n") end++;
    } else if (!/[\s(),]/.test(first)) {
      while (end < source.length && !/[\s(),"#]/.test(source[end])) end++;
    }
    if (!/[\s#]/.test(first)) tokens.push(source.slice(at, end));
    at = end;
  }
  return tokens;
}

function parseNode(tokens) {
  const token = tokens.shift();
  if (token === undefined || /^[(),]/.test(token)) throw new SyntaxError("an expression is missing");
  let node = { type: "word", name: token };
  if (token[0] === '"') node = { type: "value", value: token.slice(1, -1) };
  if (/^\d+$/.test(token)) node = { type: "value", value: Number(token) };
  while (tokens[0] === "(") {
    tokens.shift();
    node = { type: "apply", operator: node, args: [] };
    while (tokens[0] !== ")") {
      node.args.push(parseNode(tokens));
      if (tokens[0] === ",") tokens.shift();
      else if (tokens[0] !== ")") throw new SyntaxError("a comma is missing");
    }
    tokens.shift();
  }
  return node;
}

function parse(source) {
  const tokens = tokenize(source);
  const tree = parseNode(tokens);
  if (tokens.length > 0) throw new SyntaxError("text follows the program");
  return tree;
}

// # The evaluator

const specialForms = Object.create(null);

function evaluate(node, scope) {
  switch (node.type) {
    case "value":
      return node.value;
    case "word":
      if (!(node.name in scope)) throw new ReferenceError(`${node.name} is not bound`);
      return scope[node.name];
  }
  if (node.operator.name in specialForms) return specialForms[node.operator.name](node.args, scope);
  const callee = evaluate(node.operator, scope);
  const values = [];
  for (const arg of node.args) values.push(evaluate(arg, scope));
  return callee(...values);
}

// # Special forms

function expectCount(args, count) {
  if (args.length !== count) throw new SyntaxError("a wrong number of arguments");
}

function nameOf(node) {
  if (node.type !== "word") throw new SyntaxError("a word is needed");
  return node.name;
}

specialForms.if = function (args, scope) {
  expectCount(args, 3);
  return evaluate(args[evaluate(args[0], scope) !== false ? 1 : 2], scope);
};

specialForms.while = function (args, scope) {
  expectCount(args, 2);
  for (;;) {
    if (evaluate(args[0], scope) === false) return false;
    evaluate(args[1], scope);
  }
};

specialForms.do = function (args, scope) {
  let last = false;
  for (let index = 0; index < args.length; index++) last = evaluate(args[index], scope);
  return last;
};

specialForms.define = function (args, scope) {
  expectCount(args, 2);
  return (scope[nameOf(args[0])] = evaluate(args[1], scope));
};

// # The environment

const topScope = Object.create(null);
topScope.true = true;
topScope.false = false;
topScope["+"] = (left, right) => left + right;
topScope["-"] = (left, right) => left - right;
topScope["*"] = (left, right) => left * right;
topScope["/"] = (left, right) => left / right;
topScope["=="] = (left, right) => left == right;
topScope["<"] = (left, right) => left < right;
topScope[">"] = (left, right) => left > right;

// # Printing

topScope.print = function (value) {
  console.log(value);
  return value;
};

function run(source) {
  return evaluate(parse(source), Object.create(topScope));
}

// # Functions

specialForms.fun = function (args, scope) {
  if (args.length < 1) throw new SyntaxError("a body is missing");
  const names = args.slice(0, args.length - 1).map(nameOf);
  return function (...values) {
    expectCount(values, names.length);
    const inner = Object.create(scope);
    for (const name of names) inner[name] = values.shift();
    return evaluate(args[names.length], inner);
  };
};

// # The exercises

topScope.array = (...values) => values;
topScope.length = (values) => values.length;
topScope.element = (values, index) => values[index];

specialForms.set = function (args, scope) {
  expectCount(args, 2);
  const [name, value] = [nameOf(args[0]), evaluate(args[1], scope)];
  for (let owner = scope; owner !== null; owner = Object.getPrototypeOf(owner)) {
    if (Object.hasOwn(owner, name)) return (owner[name] = value);
  }
  throw new ReferenceError(`${name} is not bound`);
};

module.exports = { run };
