// Asking the compiler, over HTTP or in a Web Worker. src/service/playground.rs answers both.

/**
 * @typedef {{ name: string, language: string, source: string }} Program
 * @typedef {{ type: string, text: string?, parent: number?, start: number, end: number }} SyntaxNode
 * @typedef {{ name: string, summary: string, text: string }} Stage
 * @typedef {{ output: string, isCut: boolean, ending: string, failed: boolean, milliseconds: number? }} Transcript
 *
 * @typedef {{ line: number, column: number, endLine: number, endColumn: number }} Range in characters, from 1
 * @typedef {Range & { replacement: string, title: string }} Fix
 * @typedef {Range & { severity: string, message: string, help: string[], fixes: Fix[] }} Diagnostic
 *
 * @typedef {object} Answer
 * @property {string} [trouble] why there is no answer
 * @property {Diagnostic[]} [diagnostics]
 * @property {string} [text] the formatted source, or the indentation
 * @property {string} [code]
 * @property {string} [map]
 * @property {SyntaxNode[]} [nodes]
 * @property {Stage[]} [stages]
 * @property {import("./replay.js").Recording} [recording]
 * @property {string} [verdict]
 * @property {string} [remark]
 * @property {Transcript} [reference]
 * @property {Transcript} [compiled]
 */

/**
 * @typedef {object} Question
 * @property {"compile" | "explain" | "verify" | "steps" | "format" | "indent"} action
 * @property {string} source
 * @property {string} language
 * @property {boolean} optimize
 * @property {string} [input]
 */

/** @type {{ samples: Program[], file: Program?, book: boolean, worker: string?, vocabulary: [usage: string, meaning: string][] }} */
export const startingPoint = await (await fetch("start.json")).json();

export const ask = startingPoint.worker ? startWorker(startingPoint.worker) : askServer;

/**
 * @param {string} url
 * @returns {(question: Question) => Promise<Answer>}
 */
function startWorker(url) {
  const worker = new Worker(url);
  /** @type {Promise<Answer>} */
  const failure = new Promise((resolve) => (worker.onerror = () => resolve({ trouble: `${url} could not be loaded` })));
  return (question) => {
    const { port1, port2 } = new MessageChannel();
    worker.postMessage({ ...question, book: startingPoint.book }, [port2]);
    return Promise.race([new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data))), failure]);
  };
}

/**
 * @param {Question} question
 * @returns {Promise<Answer>}
 */
async function askServer(question) {
  try {
    const response = await fetch("ask", { method: "POST", body: JSON.stringify(question) });
    return response.ok ? await response.json() : { trouble: await response.text() };
  } catch {
    return { trouble: "the server does not answer; is eggc play still running?" };
  }
}
