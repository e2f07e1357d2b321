// The Run, Stop and Verify buttons, and the panel that shows what they did.

import { byId, element, selectTab } from "./dom.js";

/** @typedef {import("./server.js").Transcript} Transcript */

const output = byId("output", HTMLPreElement);
const comparison = byId("comparison", HTMLElement);
const stopButton = byId("stop", HTMLButtonElement);

/** @type {Worker?} */
let worker = null;

/** @param {string} text */
export function setStatus(text) {
  byId("status", HTMLElement).textContent = text;
}

/**
 * @param {string} code
 * @param {string} input
 * @param {(places: [number, number][]) => string} locate words for lines and columns of the code
 */
export function run(code, input, locate) {
  stop("Running…");
  selectTab(byId("output-tab", HTMLElement));
  output.replaceChildren();
  output.dataset.empty = "Nothing printed.";
  stopButton.disabled = false;
  worker = new Worker("worker.js");
  worker.onerror = () => stop("The program could not be started.");
  worker.onmessage = ({ data }) => {
    if (data.output !== undefined) {
      output.append(data.output);
      if (data.isCut) {
        output.append(element("span", "quiet", "\n… more output is not shown\n"));
      }
    } else if (data.error !== undefined) {
      output.append(element("span", "failure", data.error + locate(data.places)));
      stop("Failed.");
    } else {
      stop(`Finished in ${data.milliseconds.toFixed(1)} ms.`);
    }
  };
  worker.postMessage({ code, input });
}

/** @param {string} status */
export function stop(status) {
  if (worker) {
    worker.onmessage = null;
    worker.terminate();
    worker = null;
  }
  stopButton.disabled = true;
  setStatus(status);
}

export function isRunning() {
  return worker !== null;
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
