// Tasarım's nine built-in functions.

/**
 * A built-in is not curried, and checks its own arguments.
 * @param {string} name
 * @param {string[] | null} types for each argument; one that ends in `?` may be left out
 * @param {Callable} body
 */
function $builtin(name, types, body) {
  /** @type {Callable} */
  const checked = (...args) => {
    if (types && (args.length > types.length || types[args.length]?.endsWith("?") === false)) {
      $raise("WrongNumberOfArguments", name + " cannot take " + args.length);
    }
    for (let i = 0; types && i < args.length; i++) {
      if (types[i] !== "any" && !types[i].includes($typeName(args[i]))) {
        $raise("WrongTypeOfArguments", name + " cannot take " + $typeName(args[i]));
      }
    }
    return body(...args) ?? null;
  };
  checked.isBuiltin = true;
  return checked;
}

const $print = $builtin("print", null, (...values) => console.log(values.map($show).join(" ")));

const $input = $builtin("input", ["string?"], (prompt) => {
  if (prompt) {
    $write(prompt);
  }
  return $readLine();
});

const $length = $builtin("length", ["list or string"], (whole) => $lengthOf(whole));
const $cons = $builtin("cons", ["any", "list"], (head, tail) => $prepend(head, tail));
const $uncons = $builtin("uncons", ["list"], (list) => $headAndTail(list));

// A direct call of `length`, `cons` or `uncons` comes straight to these. They call the checked built-in
// only for a wrong argument, to get its error. Of Tasarım's objects, only a list has a `length`.

/** @type {Callable} */
const $lengthOf = (whole) =>
  typeof whole === "string"
    ? (whole === $plainText ? whole : $characters(whole)).length
    : ((typeof whole === "object" ? whole?.length : null) ?? $length(whole));
/** @type {Callable} */
const $prepend = (head, tail) => (typeof tail === "object" && tail?.length >= 0 ? [head].concat(tail) : $cons(head, tail));
/** @type {Callable} */
const $headAndTail = (list) => {
  const length = typeof list === "object" ? list?.length : undefined;
  return length > 0 ? [list[0], list.slice(1)] : length === 0 ? null : $uncons(list);
};

const $assert = $builtin("assert", null, (...values) => {
  const index = values.findIndex((value) => value !== true);
  if (index >= 0) {
    $raise("AssertionFailed", "argument " + (index + 1) + " is not true", false);
  }
});

const $abort = $builtin("abort", [], () => $raise("Abort", "the program aborted", false));

const $read = $builtin("read", ["string"], (path) => $readFile(path));

const $started = Date.now();

const $time = $builtin("time", [], () => {
  const milliseconds = globalThis.performance?.now() ?? Date.now() - $started;
  return $integer(BigInt(Math.round(milliseconds * 1e9)));
});
