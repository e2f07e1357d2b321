// Takes the place of reach.js in a program that imports JavaScript: every value has its members.

/** @type {(value: Value) => boolean} */
const $isObject = (value) => Object(value) === value;

/**
 * @param {Value} holder
 * @param {Value} key
 */
function $get(holder, key) {
  const value = holder[$key("get", key)];
  return $isHidden(holder, key) ? undefined : value;
}

/** @type {Callable} */
const $new = (type, ...args) =>
  typeof type === "function" && type.arity === undefined ? new type(...args) : $refuse("new", "imported class", type);

/** @type {(holder: Value, key: Value) => boolean} */
const $isHidden = (holder, key) => key in Object.prototype && $isPlain(holder) && !Object.hasOwn(holder, key);
