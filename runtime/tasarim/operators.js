// Tasarım's operators. Each handles small integers itself, in few enough steps for the engine to
// inline, and leaves every other case to a larger function.

/** @type {Callable} */
const $add = (a, b) =>
  typeof a === "number" && typeof b === "number" && a + b < 9007199254740992 && a + b > -9007199254740992 ? a + b : $operate("+", a, b);
/** @type {Callable} */
const $subtract = (a, b) =>
  typeof a === "number" && typeof b === "number" && a - b < 9007199254740992 && a - b > -9007199254740992 ? a - b : $operate("-", a, b);
/** @type {Callable} */
const $multiply = (a, b) =>
  typeof a === "number" && typeof b === "number" && a * b < 9007199254740992 && a * b > -9007199254740992 ? a * b : $operate("*", a, b);
/** @type {Callable} */
const $divide = (a, b) =>
  typeof a === "number" && typeof b === "number" && b !== 0 ? Math.floor(a / b) : $operate("/", a, b);
/** @type {Callable} */
const $modulo = (a, b) =>
  typeof a === "number" && typeof b === "number" && b > 0 ? (a >= 0 ? a % b : $wrapped(a % b, b)) : $operate("%", a, b);
/** @type {Callable} */
const $wrapped = (remainder, b) => (remainder < 0 ? remainder + b : 0);
/** @type {Callable} */
const $shiftLeft = (a, b) => $operate("<<", a, b);
/** @type {Callable} */
const $shiftRight = (a, b) => $operate(">>", a, b);
/** @type {Callable} */
const $power = (a, b) => $operate("**", a, b);
/** @type {Callable} */
const $less = (a, b) => (typeof a === "number" && typeof b === "number" ? a < b : $order("<", a, b) < 0);
/** @type {Callable} */
const $atMost = (a, b) => (typeof a === "number" && typeof b === "number" ? a <= b : $order("<=", a, b) <= 0);
/** @type {Callable} */
const $greater = (a, b) => (typeof a === "number" && typeof b === "number" ? a > b : $order(">", a, b) > 0);
/** @type {Callable} */
const $atLeast = (a, b) => (typeof a === "number" && typeof b === "number" ? a >= b : $order(">=", a, b) >= 0);
/** @type {Callable} */
const $equal = (a, b) => (typeof a === "number" && typeof b === "number" ? a === b : $alike(a, b));

const $onIntegersByHost = globalThis.eggcHost?.onIntegers;

/** @type {Callable} */
const $quotient = (a, b) => (b === 0 ? $raise("DivisionByZero", "the divisor is zero") : a / b);

/** @param {Value} a */
function $negate(a) {
  if (a instanceof $Double) {
    return new $Double(-a.value);
  }
  return $isNumber(a) ? -a : $raise("UnsupportedOperation", "-" + $typeName(a));
}

/** @param {Value} value */
function $isNumber(value) {
  return typeof value === "number" || typeof value === "bigint" || value instanceof $Double;
}

/**
 * A small integer can be -0 inside, which must not show in a double.
 * @param {Value} number
 * @returns {number}
 */
function $toDouble(number) {
  return number instanceof $Double ? number.value : Number(number) || 0;
}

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
  /** @type {Value} */
  let result = $onIntegersByHost?.(operator, a, b);
  if (result !== undefined) {
    return result;
  }
  if (operator === "+" && typeof a === "string" && typeof b === "string") {
    return a + b;
  }
  if ($isNumber(a) && $isNumber(b)) {
    const isWhole = typeof a !== "object" && typeof b !== "object" && !(operator === "**" && b < 0);
    result = isWhole
      ? $integer($onIntegers(operator, BigInt(a), BigInt(b)))
      : $onDoubles(operator, $toDouble(a), $toDouble(b));
  } else if (Array.isArray(a) && Array.isArray(b)) {
    result = $onLists(operator, a, b);
  }
  return result ?? $unsupported(operator, a, b);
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
 * @param {number} a
 * @param {number} b
 */
function $onDoubles(operator, a, b) {
  switch (operator) {
    case "+":
      return new $Double(a + b);
    case "-":
      return new $Double(a - b);
    case "*":
      return new $Double(a * b);
    case "/":
      return new $Double($quotient(a, b));
    case "**":
      return new $Double(Math.pow(a, b));
  }
  return undefined;
}

/**
 * @param {string} operator
 * @param {Value[]} a
 * @param {Value[]} b
 */
function $onLists(operator, a, b) {
  if (operator === "-") {
    const rest = a.slice();
    for (const unwanted of b) {
      const index = rest.findIndex((item) => $equal(item, unwanted));
      rest.splice(index, index < 0 ? 0 : 1);
    }
    return rest;
  }
  if (operator === "*") {
    return a.flatMap((first) => b.map((second) => [first, second]));
  }
  return operator === "+" ? a.concat(b) : undefined;
}

/**
 * Negative, zero or positive; NaN when a side is.
 * @param {string} operator
 * @param {Value} a
 * @param {Value} b
 */
function $order(operator, a, b) {
  if (!$isNumber(a) || !$isNumber(b)) {
    $unsupported(operator, a, b);
  }
  const isWhole = typeof a !== "object" && typeof b !== "object";
  const [x, y] = isWhole ? [BigInt(a), BigInt(b)] : [$toDouble(a), $toDouble(b)];
  return x < y ? -1 : x > y ? 1 : x === y ? 0 : NaN;
}

/**
 * @param {Value} a
 * @param {Value} b
 * @returns {boolean}
 */
function $alike(a, b) {
  if ($isNumber(a) && $isNumber(b)) {
    return $order("==", a, b) === 0;
  }
  if (!Array.isArray(a) || !Array.isArray(b)) {
    return a === b && typeof a !== "function";
  }
  let same = a.length === b.length;
  for (let i = 0; same && i < a.length; i++) {
    same = $equal(a[i], b[i]);
  }
  return same;
}

/**
 * @param {Value} whole
 * @param {Value} index
 */
function $index(whole, index) {
  return (Array.isArray(whole) && typeof index === "number" ? whole[index] : null) ?? $checkedIndex(whole, index);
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
  return items[index];
}

/** @type {[string, string | string[]][]} the long texts that were last indexed, with their characters */
const $recentTexts = [];

/**
 * Something whose items are the text's code points.
 * @param {string} text
 */
function $characters(text) {
  const isLong = text.length > 32;
  const isSame = globalThis.eggcHost?.isSameString ?? Object.is;
  for (let i = 0; isLong && i < $recentTexts.length; i++) {
    if (isSame($recentTexts[i][0], text)) {
      return $recentTexts[i][1];
    }
  }
  const characters = /[\ud800-\udbff]/.test(text) ? Array.from(text) : text;
  if (isLong && $recentTexts.unshift([text, characters]) > 8) {
    $recentTexts.pop();
  }
  return characters;
}
