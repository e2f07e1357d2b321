// How the evaluator sees code: lists of words, and how many arguments each built-in reads.

/**
 * Words that can be run.
 * @typedef {object} Code
 * @property {string[]} words
 * @property {string[]} keys the words in lower case
 * @property {number[]} closers for each `{`, the index of its `}`
 * @property {string[]} texts for each `{` that has been used as a value, that value
 */

/** @typedef {{ code: Code, at: number, end: number }} Cursor */

/**
 * The built-ins that only take values. A letter for each argument says how it is converted: to a
 * number, to a truth, or not at all.
 * @type {Record<string, [string, (...args: any[]) => Value | boolean | void]>}
 */
const $operationTable = {
  eq: ["vv", $eq], gt: ["vv", $gt], gteq: ["vv", $gteq],
  and: ["tt", $and], or: ["tt", $or], not: ["t", (a) => !a],
  inc: ["n", (a) => a + 1], dec: ["n", (a) => a - 1],
  add: ["nn", (a, b) => a + b], sub: ["nn", (a, b) => a - b], mul: ["nn", (a, b) => a * b],
  div: ["nn", $div], mod: ["nn", (a, b) => a % b], pow: ["nn", Math.pow],
  sin: ["n", Math.sin], cos: ["n", Math.cos], tan: ["n", Math.tan], ln: ["n", Math.log],
  asin: ["n", Math.asin], acos: ["n", Math.acos], atan: ["n", Math.atan], abs: ["n", Math.abs],
  ceil: ["n", Math.ceil], floor: ["n", Math.floor], round: ["n", Math.round], rand: ["n", $rand],
  e: ["", () => Math.E], pi: ["", () => Math.PI], ws: ["", () => " "], tab: ["", () => "\t"],
  push: ["v", $push], pop: ["", $pop], lift: ["n", $lift], drop: ["n", $drop], top: ["", $top],
  peek: ["n", $peek], poke: ["nv", $poke], dump: ["", $dump], melt: ["v", $melt],
  merge: ["n", $merge], tostack: ["v", $tostack], tostring: ["n", $tostring],
  print: ["v", $print], println: ["v", $println], input: ["v", $input], date: ["", $date],
  exit: ["", $exit], error: ["v", $error],
};

/** A map, in which a word such as `constructor` finds nothing. */
const $operations = new Map(Object.entries($operationTable));

/** @type {Map<string, string>} the other built-ins; a `w` is an argument that is a bare word */
const $forms = new Map(
  Object.entries({ let: "wv", var: "w", get: "w", if: "tvv", loop: "wv", run: "v", debug: "" }),
);

/**
 * @param {string[]} words
 * @returns {Code}
 */
function $load(words) {
  /** @type {number[]} */
  const closers = [];
  /** @type {number[]} */
  const open = [];
  words.forEach((word, index) => {
    if (word === "{") {
      open.push(index);
    } else if (word === "}" && open.length > 0) {
      closers[open.pop() ?? 0] = index;
    }
  });
  return { words, keys: words.map((word) => word.toLowerCase()), closers, texts: [] };
}
