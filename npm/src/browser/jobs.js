// Runs a job on a Web Worker.

import { Collected } from "../jobs.js";

/** As text, the worker can start from a page on any origin, and needs nothing of a bundler. */
const workerUrl = URL.createObjectURL(new Blob([BROWSER_WORKER_SOURCE], { type: "text/javascript" }));

/**
 * @param {import("../jobs.js").Job} job
 * @param {WebAssembly.Module} module
 * @returns {Promise<import("../jobs.js").Finished>}
 */
export async function runJob(job, module) {
  const [worker, collected] = [new Worker(workerUrl), new Collected()];
  let timer;
  const end = await new Promise((resolve) => {
    worker.onerror = ({ message }) => resolve({ died: message ?? "its worker could not start" });
    worker.onmessage = ({ data }) => {
      const ending = collected.add(data.output) ?? data.end;
      if (ending) {
        resolve(ending);
      }
    };
    worker.postMessage({ job, module });
    if (job.milliseconds !== null) {
      timer = setTimeout(resolve, Math.min(job.milliseconds, 2 ** 31 - 1), "outOfTime");
    }
  });
  clearTimeout(timer);
  worker.onmessage = null;
  worker.terminate();
  return { end, output: collected.output };
}
