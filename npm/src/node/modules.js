// One Egg file as one ES module, for Node's loader and for bundlers. src/wasm/modules.rs answers.

import { resolve } from "node:path";
import { loadCompiler } from "./compiler.js";
import { nativePath, system } from "./system.js";

/**
 * @typedef {object} EggModule
 * @property {string} [code] missing when the file is rejected
 * @property {string} map
 * @property {string} mapComment
 * @property {string} message why it is rejected
 * @property {import("../../types/index.js").Diagnostic[]} diagnostics
 * @property {string[]} files those that were read or looked for
 */

/** @type {import("../instance.js").Compiler | undefined} */
let compiler;

/**
 * @param {string} path
 * @param {"node" | "bundler" | "classicWorker"} consumer a `Consumer` of src/wasm/modules.rs
 * @returns {EggModule}
 */
export function compileModule(path, consumer) {
  const files = new Set([path]);
  /** @type {typeof system.read} */
  const read = (file, limit) => (files.add(resolve(nativePath(file))), system.read(file, limit));
  compiler ??= loadCompiler();
  return { ...compiler.ask({ module: { path, consumer } }, { ...system, read }), files: [...files] };
}
