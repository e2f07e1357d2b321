// Takes the place of reach.js in a program that imports JavaScript: every value has its members.

/** @type {(value: Value) => boolean} */
const $isObject = (value) => Object(value) === value;

/** @type {Callable} */
const $memberOfOther = (value, key) => value[key];

/** @type {Callable} */
const $new = (type, ...args) =>
  typeof type === "function" && type.arity === undefined ? new type(...args) : $refuse("new", "imported class", type);

/** @type {(holder: Value, key: Value) => boolean} */
const $isHidden = (holder, key) => key in $inherited && $isPlain(holder) && !Object.hasOwn(holder, key);
