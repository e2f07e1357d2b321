// Runs the commands of `eggc conform` on all cores. The binary's is src/driver/runners/command.rs.

import { availableParallelism } from "node:os";
import { queued } from "../jobs.js";
import { Supervisor } from "./supervise.js";

/**
 * @typedef {{ program: string?, args: string[], input: string, maxOutput: number }} CommandLine
 * @typedef {Omit<import("../jobs.js").Job, "work"> & { work: CommandLine }} CommandJob
 */

const OWN_NODE = process.versions.bun || process.versions.deno ? "node" : process.execPath;

/** The streams stay open if a command has left another process running. They are read this much longer. */
const LAST_WORDS_MS = 500;

/**
 * @param {CommandJob[]} jobs
 * @returns {Promise<object>[]} a `Captured` for each
 */
export function runCommands(jobs) {
  const results = jobs.map(queued(capture, availableParallelism()));
  // Each is awaited only in its turn.
  Promise.allSettled(results);
  return results;
}

/** @param {CommandJob} job */
async function capture(job) {
  const { program, args, input, maxOutput } = job.work;
  const env = program ? process.env : { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const supervisor = new Supervisor(program ?? OWN_NODE, args, { env, detached: true, windowsHide: true }, job);
  const [{ child }, printed] = [supervisor, { stdout: "", stderr: "" }];
  await new Promise((resolve, reject) => {
    for (const stream of /** @type {const} */ (["stdout", "stderr"])) {
      child[stream]?.setEncoding("utf8").on("data", (text) => {
        if (!supervisor.limit && (printed[stream] += text).length > maxOutput << 20) {
          supervisor.stop({ Output: maxOutput });
        }
      });
    }
    child.stdin?.on("error", () => {}).end(input);
    child.on("error", reject).on("close", resolve).on("exit", () => setTimeout(resolve, LAST_WORDS_MS).unref());
  });
  [child.stdout, child.stderr].forEach((stream) => stream?.destroy());
  return { ...printed, stopped: supervisor.limit };
}
