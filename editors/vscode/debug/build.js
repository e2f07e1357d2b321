// What the debugger needs of a built program.

import { existsSync } from "node:fs";
import fs from "node:fs/promises";
import { dirname, join, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Script } from "node:vm";

/** A mapped module without the optimiser has a stop on each line. Helpers in a file of their own can be skipped. */
export const BUILD_FLAGS = ["--lang", "egg", "--source-map", "--no-optimize", "--runtime", "shared"];

/**
 * Rewrites a module that was built with those flags, and its map.
 * @param {string} output its real path
 * @param {string[]} known files and folders as the editor names them, which may be through links
 */
export async function adapt(output, known) {
  const code = asFunction(await fs.readFile(output, "utf8"));
  /** @type {import("@jridgewell/trace-mapping").EncodedSourceMap} */
  const map = JSON.parse(await fs.readFile(`${output}.map`, "utf8"));
  const asKnown = await renamer([...known, ...known.map(dirname)]);
  // The debugger decodes a `file:` URL, but not a relative one.
  map.sources = map.sources.map((source) => pathToFileURL(asKnown(fileURLToPath(new URL(source ?? "", pathToFileURL(output))))).href);
  map.mappings = `;${map.mappings}`;
  await Promise.all([fs.writeFile(output, code), fs.writeFile(`${output}.map`, JSON.stringify(map))]);
  return { code, map };
}

/**
 * The module exports the program as a function, since V8 takes an error in a loading module for a caught one.
 * All code moves down by one line. The `eval` keeps the top level's variables in sight of every function.
 * @param {string} module
 */
function asFunction(module) {
  // The source's comments may come between them.
  const declarations = /^import [^]*?;\n/gm;
  const imports = module.match(declarations)?.join("") ?? "";
  const [mapComment] = module.match(/^\/\/# sourceMappingURL=.*\n/m) ?? [""];
  const body = module
    .replace(declarations, (text) => text.replace(/./g, ""))
    .replace(mapComment, "")
    .replace(/^export default/m, (words) => "void".padEnd(words.length))
    .replace(/^export \{[^]*/m, "");
  return `export default { "top level": ${waits(body) ? "async " : ""}() => { () => eval();\n${body}} }["top level"];\n${imports}${mapComment}`;
}

/**
 * Whether it has an `await` outside every function. A class's static block allows all else that it may have.
 * @param {string} code
 */
function waits(code) {
  try {
    new Script(`(class { static {${code}\n} })`);
    return false;
  } catch {
    return true;
  }
}

/**
 * Lets the module find the packages that are nearest to its source.
 * @param {string} output
 * @param {string} folder the source's
 * @returns {Promise<void>}
 */
export async function linkPackages(output, folder) {
  const packages = join(folder, "node_modules");
  if (existsSync(packages)) {
    await fs.symlink(packages, join(dirname(output), "node_modules"), "junction");
  } else if (dirname(folder) !== folder) {
    await linkPackages(output, dirname(folder));
  }
}

/**
 * A map has real paths, and a breakpoint has the path by which its file was opened.
 * @param {string[]} known
 * @returns {Promise<(real: string) => string>}
 */
async function renamer(known) {
  const reals = await Promise.all(known.map((path) => fs.realpath(path).catch(() => path)));
  return (real) => {
    const index = reals.findIndex((it) => real === it || real.startsWith(it + sep));
    return index < 0 ? real : join(known[index], real.slice(reals[index].length));
  };
}
