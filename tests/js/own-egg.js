// An Egg as a reader might write it, for `eggc conform` to judge. Its tests spoil copies by substitution.

const BLANKS = /^(?:\s|#[^\n]*)*/;

function read(source) {
  let rest = source;
  function take(pattern) {
    rest = rest.replace(BLANKS, "");
    const found = pattern.exec(rest);
    rest = rest.slice(found?.[0].length);
    return found;
  }
  function atom() {
    const text = take(/^"([^"]*)"/);
    if (text) return { literal: text[1] };
    const digits = take(/^\d+\b/);
    if (digits) return { literal: Number(digits[0]) };
    const word = take(/^[^\s(),"#]+/);
    if (!word) throw new SyntaxError(`no expression at ${rest}`);
    return { word: word[0] };
  }
  function expression() {
    let node = atom();
    while (take(/^\(/)) {
      node = { callee: node, operands: [] };
      while (!take(/^\)/)) {
        node.operands.push(expression());
        if (!take(/^(,|(?=\)))/)) throw new SyntaxError("no comma");
      }
    }
    return node;
  }
  const tree = expression();
  if (!take(/^$/)) throw new SyntaxError("more than one expression");
  return tree;
}

const newScope = (outer) => ({ own: new Map(), outer });

function holder(scope, word) {
  while (scope && !scope.own.has(word)) scope = scope.outer;
  if (!scope) throw new ReferenceError(`${word} is unknown`);
  return scope;
}

function value(node, scope) {
  if ("literal" in node) return node.literal;
  if ("word" in node) return holder(scope, node.word).own.get(node.word);
  const form = FORMS[node.callee.word];
  if (form) return form(node.operands, scope);
  const callee = value(node.callee, scope);
  if (typeof callee !== "function") throw new TypeError("not a function");
  return callee(...node.operands.map((operand) => value(operand, scope)));
}

function demand(isRight) {
  if (!isRight) throw new SyntaxError("a wrong form");
}

const FORMS = {
  __proto__: null,
  if([test, yes, no, extra], scope) {
    demand(no && !extra);
    return value(value(test, scope) === false ? no : yes, scope);
  },
  while([test, body, extra], scope) {
    demand(body && !extra);
    while (value(test, scope) !== false) value(body, scope);
    return false;
  },
  do: (steps, scope) => steps.reduce((_, step) => value(step, scope), false),
  define([name, given, extra], scope) {
    demand(name.word && given && !extra);
    const defined = value(given, scope);
    scope.own.set(name.word, defined);
    return defined;
  },
  set([name, given, surplus], scope) {
    demand(name.word && given && !surplus);
    const assigned = value(given, scope);
    holder(scope, name.word).own.set(name.word, assigned);
    return assigned;
  },
  fun(operands, scope) {
    const [names, body] = [operands.slice(0, -1), operands.at(-1)];
    demand(body && names.every((name) => name.word));
    return (...given) => {
      if (given.length !== names.length) throw new TypeError("a wrong count");
      const local = newScope(scope);
      names.forEach((name, index) => local.own.set(name.word, given[index]));
      return value(body, local);
    };
  },
};

const TOP = newScope(null);
TOP.own = new Map(Object.entries({
  true: true,
  false: false,
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "==": (a, b) => a == b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  print: (shown) => (console.log(shown), shown),
  array: (...items) => items, length: (items) => items.length, element: (items, index) => items[index],
}));

function run(source) {
  return value(read(source), newScope(TOP));
}

module.exports = { run };
