// Draws a syntax tree from left to right, which suits programs that are longer than they are deep.

import { element, shape } from "./dom.js";

/** @typedef {import("./server.js").SyntaxNode} SyntaxNode */

const MAX_NODES = 2000;
const MAX_LABEL = 24;
const CHARACTER_WIDTH = 8.2;
const BOX_HEIGHT = 22;
const ROW_HEIGHT = 28;
const GAP = 26;
const MARGIN = 14;

/**
 * @param {HTMLElement} view
 * @param {SyntaxNode[]} nodes parents before children
 * @returns {Map<Element, SyntaxNode>} the box of each node
 */
export function drawTree(view, nodes) {
  const boxes = layOut(nodes.slice(0, MAX_NODES));
  const picture = shape("svg", {
    role: "img",
    "aria-label": "The syntax tree",
    width: Math.max(...boxes.map(({ x, width }) => x + width)) + MARGIN,
    height: Math.max(...boxes.map(({ y }) => y)) + BOX_HEIGHT / 2 + MARGIN,
  });
  const drawn = new Map();
  for (const { node, label, x, y, width } of boxes) {
    const parent = boxes[node.parent ?? -1];
    if (parent) {
      const from = parent.x + parent.width;
      const bend = y === parent.y ? "" : `V${y - 6}q0 6 6 6`;
      picture.append(shape("path", { d: `M${from} ${parent.y}h${GAP / 2}${bend}H${x}` }));
    }
    const text = shape("text", { x: x + width / 2, y }, label);
    const box = shape("rect", { x, y: y - BOX_HEIGHT / 2, width, height: BOX_HEIGHT, rx: 6 });
    const group = shape("g", { class: colour(node) }, shape("title", {}, node.type), box, text);
    picture.append(group);
    drawn.set(group, node);
  }
  const note = `Only the first ${MAX_NODES} of ${nodes.length} nodes are drawn.`;
  view.replaceChildren(picture, nodes.length > MAX_NODES ? element("p", "quiet", note) : "");
  return drawn;
}

/**
 * A first child shares its parent's row. Every other node starts a new one.
 * @param {SyntaxNode[]} nodes
 */
function layOut(nodes) {
  /** @type {{ node: SyntaxNode, label: string, x: number, y: number, width: number }[]} */
  const boxes = [];
  let y = MARGIN + BOX_HEIGHT / 2;
  nodes.forEach((node, index) => {
    const characters = [...(node.text ?? node.type).replaceAll(/\s/g, " ")];
    const label = characters.slice(0, MAX_LABEL).join("") + (characters.length > MAX_LABEL ? "…" : "");
    const wideCount = label.match(/[\u2e80-\u{10ffff}]/gu)?.length ?? 0;
    const parent = boxes[node.parent ?? -1];
    y += parent && node.parent !== index - 1 ? ROW_HEIGHT : 0;
    const x = parent ? parent.x + parent.width + GAP : MARGIN;
    boxes.push({ node, label, x, y, width: (label.length + wideCount) * CHARACTER_WIDTH + 16 });
  });
  return boxes;
}

/** @param {SyntaxNode} node */
function colour({ type, text }) {
  if (text === null) {
    return "quiet";
  }
  return type !== "value" ? "" : text.startsWith('"') ? "string" : "number";
}
