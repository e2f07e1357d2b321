// `import ... from "eggc"` on Node.

import { availableParallelism } from "node:os";
import { makeApi } from "../api.js";
import { queued } from "../jobs.js";
import { loadCompiler } from "./compiler.js";
import { runInChild } from "./run-in-child.js";

export { EggError } from "../instance.js";
export const { compile, check, format, run, verify } = makeApi(loadCompiler(), queued(runInChild, availableParallelism()));
