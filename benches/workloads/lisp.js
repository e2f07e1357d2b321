(() => {
  "use strict";
  const rounds = 1;
  function read(text) {
    const tokens = text.replace(/;.*/g, "").match(/[()']|[^\s()']+/g);
    let at = 0;
    function expression() {
      const token = tokens[at++];
      if (token === "(") {
        const items = [];
        while (tokens[at] !== ")") {
          items.push(expression());
        }
        at++;
        return items;
      }
      if (token === "'") {
        return ["quote", expression()];
      }
      return Number.isNaN(Number(token)) ? token : Number(token);
    }
    const all = [];
    while (at < tokens.length) {
      all.push(expression());
    }
    return all;
  }
  const show = (value) => (Array.isArray(value) ? `(${value.map(show).join(" ")})` : String(value));
  function lookUp(name, scope) {
    for (; scope; scope = scope.outer) {
      const value = scope.names[name];
      if (value !== undefined) {
        return value;
      }
    }
    throw new Error(`unknown name ${name}`);
  }
  // What a procedure gives in place of its value, so that a tail call takes no stack.
  class Rest {
    constructor(form, scope) {
      this.form = form;
      this.scope = scope;
    }
  }
  const procedure = (form, outer) => (values) => {
    const parameters = form[1];
    if (values.length !== parameters.length) {
      throw new Error("wrong number of arguments");
    }
    const names = Object.create(null);
    for (let i = 0; i < values.length; i++) {
      names[parameters[i]] = values[i];
    }
    return new Rest(form[2], { names, outer });
  };
  function call(form, scope) {
    const callee = evaluate(form[0], scope);
    const values = form.slice(1).map((part) => evaluate(part, scope));
    if (typeof callee !== "function") {
      throw new Error("not a procedure");
    }
    return callee(values);
  }
  function evaluate(form, scope) {
    for (;;) {
      if (typeof form === "string") {
        return lookUp(form, scope);
      } else if (!Array.isArray(form)) {
        return form;
      } else if (form[0] === "quote") {
        return form[1];
      } else if (form[0] === "lambda") {
        return procedure(form, scope);
      } else if (form[0] === "define") {
        return (scope.names[form[1]] = evaluate(form[2], scope));
      } else if (form[0] === "if") {
        form = evaluate(form[1], scope) !== false ? form[2] : form[3];
      } else {
        const result = call(form, scope);
        if (!(result instanceof Rest)) {
          return result;
        }
        ({ form, scope } = result);
      }
    }
  }
  const names = {
    __proto__: null,
    "+": (values) => values.reduce((a, b) => a + b, 0),
    "-": (values) => values[0] - values[1],
    "<": (values) => values[0] < values[1],
    "=": (values) => values[0] === values[1],
    cons: (values) => [values[0]].concat(values[1]),
    car: (values) => values[0][0],
    cdr: (values) => values[0].slice(1),
    "null?": (values) => values[0].length === 0,
  };
  const scope = { names, outer: false };
  const text = `
     (define sum (lambda (n total) (if (= n 0) total (sum (- n 1) (+ total n)))))
     (define fib (lambda (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))))
     (define map (lambda (f items) (if (null? items) '() (cons (f (car items)) (map f (cdr items))))))
     (cons (sum 3000 0) (map fib '(1 2 3 5 8 13 15)))`;
  let last;
  for (let round = 0; round < rounds; round++) {
    for (const form of read(text)) {
      last = evaluate(form, scope);
    }
  }
  console.log(show(last));
})();
