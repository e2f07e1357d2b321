// Running the compiled program, in a Web Worker.

import { workerRunner } from "./browser-page.js";
import { lineStarts, linkAt, linksOf } from "./links.js";
import { loadStart } from "./server.js";
import { state, update } from "./state.js";
import { compilation, startTask, whyNot } from "./tasks.js";

/** @typedef {import("./server.js").Answer} Answer */

const SHOWN = { writes: 5000, characters: 200_000 };

export async function run() {
  update({ printed: [], notice: "", consoleTab: "output" });
  const answer = await startTask("run", async (signal) => {
    const compiled = await compilation();
    if (compiled?.trouble) {
      return compiled;
    }
    return compiled?.code === undefined || signal.aborted ? { refusal: whyNot(compiled ?? {}) } : execute(compiled, signal);
  });
  if (answer) {
    update({ notice: answer.remark ?? "" });
  }
}

/**
 * @param {Answer} compiled
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
async function execute(compiled, signal) {
  const { edition, printed } = state;
  /** @type {(className: string) => (text: unknown) => void} */
  const printer = (className) => (text) => {
    printed.push({ text: String(text), className });
    update({});
  };
  const onCut = () => printer("quiet")("\n… more output is not shown\n");
  const runJob = workerRunner((await loadStart()).runner, { shown: SHOWN, onCut, writeError: printer("quiet") });
  const work = { script: { code: compiled.code ?? "", name: "program", imports: [] } };
  const job = { work, input: edition.input, args: [], allowRead: false, timeout: null, maxMemory: null };
  const report = await runJob(job, printer(""), signal).catch((/** @type {Error} */ error) => error);
  if (report instanceof Error || !report.Ended) {
    return { refusal: `The program could not run: ${report instanceof Error ? report.message : "it was stopped"}.` };
  }
  const { ending: { Thrown: thrown }, elapsed } = report.Ended;
  if (!thrown) {
    return { remark: `Finished in ${(elapsed.secs * 1e3 + elapsed.nanos / 1e6).toFixed(1)} ms.` };
  }
  const failure = `${thrown.class}: ${thrown.message}`.slice(0, SHOWN.characters);
  return { remark: "Failed.", failure: failure + place(thrown.frames, compiled, edition.source) };
}

/**
 * @param {[number, number][]} frames lines and columns of the code
 * @param {Answer} compiled
 * @param {string} source
 */
function place(frames, compiled, source) {
  const [links, starts] = [linksOf(compiled, source), lineStarts(compiled.code ?? "")];
  const link = frames.map(([line, column]) => linkAt(links, starts[line - 1] + column - 1)).find(Boolean);
  const lines = source.slice(0, link?.origin).split("\n");
  return link ? `\n  at line ${lines.length}, column ${[...lines[lines.length - 1]].length + 1}` : "";
}
