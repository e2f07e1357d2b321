// Runs a job in a process of its own, job-process.js. Its memory is the program's alone, and it can be killed.

import { packageFile } from "./compiler.js";

/** @typedef {import("../../../runtime/runners/job.js").Report} Report */

/** @type {import("../jobs.js").Runner} */
export async function runInChild({ input, ...job }, write, signal) {
  const child = (await import("node:child_process")).fork(packageFile("job-process.cjs"), {
    execArgv: [],
    stdio: [typeof input === "string" ? "pipe" : "inherit", "pipe", "inherit", "ipc"],
    // This makes a process group, so that all which the program starts can be killed with it.
    detached: process.platform !== "win32",
  });
  /** @type {Promise<Report & { failure?: Error }>} */
  const result = new Promise((resolve) => {
    const die = (/** @type {unknown} */ how) => resolve({ failure: new Error(String(how)) });
    child.on("message", resolve).on("error", die).on("close", (status, name) => die(name ?? `exit status ${status}`));
    signal.onabort = () => (resolve(signal.reason), child.connected && child.disconnect());
  });
  // The program need not read all of its input.
  child.stdin?.on("error", () => {}).end(input);
  child.send(job);
  for await (const bytes of child.stdout ?? []) {
    await (signal.aborted || write(bytes));
  }
  const { failure, ...report } = await result;
  return failure ? Promise.reject(failure) : report;
}
