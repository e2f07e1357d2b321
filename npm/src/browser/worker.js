// The Web Worker of a job.

import { awaitJob } from "../../../runtime/runners/browser-worker.js";
import { Compiler } from "../instance.js";
import { interpret } from "../interpret.js";

awaitJob((job, module, write) =>
  interpret(new Compiler(module), job, { now: () => performance.now(), write: (_, bytes) => (write(bytes), bytes.length) }),
);
