// The functions that eggc adds to the book's Egg.

/** @type {Callable} */
const $not = (value) => value === false;
/** @type {Callable} */
const $same = (a, b) => a === b;
/** @type {Callable} */
const $notSame = (a, b) => a !== b;
/** @param {Value[]} parts */
function $string(...parts) {
  let text = "";
  for (const part of parts) {
    text += `${part}`;
  }
  return text;
}
/** @type {Callable} */
const $typeOf = (value) => (Array.isArray(value) ? "array" : typeof value);
/** @type {Callable} */
const $nextLine = () => $readLine() ?? false;

/**
 * @param {string} caller the function that names itself in the error
 * @param {string} type
 * @param {Value} value
 * @returns {Value} the value, if it has the type
 */
function $expect(caller, type, value) {
  // V8 is quick at `typeof` only beside a literal.
  const fits = type === "number" ? typeof value === "number" : type === "string" ? typeof value === "string" : $typeOf(value) === type;
  return fits ? value : $refuse(caller, type, value);
}

/**
 * @param {string} name
 * @param {string} type
 * @param {Value} value
 * @returns {never}
 */
function $refuse(name, type, value) {
  throw new TypeError(`${name}: expected ${type}, got ${value === null ? null : $typeOf(value)}`);
}

/** @type {(caller: string, value: Value) => Value} */
const $sequence = (caller, value) =>
  typeof value === "string" || Array.isArray(value) ? value : $refuse(caller, "array or string", value);

/** @type {Callable} */
const $floor = (n) => Math.floor(typeof n === "number" ? n : $refuse("floor", "number", n));
/** @type {Callable} */
const $abs = (n) => Math.abs(typeof n === "number" ? n : $refuse("abs", "number", n));
/** @type {Callable} */
const $sqrt = (n) => Math.sqrt(typeof n === "number" ? n : $refuse("sqrt", "number", n));
/** @type {Callable} */
const $round = (n) => Math.round(typeof n === "number" ? n : $refuse("round", "number", n));
/** @type {Callable} */
const $pow = (base, exponent) => Math.pow($expect("pow", "number", base), $expect("pow", "number", exponent));
/** @type {Callable} */
const $min = (...all) => all.reduce($minOfTwo, $minOfTwo(all[0], Infinity));
/** @type {Callable} */
const $max = (...all) => all.reduce($maxOfTwo, $maxOfTwo(all[0], -Infinity));

// Where V8 does not know the types, `Math.min` makes doubles of small integers, and `<` does not.

/** @type {(a: Value, b: Value) => number} */
function $minOfTwo(a, b) {
  if (typeof a !== "number" || typeof b !== "number") {
    $refuse("min", "number", typeof a === "number" ? b : a);
  }
  return a < b ? a : b < a ? b : Math.min(a, b);
}

/** @type {(a: Value, b: Value) => number} */
function $maxOfTwo(a, b) {
  if (typeof a !== "number" || typeof b !== "number") {
    $refuse("max", "number", typeof a === "number" ? b : a);
  }
  return a > b ? a : b > a ? b : Math.max(a, b);
}

/** @type {Callable} */
const $push = (array, value) =>
  (Array.isArray(array) ? array : $refuse("push", "array", array)).push(value);
/** @type {Callable} */
const $pop = (array) => (Array.isArray(array) ? array : $refuse("pop", "array", array)).pop();

/**
 * @param {Value} array
 * @param {Value} index
 * @param {Value} value
 */
function $setElement(array, index, value) {
  if (!Array.isArray(array) || typeof index !== "number") {
    $expect("setElement", "array", array);
    $expect("setElement", "number", index);
  }
  // The test of `$slot`, written out so that a program needs only one of the two.
  if (index >>> 0 !== index || index > array.length) {
    $noSlot(array, index);
  }
  array[index] = value;
  return value;
}

/**
 * The index, if a store there leaves no hole in the array.
 * @type {(array: Value[], at: number) => number}
 */
const $slot = (array, at) => (at >>> 0 === at && at <= array.length ? at : $noSlot(array, at));

/**
 * @param {Value[]} array
 * @param {number} index
 * @returns {never}
 */
function $noSlot(array, index) {
  throw new RangeError("setElement: index " + index + " is not from 0 to " + array.length);
}

/**
 * @param {Value} whole
 * @param {Value} from
 * @param {Value} to
 */
function $slice(whole, from, to) {
  $sequence("slice", whole);
  $expect("slice", "number", from);
  return whole.slice(from, to === undefined ? to : $expect("slice", "number", to));
}

/** @type {Callable} */
const $split = (text, separator) =>
  $expect("split", "string", text).split($expect("split", "string", separator));

/** @type {Callable} */
const $join = (array, separator) =>
  $expect("join", "array", array).join($expect("join", "string", separator));

/** @type {Callable} */
const $charCode = (text, index) => $expect("charCode", "string", text).charCodeAt($expect("charCode", "number", index));
/** @type {Callable} */
const $fromCharCode = (code) => String.fromCharCode($expect("fromCharCode", "number", code));

/** @type {Callable} */
const $checkedRange = (from, to) => $range($expect("range", "number", from), $expect("range", "number", to));

/**
 * @param {number} from
 * @param {number} to
 */
function $range(from, to) {
  const numbers = [];
  for (let i = 0, end = $rangeEnd(from, to); from + i < end; i++) {
    numbers[i] = from + i;
  }
  return numbers;
}

/** @type {(from: number, to: number) => number} */
function $rangeEnd(from, to) {
  if (to - from > 1e8) {
    throw new RangeError("range: more than 100000000 numbers");
  }
  return to;
}

/** @type {Callable} */
const $concat = (a, b) =>
  typeof a === "string" ? a + $expect("concat", "string", b) : $sequence("concat", a).concat($expect("concat", "array", b));

/** @type {Callable} */
const $indexOf = (whole, item) =>
  typeof whole === "string" ? whole.indexOf($expect("indexOf", "string", item)) : $sequence("indexOf", whole).indexOf(item);

/**
 * @param {Value} message
 * @returns {never}
 */
function $error(message) {
  throw new Error(String(message));
}

/**
 * What `try` hands to its handler. An engine's limit is thrown on; Firefox's are `InternalError`s.
 * @param {Value} failure
 */
function $recover(failure) {
  // An object with no prototype has no text of its own.
  const message = String(failure?.message ?? (failure && !failure.toString ? {} : failure));
  const isLimit = failure?.name === "RangeError" && /^(Maximum call stack|Invalid string length)/.test(message);
  if (isLimit || failure?.name === "InternalError") {
    throw failure;
  }
  return message;
}
