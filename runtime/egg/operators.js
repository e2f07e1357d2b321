// The built-ins that may turn text into a number, as functions.

/** @type {Callable} */
const $number = (text) => Number($expect("number", "string", text));
/** @type {Callable} */
const $subtract = (a, b) => a - b;
/** @type {Callable} */
const $multiply = (a, b) => a * b;
/** @type {Callable} */
const $divide = (a, b) => a / b;
/** @type {Callable} */
const $remainder = (a, b) => a % b;
/** @type {Callable} */
const $equal = (a, b) => a == b;
/** @type {Callable} */
const $notEqual = (a, b) => a != b;
/** @type {Callable} */
const $less = (a, b) => a < b;
/** @type {Callable} */
const $greater = (a, b) => a > b;
/** @type {Callable} */
const $atMost = (a, b) => a <= b;
/** @type {Callable} */
const $atLeast = (a, b) => a >= b;
