// Asking the compiler, over HTTP or in a Web Worker. src/service/playground.rs answers both.

import { state, update } from "./state.js";

/**
 * @typedef {{ name: string, language: string, source: string, input: string }} Program
 * @typedef {{ type: string, text: string?, parent: number?, start: number, end: number }} SyntaxNode
 * @typedef {[start: number, end: number, className: string]} Token
 * @typedef {{ name: string, summary: string, text: string }} Stage
 * @typedef {{ output: string, isCut: boolean, ending: string, failed: boolean, milliseconds: number? }} Transcript
 *
 * @typedef {{ line: number, column: number, endLine: number, endColumn: number }} Range in characters, from 1
 * @typedef {Range & { replacement: string, title: string }} Fix
 * @typedef {Range & { severity: string, message: string, help: string[], fixes: Fix[] }} Diagnostic
 *
 * @typedef {object} Answer
 * @property {string} [trouble] why there is no answer, which is no fault of the program's
 * @property {string} [refusal] why nothing was asked
 * @property {Diagnostic[]} [diagnostics]
 * @property {string} [text] the formatted source, or the indentation
 * @property {string} [code]
 * @property {Token[]} [tokens] of the code
 * @property {string} [map]
 * @property {SyntaxNode[]} [nodes]
 * @property {Stage[]} [stages]
 * @property {import("./replay.js").Recording} [recording]
 * @property {string} [verdict]
 * @property {string} [remark]
 * @property {Transcript} [reference]
 * @property {Transcript} [compiled]
 * @property {string} [failure] the error that ended a run
 * @property {{ programs: string[] }[]} [orders] what a check of conformance wants run next
 * @property {string} [report] of that check, once it has no more orders
 * @property {boolean} [hasFailed]
 *
 * @typedef {Partial<import("./state.js").Edition> & { action: string | { conform: object }, source: string, hints?: boolean }} Question
 * @typedef {{ samples: Program[], file: Program?, book: boolean, worker: string?, runner: string, vocabulary: [usage: string, meaning: string, topic: string][] }} Start
 * @typedef {{ script: string, module: WebAssembly.Module }} Compiler
 */

/** @type {Worker[]} */
const idleWorkers = [];

export const loadStart = loadedOnce("the playground", async (signal) => {
  const [facts, runner] = await Promise.all([fetchFile("start.json", signal), keepScript("worker.js", signal)]);
  /** @type {Start} */
  const start = { ...(await facts.json()), runner };
  update({ start });
  return start;
});

const loadCompiler = loadedOnce("the compiler", async (signal) => {
  const worker = new URL(state.start?.worker ?? "", location.href);
  const [script, wasm] = await Promise.all([keepScript(worker, signal), fetchFile(new URL("eggc.wasm", worker), signal)]);
  return { script, module: await WebAssembly.compile(await wasm.arrayBuffer()) };
});

/**
 * It never fails: trouble is an answer too.
 * @param {Question} question
 * @param {AbortSignal} [signal]
 * @returns {Promise<Answer>}
 */
export async function ask(question, signal) {
  try {
    const { worker, book } = await loadStart();
    const answer = await (worker ? askWorker(await loadCompiler(), { ...question, book }, signal) : askServer(question, signal));
    return answer.trouble ? { trouble: `The compiler could not answer: ${answer.trouble}.` } : answer;
  } catch (error) {
    return { trouble: /** @type {Error} */ (error).message };
  }
}

/**
 * Whoever asks while it is loading shares that attempt. After a failure, the next to ask tries again.
 * @template T
 * @param {string} what
 * @param {(signal: AbortSignal) => Promise<T>} load
 */
function loadedOnce(what, load) {
  /** @type {Promise<T>?} */
  let attempt = null;
  const start = async () => {
    const stopper = new AbortController();
    update({ loading: { what, stopper } });
    try {
      return await load(stopper.signal);
    } catch (cause) {
      attempt = null;
      const ending = stopper.signal.aborted ? "was stopped" : `failed: ${/** @type {Error} */ (cause).message}`;
      throw new Error(`Loading ${what} ${ending}.`, { cause });
    } finally {
      update({ loading: null });
    }
  };
  return () => (attempt ??= start());
}

/**
 * @param {string | URL} url
 * @param {AbortSignal} signal
 */
export async function fetchFile(url, signal) {
  const response = await fetch(url, { signal }).catch(() => null);
  if (!response?.ok) {
    throw new Error(`the server ${response ? `answers ${response.status}` : "does not answer"} for ${String(url).split("/").at(-1)}`);
  }
  return response;
}

/**
 * Gives the address of a copy in the page, from which workers can start without the network.
 * @param {string | URL} url
 * @param {AbortSignal} signal
 */
async function keepScript(url, signal) {
  const script = await (await fetchFile(url, signal)).arrayBuffer();
  return URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
}

/**
 * Each question has a worker to itself, so none waits for another, and any can be stopped.
 * @param {Compiler} compiler
 * @param {Question & { book: boolean }} question
 * @param {AbortSignal} [signal]
 * @returns {Promise<Answer>}
 */
function askWorker({ script, module }, question, signal) {
  signal?.throwIfAborted();
  const worker = idleWorkers.pop() ?? new Worker(script);
  return new Promise((resolve) => {
    /** @param {string} trouble */
    const end = (trouble) => (worker.terminate(), resolve({ trouble }));
    const stop = () => end("it was stopped");
    signal?.addEventListener("abort", stop);
    worker.onerror = ({ message }) => end(message ?? "its worker could not start");
    worker.onmessage = ({ data }) => {
      signal?.removeEventListener("abort", stop);
      idleWorkers.push(worker);
      resolve(data);
    };
    worker.postMessage({ question, module });
  });
}

/**
 * @param {Question} question
 * @param {AbortSignal} [signal]
 * @returns {Promise<Answer>}
 */
async function askServer(question, signal) {
  try {
    // The results of a check may be larger than any program.
    const response = await fetch(typeof question.action === "string" ? "ask" : "conform", { method: "POST", body: JSON.stringify(question), signal });
    return response.ok ? await response.json() : { trouble: (await response.text()).slice(0, 200) || `status ${response.status}` };
  } catch (cause) {
    throw new Error("The server does not answer. Is eggc play still running?", { cause });
  }
}
