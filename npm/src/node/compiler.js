// Loads the WebAssembly from the package's folder, where every entry point is too.

import { readFileSync } from "node:fs";
import { Compiler } from "../instance.js";

/** @param {string} name */
export const packageFile = (name) => new URL(name, import.meta.url);

export const loadCompiler = () => new Compiler(new WebAssembly.Module(readFileSync(packageFile("eggc.wasm"))));
