// Takes the place of reach.js in a program that imports JavaScript: every value has its members.

/** @type {(caller: string, value: Value) => Value} */
const $holder = (caller, value) => (Object(value) === value ? value : $refuse(caller, "object", value));

/** @type {Callable} */
const $get = (holder, key) => ($isHidden(holder, $key("get", key)) ? undefined : holder[key]);

/** @type {Callable} */
const $new = (type, ...args) =>
  typeof type === "function" && type.arity === undefined ? new type(...args) : $refuse("new", "imported class", type);

/** @type {(holder: Value, key: Value) => boolean} */
const $isHidden = (holder, key) => key in Object.prototype && $isPlain(holder) && !Object.hasOwn(holder, key);

/**
 * Whether an error is JavaScript's own. Egg's are told by their words, since nothing else marks them.
 * @type {(error: Value) => boolean}
 */
const $mayHandOn = (error) =>
  "code" in error ||
  error.name === "Error" ||
  !/^(Applying a non-function|Wrong number of arg|Undefined binding: |Incorrect use of |Functions need a body|Parameter names must be|Cannot (read|set) properties of undefined|this host has no global|\w+: (expected .+, got|index .+ is not from|more than \d+ numbers|the last key))/.test(error.message);
