// Tasarım's operators. Each handles small integers itself, in few enough steps for the engine to
// inline, and leaves every other case to a larger function.

/** @type {Callable} */
const $add = (a, b) =>
  typeof a === "number" && typeof b === "number" && a + b < 9007199254740992 && a + b > -9007199254740992
    ? a + b
    : $operate("+", a, b);
/** @type {Callable} */
const $subtract = (a, b) =>
  typeof a === "number" && typeof b === "number" && a - b < 9007199254740992 && a - b > -9007199254740992
    ? a - b
    : $operate("-", a, b);
/** @type {Callable} */
const $multiply = (a, b) =>
  typeof a === "number" && typeof b === "number" && a * b < 9007199254740992 && a * b > -9007199254740992
    ? a * b
    : $operate("*", a, b);
/** @type {Callable} */
const $divide = (a, b) =>
  typeof a === "number" && typeof b === "number" && b !== 0 ? Math.floor(a / b) : $operate("/", a, b);
/** @type {Callable} */
const $modulo = (a, b) =>
  typeof a === "number" && typeof b === "number" && b > 0 ? (a >= 0 ? a % b : $wrapped(a % b, b)) : $operate("%", a, b);
/** @type {Callable} */
const $wrapped = (remainder, b) => (remainder < 0 ? remainder + b : 0);
/** @type {Callable} */
const $shiftLeft = (a, b) =>
  typeof a === "number" && typeof b === "number" && b >= 0 && b < 31 ? $multiply(a, 1 << b) : $operate("<<", a, b);
/** @type {Callable} */
const $shiftRight = (a, b) =>
  typeof a === "number" && typeof b === "number" && b >= 0 && b < 31 ? Math.floor(a / (1 << b)) : $operate(">>", a, b);
/** @type {Callable} */
const $power = (a, b) => (typeof a === "number" && b === 2 ? $multiply(a, a) : $operate("**", a, b));
/** @type {Callable} */
const $less = (a, b) => (typeof a === "number" && typeof b === "number" ? a < b : $order("<", a, b) < 0);
/** @type {Callable} */
const $atMost = (a, b) => (typeof a === "number" && typeof b === "number" ? a <= b : $order("<=", a, b) <= 0);
/** @type {Callable} */
const $greater = (a, b) => (typeof a === "number" && typeof b === "number" ? a > b : $order(">", a, b) > 0);
/** @type {Callable} */
const $atLeast = (a, b) => (typeof a === "number" && typeof b === "number" ? a >= b : $order(">=", a, b) >= 0);
/** @type {Callable} */
const $equal = (a, b) =>
  typeof a !== "object" && typeof b !== "object" ? a === b && typeof a !== "function" : $alike(a, b);

/** @type {Callable} */
const $quotient = (a, b) => (b === 0 ? $raise("DivisionByZero", "the divisor is zero") : a / b);

/** @param {Value} a */
function $negate(a) {
  if (typeof a === "number" || typeof a === "bigint") {
    return -a;
  }
  return { value: -($toDouble(a) ?? $raise("UnsupportedOperation", "-" + $typeName(a))) };
}

/**
 * JavaScript gives `-1 * 0` as -0, which as an integer is plain 0. Adding 0 takes the sign away.
 * @param {Value} value
 * @returns {number | undefined}
 */
const $toDouble = (value) =>
  typeof value === "number" ? value + 0 : typeof value === "bigint" ? Number(value) : value?.value;

/**
 * @param {string} operator
 * @param {Value} a
 * @param {Value} b
 * @returns {never}
 */
function $unsupported(operator, a, b) {
  $raise("UnsupportedOperation", $typeName(a) + " " + operator + " " + $typeName(b));
}

/**
 * @param {string} operator
 * @param {Value} a
 * @param {Value} b
 * @returns {Value}
 */
function $operate(operator, a, b) {
  if (typeof a === "object" || typeof b === "object") {
    return $onDoubles(operator, a, b) ?? $onLists(operator, a, b) ?? $unsupported(operator, a, b);
  }
  if (typeof a === "string" && typeof b === "string" && operator === "+") {
    return a + b;
  }
  if ($toDouble(a) === undefined || $toDouble(b) === undefined) {
    $unsupported(operator, a, b);
  }
  return operator === "**" && b < 0 ? $onDoubles(operator, a, b) : $integer($onIntegers(operator, BigInt(a), BigInt(b)));
}

/**
 * @param {string} operator
 * @param {bigint} a
 * @param {bigint} b
 * @returns {bigint}
 */
function $onIntegers(operator, a, b) {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "**":
      return a * a > 1n ? a ** $bounded(b) : a ** (b > 2n ? 2n - (b % 2n) : b);
    case "<<":
      return $shift(a, b);
    case ">>":
      return $shift(a, -b);
  }
  if (b === 0n) {
    $raise("DivisionByZero", "the divisor is zero");
  }
  if (a >= 0n && b > 0n) {
    return operator === "%" ? a % b : a / b;
  }
  const remainder = ((a % b) + b) % b;
  return operator === "%" ? remainder : (a - remainder) / b;
}

/**
 * @param {bigint} a
 * @param {bigint} leftwards
 */
function $shift(a, leftwards) {
  if (leftwards < -(1n << 30n) || a === 0n) {
    return a < 0n ? -1n : 0n;
  }
  return leftwards < 0n ? a >> -leftwards : a << $bounded(leftwards);
}

/**
 * An exponent or a shift past this would keep an engine busy without end.
 * @param {bigint} size
 */
function $bounded(size) {
  return size <= 1n << 24n ? size : $raise("RangeError", "the integer would be too large", false);
}

/**
 * @param {string} operator
 * @param {Value} left
 * @param {Value} right
 */
function $onDoubles(operator, left, right) {
  const a = typeof left === "object" ? left?.value : $toDouble(left);
  const b = typeof right === "object" ? right?.value : $toDouble(right);
  if (typeof a !== "number" || typeof b !== "number") {
    return undefined;
  }
  switch (operator) {
    case "+":
      return { value: a + b };
    case "*":
      return { value: a * b };
    case "-":
      return { value: a - b };
    case "/":
      return { value: $quotient(a, b) };
    case "**":
      return { value: Math.pow(a, b) };
  }
  return undefined;
}

/**
 * @param {string} operator
 * @param {Value} a
 * @param {Value} b
 */
function $onLists(operator, a, b) {
  if (!Array.isArray(a) || !Array.isArray(b)) {
    return undefined;
  }
  if (operator === "+") {
    return a.concat(b);
  }
  if (operator === "*") {
    return a.flatMap((first) => b.map((second) => [first, second]));
  }
  if (operator !== "-") {
    return undefined;
  }
  let rest = a;
  for (let i = 0; i < b.length; i++) {
    let at = 0;
    const isSmall = typeof b[i] === "number";
    while (at < rest.length && !(isSmall && typeof rest[at] === "number" ? rest[at] === b[i] : $alike(rest[at], b[i]))) {
      at++;
    }
    rest = at < rest.length ? rest.slice(0, at).concat(rest.slice(at + 1)) : rest;
  }
  return rest;
}

/**
 * Negative, zero or positive; NaN when a side is.
 * @param {string} operator
 * @param {Value} a
 * @param {Value} b
 */
function $order(operator, a, b) {
  if ((typeof a === "bigint" || typeof a === "number") && (typeof b === "bigint" || typeof b === "number")) {
    return a < b ? -1 : a > b ? 1 : 0;
  }
  const x = $toDouble(a) ?? $unsupported(operator, a, b);
  const y = $toDouble(b) ?? $unsupported(operator, a, b);
  return x === y ? 0 : x - y;
}

/**
 * @param {Value} a
 * @param {Value} b
 * @returns {boolean}
 */
function $alike(a, b) {
  if (typeof a !== "object" && typeof b !== "object") {
    return a === b && typeof a !== "function";
  }
  if (!Array.isArray(a) || !Array.isArray(b)) {
    return a === null ? b === null : ($toDouble(a) ?? NaN) === $toDouble(b);
  }
  let same = a.length === b.length;
  for (let i = 0; same && i < a.length; i++) {
    same = (typeof a[i] === "number" && a[i] === b[i]) || $alike(a[i], b[i]);
  }
  return same;
}

/**
 * @param {Value} whole
 * @param {Value} index
 */
function $index(whole, index) {
  const isDirect = typeof whole === "object" || whole === $plainText;
  return (isDirect && typeof index === "number" ? whole?.[index] : null) ?? $checkedIndex(whole, index);
}

/**
 * @param {Value} whole
 * @param {Value} index
 */
function $checkedIndex(whole, index) {
  const items = typeof whole === "string" ? $characters(whole) : whole;
  if ((typeof whole !== "string" && !Array.isArray(whole)) || (typeof index !== "number" && typeof index !== "bigint")) {
    $raise("SubscriptError", "cannot index " + $typeName(whole) + " with " + $typeName(index));
  }
  if (index < 0 || index >= items.length) {
    $raise("IndexError", "index " + index + " is outside a length of " + items.length);
  }
  return items[Number(index)];
}

/** @type {[string, string | string[]][]} the long texts that were last indexed, with their characters */
const $recentTexts = [];

/** The last short text that had no surrogate pair, so that a loop over it need not search it again. */
let $plainText = "";

/**
 * Something whose items are the text's code points.
 * @param {string} text
 */
function $characters(text) {
  const isLong = text.length > 32;
  for (let i = 0; isLong && i < $recentTexts.length; i++) {
    if ($recentTexts[i][0] === text) {
      return $remembered(text, $recentTexts[i][1]);
    }
  }
  const characters = /[\ud800-\udbff]/.test(text) ? Array.from(text) : text;
  if (isLong && $recentTexts.unshift([text, characters]) > 8) {
    $recentTexts.pop();
  }
  return $remembered(text, characters);
}

/**
 * @param {string} text
 * @param {string | string[]} characters
 */
function $remembered(text, characters) {
  $plainText = typeof characters === "string" && text.length < 4096 ? text : $plainText;
  return characters;
}
