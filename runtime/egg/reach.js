// How far a key reaches in a program that imports no JavaScript: into objects, and no further.
// A method of an array, a string or a function would lead to the host.

/** @type {(value: Value) => boolean} */
const $isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @type {Callable} */
const $memberOfOther = (value, key) => $element(value, key);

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
  (key in $inherited || key === "prototype") &&
  !Object.hasOwn(holder, key) &&
  ($isPlain(holder) || /^(constructor|prototype|__.*)$/.test(key));
