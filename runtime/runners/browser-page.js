// Runs a job on a Web Worker, and holds it to its time limit. The worker's side is browser-worker.js.

import { millisecondsFor } from "./time-limit.js";

/** After its time is up, a worker sends no more. So once it has been quiet this long, all has arrived. */
const QUIET_MS = 30;

/**
 * @param {string} url the worker's script
 * @param {object} options
 * @param {unknown} [options.module] for the worker's `interpret`
 * @param {{ writes: number, characters: number }} [options.shown] the program goes on past this, unheard
 * @param {() => void} [options.onCut] is told when that happens
 * @param {(text: string) => void} [options.writeError] gets the standard error, in place of the console
 * @returns {import("./job.js").Runner}
 */
export function workerRunner(url, { module, shown = { writes: Infinity, characters: Infinity }, onCut, writeError }) {
  return (job, write, signal) => {
    const [worker, milliseconds] = [new Worker(url), millisecondsFor(job)];
    /** @type {ReturnType<typeof setTimeout>} */
    let timer;
    let wasHeard = false;
    return new Promise((resolve, reject) => {
      function stopOnceQuiet() {
        if (!wasHeard) {
          resolve({ Stopped: { Time: job.timeout } });
        }
        [wasHeard, timer] = [false, setTimeout(stopOnceQuiet, QUIET_MS)];
      }
      signal.onabort = () => resolve(signal.reason);
      worker.onerror = ({ message }) => reject(new Error(message ?? "its worker could not start"));
      worker.onmessage = ({ data }) => {
        wasHeard = true;
        if (data.hasStarted) {
          timer = setTimeout(stopOnceQuiet, milliseconds);
        } else if (data.output !== undefined) {
          (data.isError && writeError ? writeError : write)(data.output);
          if (data.isCut) {
            onCut?.();
          }
        } else {
          (data.failure ? reject : resolve)(data.failure ?? data);
        }
      };
      worker.postMessage({ job, module, shown, hearsErrors: Boolean(writeError), milliseconds });
    }).finally(() => {
      clearTimeout(timer);
      worker.onmessage = null;
      worker.terminate();
    });
  };
}
