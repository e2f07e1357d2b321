#!/usr/bin/env node
// `npx eggc`. The commands are the binary's own; this gives them files, streams and a runner.
//
// WebAssembly blocks its thread while it waits for a job, and the runner needs a thread that is free to
// hear of timers and dying workers. So a command that may run a program moves to a worker thread.

import { isMainThread, workerData } from "node:worker_threads";
import { loadCompiler, packageFile } from "./compiler.js";
import { jobServices, serveJobs } from "./job-relay.js";
import { system } from "./system.js";

const RUNS_NO_PROGRAM = /^(build|check|fmt|ast|explain|lsp|play|completions|help|--help|--version)$/;

/** @param {any} error */
function fail(error) {
  const reason = error.syscall === "uv_cwd" ? "Node cannot run a program in a folder that has been deleted" : error.message;
  system.write(2, `error: ${reason}\n`);
  process.exitCode = 2;
}

/** @param {import("../instance.js").Services} jobs */
function execute(jobs) {
  try {
    const compiler = loadCompiler();
    /** @type {(port: number, fallback: number?) => void} */
    const listen = (port, fallback) => void import("./server.js").then(({ serve }) => serve(compiler, port, fallback));
    process.exitCode = compiler.ask({ command: ["eggc", ...process.argv.slice(2)] }, { ...system, ...jobs, listen });
  } catch (error) {
    fail(error);
  }
}

if (!isMainThread) {
  execute(jobServices(workerData));
} else if (RUNS_NO_PROGRAM.test(process.argv[2])) {
  execute({});
} else {
  serveJobs(packageFile("command.cjs")).then((status) => (process.exitCode = status), fail);
}
