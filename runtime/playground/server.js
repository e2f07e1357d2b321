// Talking to `eggc play`. The other side is src/service/playground.rs.

/**
 * @typedef {{ name: string, language: string, source: string }} Program
 * @typedef {{ type: string, text: string?, parent: number?, start: number, end: number }} SyntaxNode
 * @typedef {{ name: string, summary: string, text: string }} Stage
 * @typedef {{ output: string, isCut: boolean, ending: string, failed: boolean, milliseconds: number? }} Transcript
 *
 * @typedef {object} Diagnostic
 * @property {string} severity
 * @property {string} message
 * @property {string[]} help
 * @property {number} line
 * @property {number} column
 * @property {number} endLine
 * @property {number} endColumn
 *
 * @typedef {object} Answer
 * @property {string} [trouble] why there is no answer
 * @property {Diagnostic[]} [diagnostics]
 * @property {string} [code]
 * @property {string} [map]
 * @property {SyntaxNode[]} [nodes]
 * @property {Stage[]} [stages]
 * @property {string} [verdict]
 * @property {string} [remark]
 * @property {Transcript} [reference]
 * @property {Transcript} [compiled]
 */

/** @returns {Promise<{ samples: Program[], file: Program? }>} */
export async function fetchStart() {
  return (await fetch("start.json")).json();
}

/**
 * @param {{ action: "compile" | "explain" | "verify", source: string, language: string, optimize: boolean, input?: string }} question
 * @returns {Promise<Answer>}
 */
export async function ask(question) {
  try {
    const response = await fetch("ask", { method: "POST", body: JSON.stringify(question) });
    return response.ok ? await response.json() : { trouble: await response.text() };
  } catch {
    return { trouble: "the server does not answer; is eggc play still running?" };
  }
}
