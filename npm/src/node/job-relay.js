// Carries jobs from a command's worker thread to the main thread, and their output back.

import { MessageChannel, Worker, receiveMessageOnPort } from "node:worker_threads";
import { WithBytes } from "../instance.js";
import { loadCompiler } from "./compiler.js";
import { holdInterrupts, watchInterrupts } from "./interrupts.js";

/** @typedef {{ port: import("node:worker_threads").MessagePort, sent: Int32Array, lock: Int32Array }} Relay `sent` wakes the command */

/** A command that waits for a job looks this often whether to call it off. */
const POLL_MS = 10;

/**
 * The main thread's side.
 * @param {URL} command
 * @returns {Promise<number>} the exit status
 */
export async function serveJobs(command) {
  const [{ port1, port2: port }, sent] = [new MessageChannel(), new Int32Array(new SharedArrayBuffer(4))];
  const options = { argv: process.argv.slice(2), workerData: { port, sent, lock: watchInterrupts() }, transferList: [port], stdout: true, stderr: true };
  const worker = new Worker(command, options);
  const exited = new Promise((resolve, reject) => worker.on("exit", resolve).on("error", reject));
  // While the thread starts. V8 compiles each function at its first call, for both threads.
  const compiler = loadCompiler();
  worker.postMessage(compiler.module);
  compiler.ask({ compile: {} }, {}, Buffer.from("print(1)"));
  const { runInChild } = await import("./run-in-child.js");
  let [stopper, wasTaken] = [new AbortController(), () => {}];
  port1.on("message", async ({ job, commands, id, hasEnded }) => {
    /** Waits until the command has taken it, so a slow reader of the output slows the program. */
    const send = (/** @type {object} */ message) =>
      new Promise((resolve) => {
        wasTaken = () => resolve(null);
        port1.postMessage({ ...message, id });
        Atomics.store(sent, 0, 1);
        Atomics.notify(sent, 0);
      });
    const settled = (/** @type {Promise<object>} */ running) =>
      running.then((report) => ({ report }), ({ code, message }) => ({ failure: { code, message } }));
    wasTaken();
    if (hasEnded) {
      stopper.abort({ Stopped: "Cancelled" });
    } else if (job) {
      const { signal } = (stopper = new AbortController());
      const result = await settled(runInChild(job, (output) => send({ output }), signal));
      await (signal.aborted || send(result));
    } else if (commands) {
      for (const result of (await import("./run-commands.js")).runCommands(commands)) {
        await send(await settled(result));
      }
    }
  });
  return exited;
}

/**
 * The command's side.
 * @param {Relay} relay
 * @returns {import("../instance.js").Services}
 */
export function jobServices({ port, sent, lock }) {
  let id = 0;

  function continueJob() {
    Atomics.wait(sent, 0, 0, POLL_MS);
    Atomics.store(sent, 0, 0);
    const message = receiveMessageOnPort(port)?.message;
    // What a job sent before it was called off may still be there.
    if (message?.id !== id) {
      return null;
    }
    port.postMessage({});
    if (message.failure) {
      throw message.failure;
    }
    return new WithBytes(message.report, message.output ?? new Uint8Array());
  }

  return {
    holdInterrupts: (holds) => holdInterrupts(lock, holds),
    startJob: (job, input) => void port.postMessage({ job: { ...job, input }, id: ++id }),
    continueJob,
    endJob: () => void port.postMessage({ hasEnded: true }),
    startCommands: (commands) => void port.postMessage({ commands, id: ++id }),
    nextCommand() {
      for (;;) {
        const result = continueJob();
        if (result) {
          return result;
        }
      }
    },
  };
}
