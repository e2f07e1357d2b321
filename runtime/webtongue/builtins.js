// Webtongue's state and built-ins, for compiled code and the evaluator alike.
// A value is a number, or a string that serves as text, array and code.

/** @typedef {number | string} Value */

/** What a built-in that produces nothing gives as an argument. */
const $nothing = "N0pe.";

/** @type {Value} the last value produced, which is what `run` yields */
let $last = $nothing;

/** @type {Value[]} */
const $stack = [];

/** @type {{ text?: string }} when it has a `text`, the output goes there */
const $capture = {};

/** Thrown by `exit`, and caught around the whole program. */
const $exitSignal = Symbol("exit");

/**
 * @param {Value} message
 * @returns {never}
 */
function $error(message) {
  throw new Error(String(message));
}

/** @param {string} name */
function $undefined(name) {
  return $error(name + " is not defined");
}

function $exit() {
  throw $exitSignal;
}

/** @param {unknown} error */
function $endOrRethrow(error) {
  if (error !== $exitSignal) {
    throw error;
  }
}

/**
 * Boa reads the whole text for each match of a pattern, so each kind of space is matched only once.
 * @param {Value} value
 */
function $words(value) {
  let text = String(value);
  for (let space; (space = /[^\S ]/.exec(text)); ) {
    text = text.split(space[0]).join(" ");
  }
  return text.split(" ").filter((word) => word !== "");
}

/** @param {Value} value */
function $number(value) {
  return typeof value === "number" ? value : $parseNumber(value);
}

/** @param {Value} text */
function $parseNumber(text) {
  const number = Number.parseFloat(String(text));
  return Number.isNaN(number) ? $error("{ " + text + " } is not a number") : number;
}

/** @param {Value} value */
function $test(value) {
  return (typeof value === "number" && !Number.isNaN(value) ? value : $parseNumber(value)) !== 0;
}

/**
 * Negative, zero or positive: as numbers when both sides are, and otherwise as text.
 * @param {Value} a
 * @param {Value} b
 */
function $compare(a, b) {
  const [x, y] = $isNumeric(a) && $isNumeric(b) ? [Number(a), Number(b)] : [String(a), String(b)];
  return x < y ? -1 : x > y ? 1 : x === y ? 0 : NaN;
}

/** @param {Value} value */
function $isNumeric(value) {
  return typeof value === "number" || (globalThis.eggcHost?.toNumber ?? Number)(value) === Number.parseFloat(value);
}

/** @type {(a: Value, b: Value) => boolean} */
const $eq = (a, b) => (typeof a === "number" && typeof b === "number" ? a === b : $compare(a, b) === 0);
/** @type {(a: Value, b: Value) => boolean} */
const $gt = (a, b) => (typeof a === "number" && typeof b === "number" ? a > b : $compare(a, b) > 0);
/** @type {(a: Value, b: Value) => boolean} */
const $gteq = (a, b) => (typeof a === "number" && typeof b === "number" ? a >= b : $compare(a, b) >= 0);
/** @type {(a: boolean, b: boolean) => boolean} functions, because both sides are evaluated */
const $and = (a, b) => a && b;
/** @type {(a: boolean, b: boolean) => boolean} */
const $or = (a, b) => a || b;
/** @type {(a: number, b: number) => number} */
const $div = (a, b) => (b === 0 ? $error("division by zero") : a / b);

/** @param {number} limit */
function $rand(limit) {
  globalThis.eggcHost?.noteChance?.();
  return Math.random() * limit;
}

function $date() {
  globalThis.eggcHost?.noteChance?.();
  return new Date().toString();
}

/**
 * @param {number} address
 * @param {number} end the first address that is too high
 */
function $address(address, end = $stack.length) {
  const isValid = Number.isInteger(address) && address >= 0 && address < end;
  return isValid ? address : $error("there is nothing at stack address " + address);
}

/** @param {Value} value */
const $push = (value) => void $stack.push(value);
const $pop = () => $stack.pop() ?? $error("the stack is empty");
const $top = () => $stack.length - 1;
/** @param {number} address */
const $peek = (address) => $stack[$address(address)];
/** @type {(address: number, value: Value) => void} */
const $poke = (address, value) => void ($stack[$address(address)] = value);
/** @param {number} address */
const $lift = (address) => $push($stack.splice($address(address), 1)[0]);
/** @param {number} address */
const $drop = (address) => void $stack.splice($address(address), 0, $pop());
/** @param {Value} text */
const $tostack = (text) => $words(text).forEach($push);
/** @param {Value} text */
const $melt = (text) => Array.from(String(text)).forEach($push);
/** @param {number} address */
const $takeFrom = (address) => $stack.splice($address(address, $stack.length + 1));
/** @param {number} address */
const $tostring = (address) => $words($takeFrom(address).join(" ")).join(" ");
/** @param {number} address */
const $merge = (address) => $takeFrom(address).join("");
const $dump = () => console.error("stack: " + $stack.map((item, at) => at + ": { " + item + " }").join(", "));

/** @param {Value} value */
function $print(value) {
  if ($capture.text === undefined) {
    $write(String(value));
  } else {
    $capture.text += value;
  }
}

/** @param {Value} value */
const $println = (value) => $print(value + "\n");

/** @param {Value} fallback */
const $input = (fallback) => $words($readLine(String(fallback)) ?? "").join(" ") || fallback;
