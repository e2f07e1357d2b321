// The thread on which Node runs one job.

import { workerData as mailbox } from "node:worker_threads";
import { runProgram } from "../../../runtime/runners/node-program.js";
import { Compiler } from "../instance.js";
import { interpret } from "../jobs.js";
import { send } from "./mailbox.js";

/** @type {import("../jobs.js").End} */
let end = { died: "the program ended without a result" };

// The program may have listeners of its own for "exit", and the end must come after what they print.
const emit = process.emit.bind(process);
process.emit = /** @type {any} */ (
  (/** @type {any} */ event, /** @type {any[]} */ ...args) => {
    try {
      return emit(event, ...args);
    } finally {
      if (event === "exit") {
        send(mailbox, { end });
      }
    }
  }
);

/** @param {{ job: import("../jobs.js").Job, module: WebAssembly.Module }} message */
async function work({ job, module }) {
  const write = (/** @type {string | Uint8Array} */ output) => send(mailbox, { output });
  if (job.script) {
    const lines = job.lines?.values();
    const readLine = lines && (() => lines.next().value ?? null);
    runProgram(job.script, job.allowRead, { write, readLine, report: (reported) => (end = { reported }) });
  } else {
    const { system } = await import("./system.js");
    end = interpret(new Compiler(module), job, { ...system, write: (_, bytes) => (write(bytes.slice()), bytes.length) });
  }
}

mailbox.port.once("message", work);
