// `import ... from "eggc"` in a browser.

import { makeApi } from "../api.js";
import { fetchCompiler } from "./compiler.js";
import { runnerFor } from "./runner.js";

const compiler = await fetchCompiler(new URL("./eggc.wasm", import.meta.url));

export { EggError } from "../instance.js";
export const { compile, check, format, run, verify } = makeApi(compiler, runnerFor(compiler));
