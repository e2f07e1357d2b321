#!/usr/bin/env node
// `npx eggc`. The commands are the binary's own; this gives them files, streams and workers.

import { WithBytes } from "../instance.js";
import { loadCompiler } from "./compiler.js";
import { JobThread } from "./job-thread.js";
import { system } from "./system.js";

const args = process.argv.slice(2);

// A worker takes as long to start as the compiler does, so the two start together.
let spare = args[0] === "run" ? new JobThread() : null;
/** @type {JobThread} */
let running;
const compiler = loadCompiler();

/** @type {import("../instance.js").Services} */
const host = {
  ...system,
  startRun(/** @type {import("../jobs.js").Job} */ job) {
    if (job.lines === null && (job.milliseconds !== null || job.mayBeCancelled)) {
      // This makes standard input non-blocking. A thread that is stuck in a read cannot be stopped.
      void process.stdin;
    }
    running = spare?.isReference === job.isReference ? spare : new JobThread(job.isReference);
    spare = null;
    running.start(job, job.script ? null : compiler.module);
  },
  continueRun() {
    const { end, output } = running.poll();
    return new WithBytes(end, output);
  },
  endRun: () => running.stop(),
  listen: (port, fallback) => void import("./server.js").then(({ serve }) => serve(compiler, port, fallback)),
};

try {
  process.exitCode = compiler.ask({ command: ["eggc", ...args] }, host);
} catch (/** @type {any} */ error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
}
