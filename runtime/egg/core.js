// What the book's Egg needs at run time. A program gets only the declarations that it reaches.

/** @typedef {any} Value */
/** @typedef {((...args: Value[]) => Value) & { arity?: number }} Callable */

/** The value of a variable whose `define` has not run yet. */
function $unset() {}

/**
 * Records how many arguments an Egg function demands. Built-ins and JavaScript's own functions
 * have no `arity`, and take any number.
 * @param {number} arity
 * @param {Callable} body
 */
function $fun(arity, body) {
  body.arity = arity;
  return body;
}

/**
 * What to call when `count` arguments are applied to `value`. A wrong count must fail only after
 * the arguments have run, so that error is returned as a function.
 * @param {Value} value
 * @param {number} count
 * @returns {Callable}
 */
function $callee(value, count) {
  const { arity } = typeof value === "function" ? value : $callable(value);
  return arity === undefined || arity === count ? value : $wrongCount;
}

/**
 * @param {Value} value
 * @returns {Callable}
 */
function $callable(value) {
  if (typeof value !== "function") {
    throw new TypeError("Applying a non-function.");
  }
  return value;
}

/** @returns {never} */
function $wrongCount() {
  throw new TypeError("Wrong number of arguments");
}

/**
 * `print` of a value that has no function in it.
 * @param {Value} value
 */
function $log(value) {
  console.log(value);
  return value;
}

/** @param {Value} value */
function $print(value) {
  console.log($anonymous(value));
  return value;
}

/**
 * Only an index or "length" is looked up, so that no key leads to the host's objects.
 * @param {Value} value
 * @param {Value} key
 */
function $element(value, key) {
  if (value === undefined) {
    $cannotRead(key);
  }
  if (typeof key === "number") {
    return value[key];
  }
  const name = String(key);
  return name === "length" || name === String(Number(name) >>> 0) ? value[name] : undefined;
}

/**
 * The error for reading from `undefined`, in Node's words on every engine.
 * @param {Value} key
 * @returns {never}
 */
function $cannotRead(key) {
  throw new TypeError("Cannot read properties of undefined (reading '" + key + "')");
}

/** @type {Callable} */
const $length = (value) => (value === undefined ? $cannotRead("length") : value.length);
/** @type {Callable} */
const $array = (...items) => items;
/** @type {Callable} */
const $add = (a, b) => a + b;
