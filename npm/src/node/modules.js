// One Egg file as one ES module, for Node's loader and for bundlers. src/wasm/modules.rs answers.
//
// What a file needs to know of the files that it imports comes from their outlines, each made once.

import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { loadCompiler, packageFile } from "./compiler.js";
import { system } from "./system.js";

/**
 * @typedef {object} EggModule
 * @property {string} [code] missing when the file is rejected
 * @property {string} map
 * @property {string} mapComment
 * @property {string} message why it is rejected
 * @property {import("../../types/index.js").Diagnostic[]} diagnostics
 * @property {string[]} files those that it depends on
 *
 * @typedef {object} Outline one of src/egg/tools/outline.rs, whose two flags here cover what the file imports too
 * @property {string[]} names
 * @property {{ specifier: string, path: string, names: string[] }[]} imports
 * @property {boolean} importsJavascript
 * @property {boolean} callsMethods
 */

/** @type {import("../instance.js").Compiler | undefined} */
let compiler;

/** @type {import("../instance.js").Compiler["ask"]} */
const ask = (task, services) => (compiler ??= loadCompiler()).ask(task, services);

export class Modules {
  /**
   * By real path. It is null where something is wrong in the file or in what it imports.
   * @type {Map<string, Outline?>}
   */
  #outlines = new Map();

  /** The files that a program with JavaScript imports. A rebuild may not show that program again. */
  #reachedFromJavaScript = new Set();
  #compiledWithout = new Set();

  /** For when files may have changed. */
  forget() {
    this.#outlines.clear();
  }

  /**
   * @param {string} path
   * @param {"node" | "bundler" | "classicWorker"} consumer a `Consumer` of src/wasm/modules.rs
   * @returns {EggModule}
   */
  compile(path, consumer) {
    const real = realPath(path);
    const outline = this.#outline(real);
    const imports = outline?.imports ?? [];
    const importsJavascript = outline?.importsJavascript || this.#reachedFromJavaScript.has(real);
    const lackMethods = imports.filter((it) => importsJavascript && this.#lacksMethods(it.path)).map((it) => it.specifier);
    if (importsJavascript) {
      this.#compiledWithout.delete(real);
      this.#spreadJavaScript(real);
    } else {
      this.#compiledWithout.add(real);
    }

    const files = new Set([path, ...imports.map((it) => resolve(it.path))]);
    /** @type {typeof system.read} */
    const read = (file, limit) => (files.add(resolve(file)), system.read(file, limit));
    const runtime = consumer === "node" ? packageFile("runtime.js").href : fileURLToPath(packageFile("runtime.js"));
    const module = { path, consumer, runtime, isSound: outline !== null, importsJavascript, lackMethods };
    return { ...ask({ module }, { ...system, read }), files: [...files] };
  }

  /**
   * @param {string} path
   * @returns {Outline?}
   */
  #outline(path) {
    if (!this.#outlines.has(path)) {
      // A cycle of imports finds this.
      this.#outlines.set(path, null);
      /** @type {Outline?} */
      const outline = ask({ outline: path }, system);
      const isSound = outline?.imports.every(({ path, names }) => {
        const imported = this.#outline(path);
        outline.importsJavascript ||= imported?.importsJavascript ?? false;
        outline.callsMethods ||= imported?.callsMethods ?? false;
        return imported && names.every((name) => imported.names.includes(name));
      });
      this.#outlines.set(path, isSound ? outline : null);
    }
    return this.#outlines.get(path) ?? null;
  }

  /** @param {string} path */
  #spreadJavaScript(path) {
    for (const imported of this.#outline(path)?.imports ?? []) {
      if (!this.#reachedFromJavaScript.has(imported.path)) {
        this.#reachedFromJavaScript.add(imported.path);
        this.#spreadJavaScript(imported.path);
      }
    }
  }

  /** @param {string} path */
  #lacksMethods(path) {
    return this.#compiledWithout.has(path) && this.#outline(path)?.callsMethods;
  }
}

/** @param {string} path */
function realPath(path) {
  try {
    return /** @type {string} */ (system.realPath(path));
  } catch {
    // Compiling it says why it cannot be read.
    return path;
  }
}
