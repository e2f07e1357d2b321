// `import ... from "eggc"` on Node.

import { fork } from "node:child_process";
import { makeApi } from "../api.js";
import { loadCompiler, packageFile } from "./compiler.js";

export { EggError } from "../instance.js";
export const { compile, check, format, run, verify } = makeApi(loadCompiler(), runJob);

/**
 * @param {import("../jobs.js").Job} job
 * @returns {Promise<import("../jobs.js").Finished>}
 */
function runJob(job) {
  const child = fork(packageFile("job-process.cjs"), {
    execArgv: [],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  return new Promise((resolve) => {
    const die = (/** @type {unknown} */ reason) => resolve({ end: { died: String(reason) }, output: [] });
    child.on("message", resolve).on("error", die).on("close", (status, signal) => die(signal ?? `exit status ${status}`));
    child.send(job);
  }).finally(() => child.kill("SIGKILL"));
}
