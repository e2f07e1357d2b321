// The list of errors and warnings under the editor, with a button for each fix.

import { byId, element } from "./dom.js";
import { editor, replace } from "./editor.js";
import { lineStarts } from "./links.js";

/** @typedef {import("./server.js").Diagnostic} Diagnostic */

/** @param {import("./server.js").Range} range */
function offsetsOf({ line, column, endLine, endColumn }) {
  const [starts, lines] = [lineStarts(editor.value), editor.value.split("\n")];
  return [[line, column], [endLine, endColumn]].map(
    ([row, count]) => starts[row - 1] + [...lines[row - 1]].slice(0, count - 1).join("").length,
  );
}

/** @param {Diagnostic} diagnostic */
export function stretchOf(diagnostic) {
  const [start, end] = offsetsOf(diagnostic);
  // An error at the end of the text has no width, so the character before it takes the mark.
  return { start: Math.max(0, Math.min(start, end - 1)), end };
}

/**
 * @param {Diagnostic[]} diagnostics
 * @param {string} [trouble]
 */
export function listProblems(diagnostics, trouble) {
  byId("problems", HTMLElement).replaceChildren(...diagnostics.map(item));
  const count = diagnostics.length;
  byId("summary", HTMLElement).textContent = trouble ?? (count === 0 ? "No problems" : `${count} problem${count > 1 ? "s" : ""}`);
}

/** Their places are those of the text before an edit. */
export function disableFixes() {
  document.querySelectorAll("#problems .fix").forEach((button) => button.toggleAttribute("disabled", true));
}

/** @param {Diagnostic} diagnostic */
function item(diagnostic) {
  const { severity, line, column, message, help, fixes } = diagnostic;
  const hints = element("span", "quiet", help.map((hint) => ` — ${hint}`).join(""));
  const button = element("button", "", element("b", severity, `${severity} ${line}:${column} `), message, hints);
  const { start, end } = stretchOf(diagnostic);
  button.addEventListener("click", () => {
    editor.setSelectionRange(start, end);
    editor.focus();
  });
  return element("li", "", button, ...fixes.map(fixButton));
}

/** @param {import("./server.js").Fix} fix */
function fixButton(fix) {
  const [start, end] = offsetsOf(fix);
  const button = element("button", "fix", fix.title);
  button.addEventListener("click", () => replace(start, end, fix.replacement));
  return button;
}
