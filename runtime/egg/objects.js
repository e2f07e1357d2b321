// Objects. They are JavaScript's plain ones, but Egg does not see what those inherit.

/**
 * Each frame of a page, and each of Node's `vm` contexts, has an `Object.prototype` of its own.
 * @param {Value} value
 */
function $isPlain(value) {
  const prototype = Object.getPrototypeOf(value ?? 0);
  return prototype && !Object.getPrototypeOf(prototype) && "isPrototypeOf" in prototype;
}

/** @type {(caller: string, key: Value) => Value} */
const $key = (caller, key) =>
  typeof key === "string" || typeof key === "number" || typeof key === "symbol" ? key : $refuse(caller, "string or number", key);

/** @param {Value[]} keysAndValues */
function $object(...keysAndValues) {
  if (keysAndValues.length % 2 === 1) {
    throw new TypeError("object: the last key has no value");
  }
  const made = {};
  for (let i = 0; i < keysAndValues.length; i += 2) {
    $store(made, $key("object", keysAndValues[i]), keysAndValues[i + 1]);
  }
  return made;
}

/**
 * @param {Value} holder
 * @param {Value} key
 * @param {Value} value
 */
function $put(holder, key, value) {
  $key("put", key);
  $holder("put", holder === undefined ? $cannotSet(key) : holder);
  const isSuspect = key === "__proto__" || $namesConversion(key);
  return isSuspect && $isHidden(holder, key) ? $store(holder, key, value) : (holder[key] = value);
}

/**
 * `get` for an object that Egg made. It must not give what the object inherits. All of that is a
 * function, apart from `__proto__`, so any other value needs no second look.
 * @param {Value} object
 * @param {Value} key
 */
function $member(object, key) {
  const value = object[key];
  return (typeof value === "function" || key === "__proto__") && !Object.hasOwn(object, key) ? undefined : value;
}

/**
 * `put` for an object that Egg made, if the program never turns that object into text.
 * @param {Value} object
 * @param {Value} key
 * @param {Value} value
 */
function $setMember(object, key, value) {
  if (key === "__proto__") {
    // A plain assignment would change the object's prototype, so it first gets a key of that name.
    Object.defineProperty(object, key, { writable: true, enumerable: true, configurable: true });
  }
  return (object[key] = value);
}

/**
 * JavaScript calls an object's member of such a name to make text of it, and Egg does not.
 * @type {(key: Value) => boolean}
 */
const $namesConversion = (key) => key === "toString" || key === "valueOf";

/**
 * `$setMember` for an object that may be turned into text.
 * @type {Callable}
 */
const $store = (object, key, value) =>
  $setMember($namesConversion(key) ? $keepText(object) : object, key, value);

/**
 * `put` for an object with no prototype, where the key must be checked after the value is there.
 * @type {Callable}
 */
const $setEntry = (table, key, value) => (table[$key("put", key)] = value);

/** @type {Callable} */
const $checkedStore = (object, key, value) => $store(object, $key("put", key), value);

/**
 * Keeps JavaScript from calling the object's `toString` or `valueOf` to make text of it.
 * @type {Callable}
 */
const $keepText = (object) =>
  Object.defineProperty(object, Symbol.toPrimitive, { value: () => "[object Object]", writable: true, configurable: true });

/**
 * The error for storing into `undefined`, in Node's words on every engine.
 * @param {Value} key
 * @returns {never}
 */
function $cannotSet(key) {
  throw new TypeError("Cannot set properties of undefined (setting '" + String(key) + "')");
}

/** @type {Callable} */
const $has = (holder, key) => $key("has", key) in $holder("has", holder) && (typeof key === "number" || !$isHidden(holder, key));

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
