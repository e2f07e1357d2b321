// What was thrown, for a handler of two parameters. The marks are symbols that every module shares.

/**
 * `error`, where such a handler may get its value.
 * @param {Value} value
 * @returns {never}
 */
function $raise(value) {
  throw $raised(value);
}

/**
 * What that throws.
 * @param {Value} value
 */
function $raised(value) {
  const hasFailed = Object(value) === value && Object.hasOwn(value, Symbol.for("eggc.error"));
  if (!hasFailed && $isError(value)) {
    return value;
  }
  // An object's text says nothing, so an uncaught error shows the object as its cause.
  const error = hasFailed ? value[Symbol.for("eggc.error")] : new Error(String(value), typeof value === "object" ? { cause: value } : {});
  return Object.isExtensible(error) ? Object.defineProperty(error, Symbol.for("eggc.value"), { value, configurable: true }) : error;
}

/**
 * Another frame or `vm` context has an `Error` of its own.
 * @type {(value: Value) => boolean}
 */
const $isError = (value) => value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";

/** @param {Value} failure */
function $thrown(failure) {
  if (!$isError(failure)) {
    return failure;
  }
  if (Object.hasOwn(failure, Symbol.for("eggc.value"))) {
    return failure[Symbol.for("eggc.value")];
  }
  return $mayHandOn(failure) ? failure : $plainCopy(failure);
}

/** @param {Value} failure */
function $plainCopy(failure) {
  const { name, message, code } = failure;
  const plain = typeof code === "string" ? { name, message, code } : { name, message };
  return Object.defineProperty(plain, Symbol.for("eggc.error"), { value: failure });
}

/**
 * Calls a handler that may have one parameter or two.
 * @type {(handler: Value, message: string, failure: Value) => Value}
 */
const $handle = (handler, message, failure) =>
  typeof handler === "function" && handler.arity === 2 ? handler(message, $thrown(failure)) : $callee(handler, 1)(message);
