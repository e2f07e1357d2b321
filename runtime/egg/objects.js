// Objects. They are JavaScript's plain ones, but Egg does not see what those inherit.

const $inherited = Object.prototype;

/** @type {(value: Value) => boolean} */
const $isPlain = (value) => typeof value === "object" && value !== null && Object.getPrototypeOf(value) === $inherited;

/** @type {(caller: string, key: Value) => Value} */
const $key = (caller, key) =>
  typeof key === "string" || typeof key === "number" || typeof key === "symbol" ? key : $refuse(caller, "string or number", key);

/** @type {(caller: string, value: Value) => Value} */
const $holder = (caller, value) => ($isObject(value) ? value : $refuse(caller, "object", value));

/** @param {Value[]} keysAndValues */
function $object(...keysAndValues) {
  if (keysAndValues.length % 2 === 1) {
    throw new TypeError("object: the last key has no value");
  }
  const made = {};
  for (let i = 0; i < keysAndValues.length; i += 2) {
    $put(made, $key("object", keysAndValues[i]), keysAndValues[i + 1]);
  }
  return made;
}

/**
 * @param {Value} holder
 * @param {Value} key
 */
function $get(holder, key) {
  $key("get", key);
  if (!$isObject(holder)) {
    return $memberOfOther(holder, key);
  }
  // All else that may be hidden is a function.
  const value = holder[key];
  const isSuspect = typeof value === "function" || key === "__proto__" || key === "constructor" || key === "prototype";
  return isSuspect && $isHidden(holder, key) ? undefined : value;
}

/**
 * @param {Value} holder
 * @param {Value} key
 * @param {Value} value
 */
function $put(holder, key, value) {
  $key("put", key);
  $holder("put", holder === undefined ? $cannotSet(key) : holder);
  if ((key === "__proto__" || key === "toString" || key === "valueOf") && $isHidden(holder, key)) {
    // The first has a setter, and JavaScript would call the others to make text of the object.
    Object.defineProperty(holder, key, { writable: true, enumerable: true, configurable: true });
    if (key !== "__proto__") {
      Object.defineProperty(holder, Symbol.toPrimitive, { value: () => "[object Object]", configurable: true });
    }
  }
  return (holder[key] = value);
}

/**
 * In Node's words on every engine.
 * @param {Value} key
 * @returns {never}
 */
function $cannotSet(key) {
  throw new TypeError("Cannot set properties of undefined (setting '" + String(key) + "')");
}

/** @type {Callable} */
const $has = (holder, key) => $key("has", key) in $holder("has", holder) && !$isHidden(holder, key);

/** @type {Callable} */
const $keys = (holder) => Object.keys($holder("keys", holder));

/**
 * @param {Value} holder
 * @param {Value} key
 */
function $remove(holder, key) {
  $key("remove", key);
  return Object.hasOwn($holder("remove", holder), key) && delete holder[key];
}
