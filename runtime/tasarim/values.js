// Tasarım's values, calls and errors.
//
// An integer is a JavaScript number while it is exact, and a BigInt only beyond that, so each has one
// form and small ones cost nothing. That leaves a double to be boxed, as `{ value }`. A list is an array
// that never changes.

/** @typedef {any} Value */
/** @typedef {((...args: Value[]) => Value) & { isBuiltin?: boolean }} Callable */

/**
 * @param {string} kind
 * @param {string} message
 * @param {boolean} isCatchable
 * @returns {never}
 */
function $raise(kind, message, isCatchable = true) {
  throw Object.assign(new Error(message), { name: kind, isCatchable });
}

/** @param {Value} error */
function $catchOrRethrow(error) {
  if (!error.isCatchable) {
    throw error;
  }
}

/** @param {string} name */
function $undefined(name) {
  return $raise("UndefinedVariable", name + " is not defined");
}

/** @param {Value} value */
function $typeName(value) {
  switch (typeof value) {
    case "number":
    case "bigint":
      return "int";
    case "boolean":
      return "bool";
    case "object":
      return value === null ? "null" : Array.isArray(value) ? "list" : "double";
    default:
      return typeof value;
  }
}

/**
 * @param {Value} value
 * @returns {boolean}
 */
function $test(value) {
  if (value !== true && value !== false) {
    $raise("NonBooleanPredicate", "expected bool, got " + $typeName(value));
  }
  return value;
}

/** @param {bigint} big */
function $integer(big) {
  return big < 9007199254740992n && big > -9007199254740992n ? Number(big) : big;
}

/**
 * What to call when `count` arguments are applied to `value`.
 * @param {Value} value
 * @param {number} count
 * @returns {Callable}
 */
function $callee(value, count) {
  if (typeof value === "function" && (value.length === count || value.isBuiltin)) {
    return value;
  }
  if (typeof value !== "function") {
    return () => $raise("CallError", "cannot call " + $typeName(value));
  }
  if (count > value.length) {
    return () => $raise("WrongNumberOfArguments", "expected " + value.length + ", got " + count);
  }
  // What `bind` makes has the `length` of the parameters that are left.
  return value.bind.bind(value, null);
}

/**
 * @param {Value} value
 * @returns {string}
 */
function $show(value) {
  if (Array.isArray(value)) {
    let text = "[";
    for (let i = 0; i < value.length; i++) {
      text += (i > 0 ? "," : "") + $show(value[i]);
    }
    return text + "]";
  }
  if (typeof value === "object" && value !== null) {
    return $showDouble(value.value);
  }
  return typeof value === "function" ? "<function>" : String(value);
}

/**
 * As Haskell shows it.
 * @param {number} value
 */
function $showDouble(value) {
  if (!Number.isFinite(value)) {
    return String(value);
  }
  const size = Math.abs(value);
  const isPlain = size === 0 || (size >= 0.1 && size < 1e7);
  const [digits, exponent] = (isPlain ? String(size) : size.toExponential()).split("e");
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  return sign + digits + (digits.includes(".") ? "" : ".0") + (isPlain ? "" : "e" + Number(exponent));
}
