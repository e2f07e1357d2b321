// The Run, Stop and Verify buttons, and the panel that shows what they did.

import { workerRunner } from "./browser-page.js";
import { byId, element, selectTab } from "./dom.js";

/** @typedef {import("./server.js").Transcript} Transcript */

const output = byId("output", HTMLPreElement);
const comparison = byId("comparison", HTMLElement);
const stopButton = byId("stop", HTMLButtonElement);

const SHOWN = { writes: 5000, characters: 200_000 };
const runJob = workerRunner("worker.js", {
  shown: SHOWN,
  onCut: () => output.append(element("span", "quiet", "\n… more output is not shown\n")),
});

/** @type {AbortController?} */
let running = null;

/** @param {string} text */
export function setStatus(text) {
  byId("status", HTMLElement).textContent = text;
}

/**
 * @param {string} code
 * @param {string} input
 * @param {(places: [number, number][]) => string} locate words for lines and columns of the code
 */
export async function run(code, input, locate) {
  stop("Running…");
  selectTab(byId("output-tab", HTMLElement));
  output.replaceChildren();
  output.dataset.empty = "Nothing printed.";
  stopButton.disabled = false;
  const { signal } = (running = new AbortController());
  const work = { script: { code, name: "program", imports: [] } };
  const job = { work, input, args: [], allowRead: false, timeout: null, maxMemory: null, ownsProcess: false };
  const report = await runJob(job, (text) => output.append(String(text)), signal).catch(() => null);
  if (signal.aborted) {
    return;
  }
  if (!report?.Ended) {
    return stop("The program could not be started.");
  }
  const { ending: { Thrown: thrown }, elapsed } = report.Ended;
  if (thrown) {
    output.append(element("span", "failure", `${thrown.class}: ${thrown.message}`.slice(0, SHOWN.characters) + locate(thrown.frames)));
  }
  stop(thrown ? "Failed." : `Finished in ${(elapsed.secs * 1e3 + elapsed.nanos / 1e6).toFixed(1)} ms.`);
}

/** @param {string} status */
export function stop(status) {
  running?.abort();
  running = null;
  stopButton.disabled = true;
  setStatus(status);
}

export function isRunning() {
  return running !== null;
}

/** @param {import("./server.js").Answer} answer */
export function showVerification({ verdict = "mismatch", remark, trouble, reference, compiled }) {
  selectTab(byId("comparison-tab", HTMLElement));
  comparison.replaceChildren(element("p", verdict, remark ?? trouble ?? "The program does not compile."));
  if (reference && compiled) {
    comparison.append(column("Interpreter", reference), column("Compiled", compiled));
  }
}

/**
 * @param {string} title
 * @param {Transcript} transcript
 */
function column(title, { output: text, isCut, ending, failed, milliseconds }) {
  const time = milliseconds === null ? "" : ` · ${milliseconds.toFixed(1)} ms`;
  const gap = isCut ? "\n…\n" : text === "" || text.endsWith("\n") ? "" : "\n";
  const body = element("pre", "", text, gap, element("span", failed ? "failure" : "quiet", ending));
  return element("div", "", element("h2", "", title + time), body);
}
