// From a word of the source to the JavaScript that gives its value, by the names in the source map.

import { fileURLToPath } from "node:url";
import { decodedMappings, TraceMap } from "@jridgewell/trace-mapping";

/**
 * @typedef {{ path: string, line: number, column: number }} Place
 * @typedef {Place & { name: string, variable: string }} Mention
 */

/**
 * @param {string} code
 * @param {import("@jridgewell/trace-mapping").EncodedSourceMap} map
 * @returns {Mention[]} in the order of the source
 */
export function mentionsIn(code, map) {
  const [lines, paths] = [code.split("\n"), map.sources.map((url) => fileURLToPath(url ?? ""))];
  const identifier = /[\p{ID_Continue}$]*/uy;
  const mentions = decodedMappings(new TraceMap(map)).flatMap((segments, index) =>
    segments.filter((it) => it.length === 5).map(([start, source, line, column, name]) => {
      identifier.lastIndex = start;
      // A file's name may follow the variable's.
      return { path: paths[source], line, column, name: map.names[name].split(" ")[0], variable: identifier.exec(lines[index])?.[0] ?? "" };
    }),
  );
  return mentions.sort(compare);
}

/** @type {(a: Place, b: Place) => number} */
const compare = (a, b) => a.line - b.line || a.column - b.column;

/**
 * @param {Mention[]} mentions
 * @param {Place} place where the word starts
 * @param {string} word a name or a path
 * @param {number} pointed an index in it; a path counts up to the key there
 * @returns {{ expression: string, length: number } | undefined}
 */
export function expressionAt(mentions, place, word, pointed) {
  const named = (/** @type {string} */ name) => mentions.filter((it) => it.path === place.path && it.name === name);
  const [name, ...keys] = named(word).length > 0 ? [word] : word.split(".").slice(0, word.slice(0, pointed).split(".").length);
  // The name in a `define`, a `set` or a `fun` is mapped to the start of that.
  const candidates = named(name);
  const nearest = candidates.findLast((it) => compare(it, place) <= 0) ?? candidates[0];
  if (!nearest) {
    return undefined;
  }
  // The debugger would take such a variable for the one that is called so in Egg.
  const exactly = (/** @type {string} */ variable) =>
    mentions.some((it) => it.name === variable && it.variable !== variable) ? `eval("${variable}")` : variable;
  // Until its `define` has run, a name means an outer variable.
  const meanings = [...new Set(candidates.filter((it) => compare(it, nearest) === 0).map((it) => exactly(it.variable)))];
  const value = meanings.length === 1 ? meanings[0] : `[${meanings}].find(($) => $?.name !== "$unset")`;
  return { expression: value + keys.map((key) => `[${JSON.stringify(key)}]`).join(""), length: [name, ...keys].join(".").length };
}
