// Gives `eggc conform` every Egg that is one token away from one of ours. Each must be caught, or be
// in equivalent-mutants.txt with the reason why it need not be.
// Usage: node tests/js/mutants.mjs EGGC [EVERY_NTH]

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse, tokenizer } from "acorn";

const OPTIONS = { ecmaVersion: "latest" };
const SWAPS = {
  "===": ["!==", "=="], "!==": ["===", "!="], "==": ["!=", "==="], "<": ["<=", ">"], ">": [">=", "<"],
  "+": ["-"], "-": ["+", ""], "*": ["/"], "/": ["*"], "++": ["--"], "&&": ["||"], "||": ["&&"], "!": [""], "?.": ["."], "...": [""],
  true: ["false"], false: ["true"], null: ["{}"], undefined: ["null"],
  throw: ["return"], return: [""], while: ["if"], if: ["while"], else: [""],
  every: ["some"], shift: ["pop"], push: ["unshift"], reduce: ["reduceRight"], has: ["get"], Number: ["String"],
};
/** Variables that are easily taken for each other. */
const ALIKE = [["scope", "TOP"], ["scope", "topScope"], ["local", "scope"], ["inner", "scope"], ["owner", "scope"], ["yes", "no"], ["test", "body"], ["a", "b"], ["left", "right"]];
const REGEX_PIECE = /\\.|./g;

function replacements(text, { type: { label } }, source) {
  if (label === "num") return [Number(text) + 1, Number(text) - 1].map(String);
  if (label === "string") return ['"?"'];
  // A pattern's own tokens are left out, one at a time.
  if (label === "regexp") return [...text.matchAll(REGEX_PIECE)].slice(1, -1).map(({ 0: piece, index }) => text.slice(0, index) + text.slice(index + piece.length));
  const alike = ALIKE.filter((pair) => pair.includes(text)).flat().filter((name) => name !== text && new RegExp(`\\b${name}\\b`).test(source));
  return [...(Object.hasOwn(SWAPS, text) ? SWAPS[text] : []), ...alike];
}

function* mutants(file) {
  const source = readFileSync(new URL(file, import.meta.url), "utf8");
  for (const token of tokenizer(source, OPTIONS)) {
    const [before, after] = [source.slice(0, token.start), source.slice(token.end)];
    // The words of an error are each Egg's own.
    const isMessage = /Error\($/.test(before);
    for (const other of isMessage ? [] : replacements(source.slice(token.start, token.end), token, source)) {
      const line = `${before.match(/.*$/)}«${other}»${after.match(/.*/)}`.trim();
      try {
        parse(before + other + after, OPTIONS);
        yield { name: `${file}: ${line}`, text: before + other + after };
      } catch {
        // It is not JavaScript.
      }
    }
  }
}

const [eggc, everyNth = 1] = process.argv.slice(2);
const listed = readFileSync(new URL("equivalent-mutants.txt", import.meta.url), "utf8").split("\n");
const all = [...mutants("own-egg.js"), ...mutants("second-egg.js")];
const folder = mkdtempSync(join(tmpdir(), "eggc-mutants-"));
const faults = listed.filter((line) => /^[^#]/.test(line) && !all.some(({ name }) => name === line)).map((line) => `no such mutant: ${line}`);
let [tried, caught] = [0, 0];
for (const { name, text } of all.filter((_, index) => index % everyNth === 0)) {
  writeFileSync(join(folder, "egg.js"), text);
  const { status, stdout } = spawnSync(eggc, ["conform", join(folder, "egg.js"), "--timeout", "2"], { encoding: "utf8" });
  const isCaught = status === 1 || stdout.includes("not attempted");
  [tried, caught] = [tried + 1, caught + Number(isCaught)];
  if (isCaught === listed.includes(name)) {
    faults.push(`${isCaught ? "listed, but caught" : "missed"}: ${name}`);
    console.log(faults.at(-1));
  }
}
rmSync(folder, { recursive: true });
console.log([...faults.filter((it) => it.startsWith("no such")), `${caught} of ${tried} caught`].join("\n"));
process.exitCode = Number(faults.length > 0);
