// Answers the playground's page where there is no server. runtime/playground/server.js asks.

import { Compiler } from "../instance.js";
import { askWithJobs } from "../jobs.js";
import { runnerFor } from "./runner.js";

/** @type {Compiler | undefined} */
let started;

addEventListener("message", async ({ data: { question, module } }) => {
  try {
    const compiler = (started ??= new Compiler(module));
    /** @param {import("../instance.js").Services} services */
    const ask = (services) => compiler.ask({ playground: question }, { now: () => performance.now(), ...services });
    postMessage(await askWithJobs(ask, runnerFor(compiler)));
  } catch (/** @type {any} */ error) {
    postMessage({ trouble: error.message });
  }
});
