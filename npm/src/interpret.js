// The worker's side of a job for an interpreter.

import { describeEnd, describeThrown } from "../../runtime/runners/report.js";
import { Crash } from "./instance.js";

/**
 * @param {import("./instance.js").Compiler} compiler
 * @param {import("./jobs.js").Job} job
 * @param {import("./instance.js").Services} services
 */
export function interpret(compiler, job, services) {
  try {
    return compiler.ask({ interpret: [job, job.input] }, services);
  } catch (/** @type {any} */ error) {
    if (error instanceof Crash && error.exhausted === "stack") {
      return describeEnd({ Thrown: describeThrown(error.cause) });
    }
    return error.exhausted ? { Stopped: { Memory: job.maxMemory } } : { failure: { message: error.message } };
  }
}
