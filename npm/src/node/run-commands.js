// Runs the commands of `eggc conform` on all cores. The binary's is src/driver/runners/command.rs.

import { spawn, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { millisecondsFor } from "../../../runtime/runners/time-limit.js";
import { beforeInterrupt } from "./interrupts.js";

/**
 * @typedef {{ program: string?, args: string[], input: string, maxOutput: number }} CommandLine
 * @typedef {Omit<import("../jobs.js").Job, "work"> & { work: CommandLine }} CommandJob
 */

const IS_WINDOWS = process.platform === "win32";
const OWN_NODE = process.versions.bun || process.versions.deno ? "node" : process.execPath;
const POLL_MS = 50;

/** @type {Set<number>} */
const running = new Set();

/** @param {number} pid its process group ends too */
function kill(pid) {
  if (IS_WINDOWS) {
    spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { windowsHide: true });
  }
  try {
    process.kill(IS_WINDOWS ? pid : -pid, "SIGKILL");
  } catch {
    // It has ended.
  }
}

// A terminal's Ctrl-C does not reach those groups.
beforeInterrupt.add(() => running.forEach(kill));

/**
 * @param {CommandJob[]} jobs
 * @returns {Promise<object>[]} a `Captured` for each
 */
export function runCommands(jobs) {
  /** @type {((result: Promise<object>) => void)[]} */
  const settle = [];
  const [results, queue] = [jobs.map(() => new Promise((resolve) => settle.push(resolve))), jobs.entries()];
  Array.from({ length: availableParallelism() }, async () => {
    for (const [index, job] of queue) {
      settle[index](capture(job));
      await results[index].catch(() => {});
    }
  });
  return results;
}

/** @param {CommandJob} job */
async function capture(job) {
  const { work: { program, args, input, maxOutput }, timeout, maxMemory } = job;
  const env = program ? process.env : { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const child = spawn(program ?? OWN_NODE, args, { env, detached: !IS_WINDOWS, windowsHide: true });
  const printed = { stdout: "", stderr: "" };
  /** @type {NodeJS.Timeout[]} */
  const timers = [];
  const ending = new Promise((resolve, reject) => {
    for (const stream of /** @type {const} */ (["stdout", "stderr"])) {
      child[stream]?.setEncoding("utf8").on("data", (text) => (printed[stream] += text).length > maxOutput << 20 && resolve({ Output: maxOutput }));
    }
    child.stdin?.on("error", () => {}).end(input);
    child.on("error", reject).on("close", () => resolve(null));
    // The streams stay open if it has left another process running.
    child.on("exit", () => timers.push(setTimeout(resolve, 10 * POLL_MS, null).unref()));
    timers.push(setTimeout(resolve, millisecondsFor(job), { Time: timeout }));
    timers.push(setInterval(() => residentMib(child.pid) > (maxMemory ?? Infinity) && resolve({ Memory: maxMemory }), POLL_MS));
  });
  const { pid = NaN } = child;
  running.add(pid);
  try {
    const stopped = await ending;
    if (stopped) {
      kill(pid);
    }
    return { ...printed, stopped };
  } finally {
    running.delete(pid);
    timers.forEach(clearTimeout);
    [child.stdout, child.stderr].forEach((stream) => stream?.destroy());
  }
}

/**
 * Only Linux tells this of another process.
 * @param {number} [pid]
 */
function residentMib(pid) {
  try {
    return Number(readFileSync(`/proc/${pid}/status`, "utf8").match(/VmRSS:\s*(\d+)/)?.[1]) / 1024;
  } catch {
    return 0;
  }
}
