// The editor and its bar: the text, its colours and marks, and the language.

import { byId, onClick } from "./dom.js";
import { editor, indentOnEnter, respace, startAfresh } from "./editor.js";
import { edit } from "./keeping.js";
import { COLOURED_LENGTH, Pane } from "./pane.js";
import { stretchOf } from "./problems.js";
import { ask } from "./server.js";
import { answerOf, state, update, view } from "./state.js";
import { request, whyNot } from "./tasks.js";
import { parenthesisPairs, tokens } from "./tokens.js";

const language = byId("language", HTMLSelectElement);
const input = byId("input", HTMLTextAreaElement);
export const sourcePane = new Pane(byId("painted", HTMLElement));

/** @type {Map<number, number>} those of the painted text */
let pairs = new Map();

export async function format() {
  update({ notice: "" });
  const answer = await request("format");
  if (answer?.text === state.edition.source) {
    update({ notice: "It is formatted already." });
  } else if (answer?.text !== undefined) {
    respace(answer.text);
  } else if (answer) {
    update({ notice: answer.diagnostics ? "A program with a syntax error cannot be formatted." : whyNot(answer) });
  }
}

onClick("format", format);
editor.addEventListener("input", () => edit({ source: editor.value }));
input.addEventListener("input", () => edit({ input: input.value }));
language.addEventListener("change", () => edit({ language: language.value }));
document.addEventListener("selectionchange", () => update({ caret: editor.selectionStart === editor.selectionEnd ? editor.selectionStart : null }));
indentOnEnter(async (source) => (await ask({ action: "indent", ...state.edition, source })).text);

// While a program is open, it is these fields that change the state.
view(
  () => [state.opened],
  (opened) => {
    startAfresh(editor, state.edition.source);
    startAfresh(input, state.edition.input);
    language.value = state.edition.language;
    [editor, input, language].forEach((field) => (field.disabled = opened === 0));
    editor.setSelectionRange(0, 0);
    editor.closest(".scroller")?.scrollTo(0, 0);
  },
);

view(
  () => [state.edition, answerOf("compile"), answerOf("steps")],
  ({ source, language }, compiled, recorded) => {
    const marks = (compiled?.diagnostics ?? []).map((diagnostic) => ({ ...stretchOf(diagnostic), className: diagnostic.severity }));
    const coloured = tokens(source.slice(0, COLOURED_LENGTH), language);
    pairs = parenthesisPairs(source.slice(0, COLOURED_LENGTH), coloured);
    const parentheses = Array.from(pairs.keys(), (start) => ({ start, end: start + 1 }));
    sourcePane.show(source, [...coloured, ...parentheses, ...(compiled?.nodes ?? recorded?.nodes ?? []), ...marks]);
    byId("line-numbers", HTMLElement).textContent = source.split("\n").map((_, index) => index + 1).join("\n");
    byId("format", HTMLElement).hidden = language !== "egg";
  },
);

view(
  () => [state.caret, sourcePane.shown],
  (caret) => {
    const own = (caret === null ? [] : [caret - 1, caret]).find((offset) => pairs.has(offset)) ?? -1;
    sourcePane.light((offset) => offset === own || offset === pairs.get(own), "paired");
  },
);
