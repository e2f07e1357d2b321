// The arrows of a step's picture: from each scope to its parent, from each function to the scope that
// it closed over, and from each name or member to its array or object.

import { shape } from "./dom.js";
import { isScope } from "./reachable.js";

/** @typedef {{ row: Element, owner: string, target: string }} Pointer */

/** From the top of a box to the middle of its heading. */
const HEADING = 13;
const LANES = 4;
const [HEAD_LEFT, HEAD_RIGHT, HEAD_UP] = ["m6 -4l-6 4l6 4", "m-6 -4l6 4l-6 4", "m-4 6l4 -6l4 6"];

/**
 * @param {HTMLElement} view
 * @param {Map<string, HTMLElement>} boxes
 * @param {string[][]} parents each scope with the one around it
 * @param {Pointer[]} pointers
 */
export function drawArrows(view, boxes, parents, pointers) {
  const [origin, names] = [view.getBoundingClientRect(), [...boxes.keys()]];
  /** @param {Element} [part] */
  const edges = (part = view) => {
    const { left, right, top, bottom } = part.getBoundingClientRect();
    return { left: left - origin.left, right: right - origin.left, top: top - origin.top, bottom: bottom - origin.top };
  };
  const upwards = parents.map((pair) => {
    const [from, to] = pair.map((name) => edges(boxes.get(name)));
    return shape("path", { class: "parent", d: `M${from.left} ${from.top + HEADING}H${Math.min(to.left + 7, from.left - 7)}V${to.bottom + 1}${HEAD_UP}` });
  });
  const others = pointers.filter(({ target }) => boxes.has(target)).map(({ row, owner, target }) => {
    const [from, to] = [edges(row), edges(boxes.get(target))];
    const [start, end] = [(from.top + from.bottom) / 2, to.top + HEADING];
    /** @type {(x: number, toX: number) => string} */
    const curve = (x, toX) => `C${(x + toX) / 2} ${start} ${(x + toX) / 2} ${end} ${toX} ${end}`;
    // Within a column, the arrows to one box share a lane on the right.
    const d =
      isScope(owner) === isScope(target)
        ? `M${from.right - 7} ${start}H${to.right + 10 + 5 * (names.indexOf(target) % LANES)}V${end}H${to.right + 1}${HEAD_LEFT}`
        : isScope(owner)
          ? `M${from.right - 7} ${start}H${from.right + 8}${curve(from.right + 8, to.left - 8)}H${to.left - 1}${HEAD_RIGHT}`
          : `M${from.left} ${start}${curve(from.left, to.right + 8)}H${to.right + 1}${HEAD_LEFT}`;
    return shape("path", { class: isScope(target) ? "closure" : "reference", d });
  });
  view.append(shape("svg", { "aria-hidden": "true" }, ...upwards, ...others));
}
