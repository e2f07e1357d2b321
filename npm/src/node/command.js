#!/usr/bin/env node
// `npx eggc`. The commands are the binary's own; this gives them files, streams and a runner.
//
// WebAssembly blocks its thread while it works or waits. So the command runs on a worker thread, and the
// main one is free to watch over programs and to hear Ctrl-C.

import { isMainThread, parentPort, workerData } from "node:worker_threads";
import { Compiler } from "../instance.js";
import { packageFile } from "./compiler.js";
import { jobServices, serveJobs } from "./job-relay.js";
import { system } from "./system.js";

/** @returns {Promise<number>} the exit status */
async function main() {
  if (isMainThread) {
    return serveJobs(packageFile("command.cjs"));
  }
  const compiler = new Compiler(await new Promise((resolve) => parentPort?.once("message", resolve)));
  /** @type {(port: number, fallback: number?) => void} */
  const listen = (port, fallback) => void import("./server.js").then(({ serve }) => serve(compiler, port, fallback));
  return compiler.ask({ command: ["eggc", ...process.argv.slice(2)] }, { ...system, ...jobServices(workerData), listen });
}

main().then(
  (status) => (process.exitCode = status),
  (error) => {
    const reason = error.syscall === "uv_cwd" ? "Node cannot run a program in a folder that has been deleted" : error.message;
    system.write(2, `error: ${reason}\n`);
    process.exitCode = 2;
  },
);
