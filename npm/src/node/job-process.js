// The process of one job. run-in-child.js starts it.

import { fileURLToPath } from "node:url";
import { serve } from "../../../runtime/runners/node-child.js";
import { interpret } from "../interpret.js";
import { loadCompiler } from "./compiler.js";
import { system } from "./system.js";

serve(fileURLToPath(import.meta.url), (job, write) => interpret(loadCompiler(), job, { ...system, write: (_, bytes) => (write(bytes), bytes.length) }));
