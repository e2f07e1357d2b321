// Starts a job's worker, takes its output, and holds it to its limits.

import { Worker } from "node:worker_threads";
import { resourceLimits } from "../../../runtime/runners/node-program.js";
import { packageFile } from "./compiler.js";
import { makeMailbox, receive } from "./mailbox.js";

/**
 * @typedef {import("../jobs.js").Job} Job
 * @typedef {import("../jobs.js").End} End
 */

const POLL_MS = 10;

/** A thread that is blocked would not hear that V8 had ended the worker, so V8 gets no say. */
const UNREACHABLE_MIB = 1 << 15;

/** An interpreter uses many frames for each call of the program. */
const REFERENCE_STACK_MIB = 512;

export class JobThread {
  #mailbox;
  #worker;
  #deadline = Infinity;
  #maxResident = Infinity;
  #nextCheck = 0;

  /** The thread starts at once, and waits for its job. */
  constructor(isReference = false) {
    const [ours, theirs] = makeMailbox();
    const limits = resourceLimits(UNREACHABLE_MIB);
    this.isReference = isReference;
    this.#mailbox = ours;
    this.#worker = new Worker(packageFile("node-worker.cjs"), {
      workerData: theirs,
      transferList: [theirs.port],
      execArgv: ["--no-warnings", "--experimental-import-meta-resolve"],
      resourceLimits: isReference ? { ...limits, stackSizeMb: REFERENCE_STACK_MIB } : limits,
    });
    this.#worker.unref();
  }

  /**
   * @param {Job} job
   * @param {WebAssembly.Module?} module needed by a job without a script
   */
  start(job, module) {
    this.#deadline = now() + (job.milliseconds ?? Infinity);
    this.#maxResident = process.memoryUsage.rss() + (job.maxMemory ?? Infinity) * 2 ** 20;
    this.#mailbox.port.postMessage({ job, module });
  }

  /**
   * Waits a moment for something to happen.
   * @returns {{ output: Buffer, end: End? }}
   */
  poll() {
    const messages = receive(this.#mailbox, POLL_MS);
    const pieces = messages.flatMap((message) => ("output" in message ? [Buffer.from(message.output)] : []));
    const end = messages.find((message) => "end" in message)?.end ?? this.#brokenLimit();
    return { output: Buffer.concat(pieces), end };
  }

  stop() {
    this.#mailbox.port.close();
    this.#worker.terminate();
  }

  /** @returns {End?} */
  #brokenLimit() {
    const time = now();
    if (time < this.#nextCheck) {
      return null;
    }
    this.#nextCheck = time + POLL_MS;
    return time > this.#deadline ? "outOfTime" : process.memoryUsage.rss() > this.#maxResident ? "outOfMemory" : null;
  }
}

const now = () => process.uptime() * 1e3;
