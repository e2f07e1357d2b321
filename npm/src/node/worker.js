// The worker thread of a job.

import { runJob } from "../../../runtime/runners/node-program.js";
import { Compiler } from "../instance.js";
import { interpret } from "../interpret.js";
import { system } from "./system.js";

runJob((job, module, write) => interpret(new Compiler(module), job, { ...system, write: (_, bytes) => (write(bytes), bytes.length) }));
