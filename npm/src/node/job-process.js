// The process of one job. run-in-child.js starts it.

import { spawnSync } from "node:child_process";
import { runHere } from "./run-here.js";

/** Ends this process, and all that the program has started. */
function killAll() {
  if (process.platform === "win32") {
    spawnSync("taskkill", ["/pid", String(process.pid), "/t", "/f"], { windowsHide: true });
    process.kill(process.pid);
  }
  process.kill(-process.pid, "SIGKILL");
}

process.on("disconnect", killAll);
process.once("message", async (/** @type {import("../jobs.js").Job} */ job) => {
  const result = await runHere(job).catch(({ message }) => ({ failure: { message } }));
  process.send?.(result, () => ("Ended" in result ? process.exit() : killAll()));
});
