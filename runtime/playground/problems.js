// The list of errors, warnings and hints under the editor, with a button for each fix.

import { bringIntoView, button, byId, element, reveal, withCode } from "./dom.js";
import { editor, replace } from "./editor.js";
import { lineStarts } from "./links.js";
import { answerOf, state, view } from "./state.js";
import { excuse } from "./tasks.js";

/** @typedef {import("./server.js").Diagnostic} Diagnostic */

const list = byId("problems", HTMLElement);

view(
  () => [answerOf("compile")],
  (answer) => {
    const { diagnostics = [], trouble, refusal } = answer ?? {};
    // Until the next answer it keeps its height, or the editor would jump at each key.
    list.style.height = answer ? "" : `${list.offsetHeight}px`;
    list.classList.toggle("waiting", !answer && list.offsetHeight > 0);
    list.replaceChildren(...(trouble ? [element("li", "", excuse("compile"))] : diagnostics.map(item)));
    const count = diagnostics.length === 0 ? "No problems" : `${diagnostics.length} problem${diagnostics.length > 1 ? "s" : ""}`;
    byId("summary", HTMLElement).textContent = !answer ? "Checking…" : trouble ? "Not checked" : refusal ? "" : count;
  },
);

/** @param {Diagnostic} diagnostic */
export function stretchOf(diagnostic) {
  const [start, end] = offsetsOf(diagnostic);
  // An error at the end of the text has no width, so the character before it takes the mark.
  return { start: Math.max(0, Math.min(start, end - 1)), end };
}

/** @param {import("./server.js").Range} range */
function offsetsOf({ line, column, endLine, endColumn }) {
  const [starts, lines] = [lineStarts(state.edition.source), state.edition.source.split("\n")];
  return [[line, column], [endLine, endColumn]].map(
    ([row, count]) => starts[row - 1] + [...lines[row - 1]].slice(0, count - 1).join("").length,
  );
}

/** @param {Diagnostic} diagnostic */
function item(diagnostic) {
  const { severity, line, column, message, help, fixes } = diagnostic;
  const advice = element("span", "quiet", ...help.flatMap((line) => withCode(` — ${line}`)));
  const words = [element("b", severity, `${severity} ${line}:${column} `), ...withCode(message), advice];
  return element("li", "", button(words, () => select(stretchOf(diagnostic))), ...fixes.map(fixButton));
}

/** @param {import("./server.js").Fix} fix */
function fixButton(fix) {
  const [start, end] = offsetsOf(fix);
  return button(withCode(fix.title), () => (select({ start, end }), replace(start, end, fix.replacement)), "fix");
}

/** @param {import("./tokens.js").Stretch} stretch */
function select({ start, end }) {
  editor.focus({ preventScroll: true });
  editor.setSelectionRange(start, end);
  // A text area cannot say where its selection is, but the coloured copy under it can.
  const [place, texts] = [new Range(), document.createTreeWalker(byId("painted", HTMLElement), NodeFilter.SHOW_TEXT)];
  for (let left = start, text; left >= 0 && (text = texts.nextNode()) instanceof Text; left -= text.length) {
    place.setStart(text, Math.min(left, text.length));
    place.setEnd(text, Math.min(left + 1, text.length));
  }
  reveal(place, editor.closest(".scroller"));
  bringIntoView(editor.closest("section"));
}
