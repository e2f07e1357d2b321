// How far a key reaches in a program that imports no JavaScript: into objects, and no further.
// A method of an array, a string or a function would lead to the host.

/** @type {(value: Value) => boolean} */
const $isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * @param {Value} holder
 * @param {Value} key
 */
function $get(holder, key) {
  $key("get", key);
  if (!$isObject(holder)) {
    return $element(holder, key);
  }
  // All else that may be hidden is a function.
  const value = holder[key];
  const isSuspect = typeof value === "function" || key === "__proto__" || key === "constructor" || key === "prototype";
  return isSuspect && $isHidden(holder, key) ? undefined : value;
}

/**
 * Without JavaScript there is no class, and an instance of a helper would lead to the host.
 * @type {Callable}
 */
const $new = (value) => $refuse("new", "imported class", value);

/**
 * An object that a module is passed keeps its methods, but not its ways to a prototype or to `Function`.
 * @type {(holder: Value, key: Value) => boolean}
 */
const $isHidden = (holder, key) =>
  (key in Object.prototype || key === "prototype") &&
  !Object.hasOwn(holder, key) &&
  ($isPlain(holder) || key === "constructor" || key === "prototype" || key.startsWith("__"));

/**
 * For `$members(p).x`. What is no object becomes `false`, which has no member of that kind either.
 * V8 runs this nearly twice as fast as it would a call of `$isObject`.
 * @param {Value} value
 */
function $members(value) {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    return value === undefined ? value : false;
  }
  return value;
}

/**
 * For `$target(p).x = 1`, which must fail only once the new value is there.
 * @type {Callable}
 */
const $target = (value) =>
  $isObject(value) || value === undefined ? value : new Proxy({}, { set: () => $refuse("put", "object", value) });
