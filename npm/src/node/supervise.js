// Holds a child process to its limits. The binary's is src/driver/runners/watch.rs.

import { execFileSync, spawn, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import guardScript from "../../../runtime/runners/guard.sh";
import { millisecondsFor } from "../../../runtime/runners/time-limit.js";
import { SHELL, hasShell } from "./deep-stack.js";

/** @typedef {NonNullable<import("../../../runtime/runners/job.js").Report["Stopped"]>} Limit */

export const IS_WINDOWS = process.platform === "win32";
const POLL_MS = 10;

/** Where measuring takes a process of its own, it is kept to a small share of the time. */
const PAUSE_PER_MEASURE = 10;

export class Supervisor {
  child;
  /** Without it, a signal cannot be passed on. */
  guard;
  /** @type {NodeJS.Timeout | undefined} */
  #timer;
  started = performance.now();
  /** @type {Limit | undefined} what stopped it */
  limit;
  /** In MiB. Windows has no quick way to ask this of another process, so there the process may say it. */
  saidResident = 0;

  /**
   * @param {string} program
   * @param {string[]} args
   * @param {import("node:child_process").SpawnOptions} options `detached` gives it a process group
   * @param {Pick<import("../jobs.js").Job, "timeout" | "maxMemory" | "overheadMib">} job
   */
  constructor(program, args, options, job) {
    const detached = options.detached && !IS_WINDOWS;
    const { pid } = (this.child = spawn(program, args, { ...options, detached }));
    if (pid === undefined) {
      return;
    }
    if (hasShell()) {
      this.guard = spawn(SHELL, ["-c", guardScript, `${pid}`], { stdio: ["pipe", "ignore", "ignore"], detached });
      this.guard.on("error", () => (this.guard = undefined)).stdin?.on("error", () => {});
    }
    const look = () => {
      const now = performance.now();
      if (now - this.started >= millisecondsFor(job)) {
        this.stop({ Time: job.timeout ?? undefined });
      } else if (job.maxMemory && (residentMib(pid) ?? this.saidResident) - (job.overheadMib ?? 0) > job.maxMemory) {
        this.stop({ Memory: job.maxMemory });
      } else {
        this.#timer = setTimeout(look, Math.max(POLL_MS, PAUSE_PER_MEASURE * (performance.now() - now)));
      }
    };
    this.#timer = setTimeout(look, POLL_MS);
    this.child.on("exit", () => (clearTimeout(this.#timer), this.limit || this.guard?.kill("SIGKILL")));
  }

  /** @param {NodeJS.Signals} signal */
  passOn(signal) {
    this.guard?.stdin?.write(`${signal.replace("SIG", "")}\n`);
  }

  /**
   * Kills it, with all that it has started.
   * @param {Limit} limit
   */
  stop(limit) {
    clearTimeout(this.#timer);
    this.limit ??= limit;
    const { exitCode, signalCode, pid } = this.child;
    if (exitCode !== null || signalCode !== null) {
      return;
    }
    if (this.guard) {
      this.guard.stdin?.end();
    } else if (!IS_WINDOWS || spawnSync("taskkill", ["/pid", `${pid}`, "/t", "/f"], { windowsHide: true }).status !== 0) {
      this.child.kill("SIGKILL");
    }
  }
}

/** @param {number} pid */
function residentMib(pid) {
  try {
    if (process.platform === "linux") {
      return Number(readFileSync(`/proc/${pid}/status`, "utf8").match(/VmRSS:\s*(\d+)/)?.[1]) / 1024;
    }
    return IS_WINDOWS ? null : Number(execFileSync("ps", ["-o", "rss=", "-p", `${pid}`])) / 1024;
  } catch {
    return null;
  }
}
