// A `run` with no limits ends with its job, so it need not wait for it, and saves the start of a thread.

import { runHere, warmThread } from "./run-here.js";
import { system } from "./system.js";

/**
 * The command is told that its job was called off, and ends. Then the job runs. If that leaves something to
 * report, the command is executed again: up to the job it gets the answers that it got the first time, so
 * nothing is read or written twice.
 * @param {(services: import("../instance.js").Services) => number} execute
 */
export async function executeThenRun(execute) {
  const thread = warmThread();
  /** @type {(() => unknown)[]} */
  const answers = [];
  /** @type {import("../jobs.js").Job | undefined} */
  let job;
  const recorded = eachService((call) => {
    const answer = settle(call);
    answers.push(answer);
    return answer();
  });
  const status = execute({ ...recorded, startJob: (given, input) => void (job = { ...given, input }), continueJob: () => ({ Stopped: "Cancelled" }), endJob() {} });
  if (!job) {
    return status;
  }
  const [result] = await Promise.allSettled([runHere(job, thread)]);
  if (result.status === "fulfilled" && result.value.Ended?.ending.Value !== undefined) {
    return 0;
  }
  const continueJob = () => {
    if (result.status === "rejected") {
      throw result.reason;
    }
    return result.value;
  };
  return execute({ ...eachService((call) => (answers.shift() ?? call)()), startJob() {}, continueJob, endJob() {} });
}

/** @param {(call: () => unknown) => unknown} around */
function eachService(around) {
  return Object.fromEntries(Object.entries(system).map(([name, call]) => [name, (/** @type {unknown[]} */ ...args) => around(() => call(...args))]));
}

/**
 * Calls it now, and gives a function that returns or throws the same.
 * @param {() => unknown} call
 */
function settle(call) {
  try {
    const value = call();
    return () => value;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}
