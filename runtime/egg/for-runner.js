// Only for a program that eggc runs itself. A call with the wrong number of arguments then leaves
// its facts on the error, for a note under the message.

/**
 * It takes the place of the one in core.js.
 * @type {(value: Value, count: number) => Callable}
 */
function $callee(value, count) {
  const { arity } = typeof value === "function" ? value : $callable(value);
  return arity === undefined || arity === count ? value : $refuser(value, count);
}

/** @type {Callable} */
const $refuser = (value, given) => () => {
  throw $miscount({ takes: Number(value.arity) >>> 0, given, text: Function.prototype.toString.call(value) });
};

/**
 * @param {object} facts a `Miscount` of src/world/report.rs
 */
function $miscount(facts) {
  return Object.defineProperty(new TypeError("Wrong number of arguments"), "$miscount", { value: JSON.stringify(facts) });
}
