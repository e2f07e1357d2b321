// Coloured text in which stretches can be pointed at and lit up.

import { element, reveal } from "./dom.js";

/** @typedef {import("./tokens.js").Stretch} Stretch */

/** Text past this is shown plain, so that a huge program keeps the page quick. */
export const COLOURED_LENGTH = 60_000;

export class Pane {
  /** @type {Map<Element, Stretch>} */
  #pieces = new Map();
  /** Counts the texts that it has shown. A new one has nothing lit. */
  shown = 0;

  /** @param {HTMLElement} view */
  constructor(view) {
    this.view = view;
  }

  /**
   * Shows `text`, cut wherever one of the stretches starts or ends.
   * @param {string} text
   * @param {Stretch[]} stretches
   */
  show(text, stretches) {
    this.shown++;
    const length = Math.min(text.length, COLOURED_LENGTH);
    const inside = stretches.filter(({ start }) => start < length);
    const edges = inside.flatMap(({ start, end }) => [start, Math.min(end, length)]);
    const cuts = [...new Set([0, length, ...edges])].sort((a, b) => a - b);
    const spans = cuts.slice(1).map((end, index) => element("span", "", text.slice(cuts[index], end)));
    this.#pieces = new Map(spans.map((span, index) => [span, { start: cuts[index], end: cuts[index + 1] }]));

    const indexOfCut = new Map(cuts.map((cut, index) => [cut, index]));
    for (const { start, end, className } of inside) {
      const covered = spans.slice(indexOfCut.get(start), indexOfCut.get(end));
      covered.forEach((span) => className && span.classList.add(className));
    }
    const content = document.createDocumentFragment();
    spans.forEach((span) => content.append(span));
    this.view.replaceChildren(content, text.slice(length));
  }

  /**
   * The offset of the piece under the pointer, even through the text area that covers it.
   * @param {MouseEvent} event
   */
  offsetAt({ clientX, clientY }) {
    const span = document.elementsFromPoint(clientX, clientY).find((it) => this.#pieces.has(it));
    return span && this.#pieces.get(span)?.start;
  }

  /** Scrolls to the start of what is lit. */
  reveal(className = "linked") {
    reveal(this.view.querySelector(`.${className}`), this.view.closest(".editor")?.parentElement ?? this.view);
  }

  /**
   * @param {(offset: number) => boolean} isLit asked of the start of each piece
   * @param {string} className
   */
  light(isLit, className = "linked") {
    for (const [span, { start }] of this.#pieces) {
      span.classList.toggle(className, isLit(start));
    }
  }
}
