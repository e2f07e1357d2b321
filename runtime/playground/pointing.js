// Pointing at the source, the JavaScript or the tree lights up the same expression in all three.

import { reveal } from "./dom.js";
import { editor } from "./editor.js";
import { isInside, linkAt, linksOf, nodeAt } from "./links.js";
import { codePane, tree } from "./results.js";
import { sourcePane } from "./source.js";
import { answerOf, state, update, view } from "./state.js";

const links = () => linksOf(answerOf("compile"), state.edition.source);

/** @param {number} [offset] in the source */
function expressionAt(offset = -1) {
  const node = nodeAt(answerOf("compile")?.nodes ?? [], offset);
  // Between the steps of a program there is only the whole program, which is not worth lighting.
  return node?.parent === null && node.start !== offset ? undefined : node;
}

/**
 * @param {HTMLElement} pointedFrom
 * @param {(event: MouseEvent) => import("./server.js").SyntaxNode | undefined} find
 */
function follow(pointedFrom, find) {
  pointedFrom.addEventListener("mousemove", (event) => update({ pointedAt: find(event) ?? null, pointedFrom }));
  pointedFrom.addEventListener("mouseleave", () => update({ pointedAt: null }));
}

follow(editor, (event) => expressionAt(sourcePane.offsetAt(event)));
follow(codePane.view, (event) => {
  const link = linkAt(links(), codePane.offsetAt(event) ?? -1);
  return link?.operation ?? expressionAt(link?.origin);
});
follow(tree.view, ({ target }) => {
  const node = target instanceof Element && answerOf("compile") ? tree.boxes.get(target.closest("g") ?? target) : undefined;
  return node?.type === "word" ? expressionAt(node.start) : node;
});
editor.addEventListener("keyup", ({ key }) => {
  if (key.startsWith("Arrow")) {
    update({ pointedAt: expressionAt(editor.selectionStart) ?? null, pointedFrom: editor });
  }
});

view(
  () => [state.resultTab === "steps" ? null : state.pointedAt, sourcePane.shown, codePane.shown],
  (node) => {
    const all = links();
    sourcePane.light((offset) => node !== null && node.start <= offset && offset < node.end);
    codePane.light((offset) => isInside(linkAt(all, offset), node));
    tree.boxes.forEach(({ start, end }, box) => box.classList.toggle("linked", node !== null && node.start <= start && end <= node.end));
    // What is under the pointer must stay there.
    if (state.pointedFrom !== editor) {
      sourcePane.reveal();
    }
    if (state.pointedFrom !== codePane.view) {
      codePane.reveal();
    }
    if (state.pointedFrom !== tree.view) {
      reveal(tree.view.querySelector(".linked"), tree.view);
    }
  },
);
