// Answers the playground's page where there is no server. runtime/playground/server.js asks.

import { askWithJobs } from "../jobs.js";
import { fetchCompiler } from "./compiler.js";
import { runJob } from "./jobs.js";

const loading = fetchCompiler(new URL("eggc.wasm", location.href));

addEventListener("message", async ({ data: playground, ports: [reply] }) => {
  try {
    const compiler = await loading;
    const ask = (/** @type {import("../instance.js").Services} */ host) => compiler.ask({ playground }, host);
    reply.postMessage(await askWithJobs(ask, (job) => runJob(job, compiler.module)));
  } catch (/** @type {any} */ error) {
    reply.postMessage({ trouble: error.message });
  }
});
