// A process for one job of the API. Its memory is the program's alone, and its death harms nobody.

import { setImmediate as nextTurn } from "node:timers/promises";
import { Collected } from "../jobs.js";
import { loadCompiler } from "./compiler.js";
import { JobThread } from "./job-thread.js";

process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));

process.once("message", async (/** @type {import("../jobs.js").Job} */ job) => {
  const [thread, collected] = [new JobThread(job.isReference), new Collected()];
  thread.start(job, job.script ? null : loadCompiler().module);
  let end = null;
  while (end === null) {
    const polled = thread.poll();
    end = collected.add(polled.output) ?? polled.end;
    await nextTurn();
  }
  thread.stop();
  process.send?.({ end, output: collected.output });
});
