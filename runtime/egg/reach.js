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
