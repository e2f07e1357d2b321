#!/usr/bin/env node
// `npx eggc`. The commands are the binary's own; this gives them files, streams and a runner.
//
// WebAssembly blocks its thread while it waits for a job, and the runner needs a thread that is free to
// hear of timers and dying workers. So a command that has to wait moves to a worker thread. So does one
// that writes files, since only a free thread can put off Ctrl-C.

import { isMainThread, workerData } from "node:worker_threads";
import { loadCompiler, packageFile } from "./compiler.js";
import { jobServices, serveJobs } from "./job-relay.js";
import { executeThenRun } from "./run-last.js";
import { system } from "./system.js";

const args = process.argv.slice(2);
const runsNoProgram = /^(check|ast|explain|lsp|play|completions|help|--help|--version)$/.test(args[0]);
const writesFiles = /^(build|fmt)$/.test(args[0]);
const waitsForJobs = args.some((arg) => /^(verify|conform|--timeout|--max-memory|--watch)(=|$)/.test(arg));

/** @type {import("../instance.js").Compiler | undefined} */
let compiler;

/** @param {import("../instance.js").Services} services */
function execute(services) {
  const ready = (compiler ??= loadCompiler());
  /** @type {(port: number, fallback: number?) => void} */
  const listen = (port, fallback) => void import("./server.js").then(({ serve }) => serve(ready, port, fallback));
  return ready.ask({ command: ["eggc", ...args] }, { ...services, listen });
}

/** @returns {Promise<number>} the exit status */
async function main() {
  if (!isMainThread) {
    return execute({ ...system, ...jobServices(workerData) });
  }
  if (runsNoProgram) {
    return execute(system);
  }
  return writesFiles || waitsForJobs ? serveJobs(packageFile("command.cjs")) : executeThenRun(execute);
}

main().then(
  (status) => (process.exitCode = status),
  (error) => {
    const reason = error.syscall === "uv_cwd" ? "Node cannot run a program in a folder that has been deleted" : error.message;
    system.write(2, `error: ${reason}\n`);
    process.exitCode = 2;
  },
);
