// How far a key reaches in a program that imports no JavaScript: into objects, and no further.
// A method of an array, a string or a function would lead to the host.

/** @type {(value: Value) => boolean} */
const $isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @type {(caller: string, value: Value) => Value} */
const $holder = (caller, value) => ($isObject(value) ? value : $refuse(caller, "object", value));

/**
 * @param {Value} holder
 * @param {Value} key
 */
function $get(holder, key) {
  $key("get", key);
  if (!$isObject(holder)) {
    return holder === null ? holder[key] : $element(holder, key);
  }
  // Hidden members are rare, and slow to test for. Each is a function, or has one of these three keys.
  const value = holder[key];
  const isSuspect = typeof value === "function" || key === "__proto__" || key === "constructor" || key === "prototype";
  return isSuspect && $isHidden(holder, key) ? undefined : value;
}

/**
 * A program that imports no JavaScript has no classes. `new` of any other function is refused, since
 * the instance would have a `constructor`.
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
 * For `$members(p).name`, which must not find the member of an array, a string or a function. So those become
 * `false`, and `false.name` is `undefined`.
 * @param {Value} value
 */
function $members(value) {
  return (typeof value === "object" && !Array.isArray(value)) || value === undefined ? value : false;
}

/**
 * For `$target(p).x = f()`. If `p` is no object, the error must come after `f` has run, so this gives
 * something that throws when it is assigned to.
 * @type {Callable}
 */
const $target = (value) => ($isObject(value) || value === undefined ? value : $noTarget(value));

/**
 * A closure inside `$target` would cost each of its calls an allocation.
 * @type {Callable}
 */
const $noTarget = (value) => new Proxy({}, { set: () => $refuse("put", "object", value) });

/**
 * An `Error` shows the host's stack, so a handler gets a plain object in its place.
 * @type {(error: Error) => boolean}
 */
const $mayHandOn = () => false;
