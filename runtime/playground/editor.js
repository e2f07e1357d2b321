// Changing the text area's text as typing would, so that the browser can undo it.

import { byId } from "./dom.js";

export const editor = byId("source", HTMLTextAreaElement);

let isReplacing = false;

// A browser tells of each inserted line by itself. The page hears of the whole edit, once.
editor.addEventListener("input", (event) => isReplacing && event.stopImmediatePropagation());

/**
 * @param {number} start
 * @param {number} end
 * @param {string} text
 */
export function replace(start, end, text) {
  if (editor.value.slice(start, end) === text) {
    return;
  }
  editor.focus();
  editor.setSelectionRange(start, end);
  isReplacing = true;
  // It is deprecated, but no other way keeps the history.
  if (!document.execCommand(text === "" ? "delete" : "insertText", false, text)) {
    editor.setRangeText(text, start, end, "end");
  }
  isReplacing = false;
  editor.dispatchEvent(new Event("input"));
}

/**
 * Gives a field a text with no past. Chromium has one history for the page, which outlives a change of
 * `value`, but it drops the steps of a field that leaves the page.
 * @param {HTMLTextAreaElement} field
 * @param {string} text
 */
export function startAfresh(field, text) {
  const [place, hadFocus] = [new Text(), document.activeElement === field];
  field.replaceWith(place);
  field.value = text;
  place.replaceWith(field);
  if (hadFocus) {
    field.focus({ preventScroll: true });
  }
}

/**
 * Puts in the same program with other spacing, and leaves the caret after the same character.
 * @param {string} text
 */
export function respace(text) {
  const passed = editor.value.slice(0, editor.selectionStart).replace(/\s/g, "").length;
  replace(0, editor.value.length, text);
  let caret = 0;
  for (let left = passed; left > 0 && caret < text.length; caret++) {
    left -= Number(/\S/.test(text[caret]));
  }
  editor.setSelectionRange(caret, caret);
}

/** @param {(linesAbove: string) => Promise<string | undefined>} indentationAfter */
export function indentOnEnter(indentationAfter) {
  const lines = () => editor.value.split("\n");

  // The typist may be ahead of the answer, so the line is found again and the caret put back.
  const indent = async (/** @type {number} */ line) => {
    const above = `${lines().slice(0, line).join("\n")}\n`;
    const indentation = await indentationAfter(above);
    if (indentation && editor.value.startsWith(above) && document.activeElement === editor) {
      const end = above.length + lines()[line].search(/[^ \t]|$/);
      const growth = above.length + indentation.length - end;
      const [from, to] = [editor.selectionStart, editor.selectionEnd].map((at) =>
        at < above.length ? at : Math.max(at, end) + growth,
      );
      replace(above.length, end, indentation);
      editor.setSelectionRange(from, to);
    }
  };

  let queue = Promise.resolve();
  editor.addEventListener("input", (event) => {
    if (event instanceof InputEvent && event.inputType === "insertLineBreak") {
      const line = editor.value.slice(0, editor.selectionStart).split("\n").length - 1;
      queue = queue.then(() => indent(line));
    }
  });
}
