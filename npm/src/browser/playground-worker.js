// Answers the playground's page where there is no server. runtime/playground/server.js asks.

import { askWithJobs } from "../jobs.js";
import { fetchCompiler } from "./compiler.js";
import { runnerFor } from "./runner.js";

const loading = fetchCompiler(new URL("eggc.wasm", location.href));

addEventListener("message", async ({ data: playground, ports: [reply] }) => {
  try {
    const compiler = await loading;
    const ask = (/** @type {import("../instance.js").Services} */ services) => compiler.ask({ playground }, services);
    reply.postMessage(await askWithJobs(ask, runnerFor(compiler)));
  } catch (/** @type {any} */ error) {
    reply.postMessage({ trouble: error.message });
  }
});
