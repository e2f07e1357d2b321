// Checks a reader's JavaScript. The compiler says what to run and judges the results, and never sees
// the code: that goes only to runtime/conform/sandbox.js.

import { ask, fetchFile } from "./server.js";

/** @typedef {{ name: string, text: string }} File */

const SECONDS = 5;
const WORKERS = 4;

/**
 * @param {File[]} files
 * @param {{ entry: string?, skips: boolean }} options
 * @param {AbortSignal} signal
 * @param {(programsRun: number) => void} showProgress
 */
export async function examine(files, options, signal, showProgress) {
  const frame = Object.assign(document.createElement("iframe"), { src: "sandbox.html", hidden: true });
  frame.sandbox.add("allow-scripts");
  /** @type {Promise<never>} */
  const stopped = new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
  stopped.catch(() => {});
  let programsRun = 0;
  try {
    const script = await (await fetchFile("conform-worker.js", signal)).text();
    await Promise.race([load(frame), stopped]);
    /** @param {{ programs: string[] }} order */
    async function run(order) {
      const { port1, port2 } = new MessageChannel();
      frame.contentWindow?.postMessage({ script, order, files, seconds: SECONDS }, "*", [port2]);
      const { data } = await Promise.race([new Promise((resolve) => (port1.onmessage = resolve)), stopped]);
      showProgress((programsRun += order.programs.length));
      return data;
    }

    const exam = { name: files.map(({ name }) => name).join(", "), ...options, results: /** @type {unknown[][]} */ ([]) };
    for (;;) {
      const { trouble, orders, report = "", hasFailed } = await Promise.race([ask({ action: { conform: exam }, source: "" }, signal), stopped]);
      if (trouble) {
        throw new Error(trouble);
      }
      if (!orders) {
        return { report, hasFailed };
      }
      const results = [];
      for (let start = 0; start < orders.length; start += WORKERS) {
        results.push(...(await Promise.all(orders.slice(start, start + WORKERS).map(run))));
      }
      exam.results.push(results);
    }
  } finally {
    // Its workers end with it.
    frame.remove();
  }
}

/** @param {HTMLIFrameElement} frame */
function load(frame) {
  return new Promise((resolve, reject) => {
    addEventListener("message", ({ source }) => source === frame.contentWindow && resolve(undefined));
    frame.addEventListener("load", () => setTimeout(reject, SECONDS * 1000, new Error("The sandbox did not start. Is the server still there?")));
    document.body.append(frame);
  });
}
