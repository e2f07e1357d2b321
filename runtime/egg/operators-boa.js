// The operators of operators.js for the embedded engine, which turns some texts into the wrong
// number, such as "-inf". So eggc gives it a `toNumber` that is written in Rust.

const $toNumber = globalThis.eggcHost?.toNumber ?? Number;

/** @type {Callable} */
const $number = (text) => $toNumber($expect("number", "string", text));
/** @type {Callable} */
const $subtract = (a, b) => (typeof a === "number" && typeof b === "number" ? a - b : $toNumber(a) - $toNumber(b));
/** @type {Callable} */
const $multiply = (a, b) => (typeof a === "number" && typeof b === "number" ? a * b : $toNumber(a) * $toNumber(b));
/** @type {Callable} */
const $divide = (a, b) => (typeof a === "number" && typeof b === "number" ? a / b : $toNumber(a) / $toNumber(b));
/** @type {Callable} */
const $remainder = (a, b) => (typeof a === "number" && typeof b === "number" ? a % b : $toNumber(a) % $toNumber(b));
/** @type {Callable} */
const $equal = (a, b) => (typeof a !== typeof b && $areNumeric(a, b) ? $toNumber(a) === $toNumber(b) : a == b);
/** @type {Callable} */
const $notEqual = (a, b) => (typeof a !== typeof b && $areNumeric(a, b) ? $toNumber(a) !== $toNumber(b) : a != b);
/** @type {Callable} */
const $less = (a, b) => (typeof a !== typeof b && $areNumeric(a, b) ? $toNumber(a) < $toNumber(b) : a < b);
/** @type {Callable} */
const $greater = (a, b) => (typeof a !== typeof b && $areNumeric(a, b) ? $toNumber(a) > $toNumber(b) : a > b);
/** @type {Callable} */
const $atMost = (a, b) => (typeof a !== typeof b && $areNumeric(a, b) ? $toNumber(a) <= $toNumber(b) : a <= b);
/** @type {Callable} */
const $atLeast = (a, b) => (typeof a !== typeof b && $areNumeric(a, b) ? $toNumber(a) >= $toNumber(b) : a >= b);

/**
 * Whether JavaScript compares them as numbers.
 * @type {Callable}
 */
const $areNumeric = (a, b) =>
  typeof a === "number" || typeof a === "boolean" || typeof b === "number" || typeof b === "boolean";
