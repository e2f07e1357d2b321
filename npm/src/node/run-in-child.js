// Runs a job in a process of its own, job-process.js. src/driver/runners/child.rs has the protocol.

import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { isatty } from "node:tty";
import { fileURLToPath } from "node:url";
import { packageFile } from "./compiler.js";
import { withDeepStack } from "./deep-stack.js";
import { dieOf, interrupts } from "./interrupts.js";
import { IS_WINDOWS, Supervisor } from "./supervise.js";

const CHANNEL = 3;
const IS_NODE = !process.versions.bun && !process.versions.deno;

/** @type {import("../jobs.js").Runner} */
export async function runInChild({ input, ...job }, write, signal) {
  const sharesStreams = job.share !== "nothing";
  const restoreTerminal = sharesStreams && job.work.script?.imports.length ? saveTerminal() : undefined;
  const supervisor = start(job, typeof input === "string", sharesStreams);
  const { child } = supervisor;
  const takesSignals = supervisor.guard && (job.share === "signals" || job.share === "all");
  interrupts.receiver = takesSignals ? supervisor : null;
  signal.onabort = () => supervisor.stop(signal.reason.Stopped);

  const lastMessage = exchange(supervisor, job);
  // The program need not read all of its input.
  child.stdin?.on("error", () => {}).end(input);
  const passOutput = async () => {
    for await (const bytes of child.stdout ?? []) {
      await (signal.aborted || write(bytes));
    }
  };
  const [[status, name]] = await Promise.all([once(child, "close"), passOutput()]).finally(() => (interrupts.receiver = null));
  if (name) {
    restoreTerminal?.();
  }
  if (supervisor.limit) {
    return { Stopped: supervisor.limit };
  }
  if (takesSignals) {
    dieOf(name);
  }
  const message = lastMessage();
  return message && !message.failure ? message : Promise.reject(message?.failure ?? new Error(name ?? `exit status ${status}`));
}

/**
 * @param {import("../jobs.js").Job} job
 * @param {boolean} hasInput
 * @param {boolean} sharesStreams
 */
function start(job, hasInput, sharesStreams) {
  const entry = [fileURLToPath(packageFile("job-process.cjs")), `${CHANNEL}`, `${CHANNEL}`];
  const [program, args] = IS_NODE ? withDeepStack(process.execPath, ["--experimental-import-meta-resolve", ...entry], job.heapMib) : [process.execPath, entry];
  // A group of its own is easier to end whole, but only this process's group has the terminal.
  const detached = !(sharesStreams && [0, 1, 2].some(isatty));
  return new Supervisor(program, args, { stdio: [hasInput ? "pipe" : "inherit", sharesStreams ? "inherit" : "pipe", "inherit", "pipe"], detached }, job);
}

/**
 * Sends the order, and listens.
 * @param {Supervisor} supervisor
 * @param {import("../jobs.js").Job} job
 * @returns {() => import("../../../runtime/runners/job.js").Message?} the last one so far
 */
function exchange(supervisor, job) {
  const channel = /** @type {import("node:net").Socket} */ (supervisor.child.stdio[CHANNEL]);
  const order = JSON.stringify({ job, saysResident: IS_WINDOWS });
  channel.on("error", () => {}).write(`${Buffer.byteLength(order)}`.padStart(10, "0") + order);
  // Its first word is that the program starts.
  channel.once("data", () => (supervisor.started = performance.now()));
  let last = "null";
  createInterface(channel).on("error", () => {}).on("line", (line) => (Number(line) ? (supervisor.saidResident = Number(line)) : (last = line)));
  return () => JSON.parse(last);
}

/** A program that is killed cannot undo its `setRawMode`. */
function saveTerminal() {
  const stty = (/** @type {string} */ arg) => spawnSync("stty", [arg], { stdio: ["inherit", "pipe", "ignore"], encoding: "utf8" }).stdout?.trim();
  const settings = isatty(0) && stty("-g");
  return () => settings && stty("-g") !== settings && stty(settings);
}
