// `become`. A function that has one is a `function`, and passes its `this` to these helpers.
//
// The first `become` of a chain runs a loop, which calls each next function as a method of one record.
// So a function finds that record in its `this` only if the loop has called it. It then stores its call
// there and returns. For any other caller it is the first of a chain, and gives an ordinary result.
//
// Modules that were built apart meet in one chain, so the record's members must keep their names.

/**
 * For a `fun`, which takes no notice of further arguments.
 * @type {(caller: Value, next: Callable, a?: Value, b?: Value, c?: Value) => Value}
 */
function $become(caller, next, a, b, c) {
  if (caller && caller.$chain === caller) {
    caller.next = next;
    caller.a = a;
    caller.b = b;
    caller.c = c;
    return caller;
  }
  const chain = { $chain: {}, next, a, b, c };
  let result = (chain.$chain = chain);
  while (result === chain) {
    result = chain.next(chain.a, chain.b, chain.c);
  }
  return result;
}

/**
 * For more than three arguments: `$become(this, $spread, f, [a, b, c, d])`.
 * @this {unknown}
 * @param {Callable} next
 * @param {Value[]} args
 */
function $spread(next, args) {
  return next.apply(this, args);
}

/**
 * For any function. One without an `arity` is a built-in or JavaScript's, and is simply called.
 * @type {(caller: Value, next: Callable, ...args: Value[]) => Value}
 */
function $becomeAny(caller, next, ...args) {
  if (next.arity === undefined) {
    return next(...args);
  }
  return args.length > 3 ? $become(caller, $spread, next, args) : $become(caller, next, args[0], args[1], args[2]);
}

/**
 * JavaScript's methods need their holder.
 * @type {Callable}
 */
const $bound = (method, holder) =>
  method.arity === undefined ? (/** @type {Value[]} */ ...args) => method.apply(holder, args) : method;
