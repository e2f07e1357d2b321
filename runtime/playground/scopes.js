// Draws the scopes at one step: a box for each, an arrow on the left to its parent, and an arrow on the
// right from each function to the scope that it closed over.

import { element, shape } from "./dom.js";

/**
 * @typedef {import("./replay.js").Recording} Recording
 * @typedef {import("./replay.js").State} State
 */

const [PREDEFINED, TOP_LEVEL] = [0, 1];
const MAX_BOXES = 12;
const MAX_CALLS = 5;
const MAX_ROWS = 24;
const INDENT = 18;
const MAX_INDENTS = 6;

/**
 * @param {HTMLElement} view
 * @param {Recording} recording
 * @param {State} state
 */
export function drawScopes(view, { scopes }, state) {
  const { shown, leftOut } = chooseScopes(scopes, state);
  /** @type {Map<number, HTMLElement>} */
  const boxes = new Map();
  /** @type {[Element, number][]} */
  const closures = [];
  /** @type {(scope: number, level: number) => void} */
  const place = (scope, level) => {
    const box = drawBox(scope, scopes[scope].title, state, closures);
    box.style.marginLeft = `${INDENT * Math.min(level, MAX_INDENTS)}px`;
    boxes.set(scope, box);
    shown.filter((it) => scopes[it].parent === scope).forEach((it) => place(it, level + 1));
  };
  place(PREDEFINED, 0);
  view.replaceChildren(...boxes.values(), leftOut > 0 ? element("p", "quiet", `… and ${leftOut} more scopes`) : "");

  const origin = view.getBoundingClientRect();
  /** @param {Element} part */
  const edges = (part) => {
    const { left, right, top, bottom } = part.getBoundingClientRect();
    return { left: left - origin.left, right: right - origin.left, top: top - origin.top, bottom: bottom - origin.top };
  };
  const arrows = shape("svg", { "aria-hidden": "true" });
  for (const [scope, box] of boxes) {
    const parent = boxes.get(scopes[scope].parent ?? -1);
    if (parent) {
      const [from, to] = [edges(box), edges(parent)];
      arrows.append(shape("path", { class: "parent", d: `M${from.left} ${from.top + 13}H${to.left + 8}V${to.bottom + 1}m-4 6l4 -6l4 6` }));
    }
  }
  for (const [row, scope] of closures.filter(([, scope]) => boxes.has(scope))) {
    const [from, to] = [edges(row), edges(boxes.get(scope) ?? row)];
    // Arrows to one scope share a lane.
    const lane = to.right + 14 + 7 * ([...boxes.keys()].indexOf(scope) % 5);
    const d = `M${from.right - 5} ${(from.top + from.bottom) / 2}H${lane}V${to.top + 13}H${to.right + 1}m6 -4l-6 4l6 4`;
    arrows.append(shape("path", { class: "closure", d }));
  }
  view.append(arrows);
}

/**
 * The scopes that the program can still reach, the nearest first if there are too many.
 * @param {Recording["scopes"]} scopes
 * @param {State} state
 */
function chooseScopes(scopes, { step, calls, held, bindings }) {
  const reachable = new Set([TOP_LEVEL, step.scope, ...step.closures, ...calls.slice(-MAX_CALLS).reverse(), ...held]);
  const shown = new Set();
  for (const scope of reachable) {
    const chain = [];
    for (let /** @type {number?} */ it = scope; it !== null && !shown.has(it); it = scopes[it].parent) {
      chain.push(it);
      reachable.add(it);
    }
    if (shown.size < MAX_BOXES) {
      chain.forEach((it) => shown.add(it));
    }
    bindings[scope].forEach(({ closures }) => closures.forEach((it) => reachable.add(it)));
  }
  return { shown: [...shown].sort((a, b) => a - b), leftOut: new Set([...reachable, ...calls]).size - shown.size };
}

/**
 * @param {number} scope
 * @param {string} title
 * @param {State} state
 * @param {[Element, number][]} closures gets each row that has a function, with that function's scope
 */
function drawBox(scope, title, { step, bindings }, closures) {
  const [reached, hidden] = [step.reached, step.hidden].map((binding) => (binding?.[0] === scope ? binding[1] : null));
  const isChanged = (/** @type {string} */ name) => step.changes.some((it) => it[0] === scope && it[1] === name);
  // The predefined names stay folded away, but for one that is in use or that `set` has changed.
  const names = [...new Set([...bindings[scope].keys(), reached ?? [], hidden ?? []].flat())];
  const shown = names.filter((name, index) => index < MAX_ROWS || name === reached || name === hidden);
  const rows = shown.map((name) => {
    const { text = "", closures: targets = [] } = bindings[scope].get(name) ?? {};
    const state = name === hidden ? "hidden" : name === reached || isChanged(name) ? "reached" : "";
    const row = element("div", `binding ${state}`, element("b", "", name), element("span", "", text));
    row.append(name === hidden ? element("em", "", "hidden, not changed") : "");
    closures.push(...targets.map((target) => /** @type {[Element, number]} */ ([row, target])));
    return row;
  });
  const more = names.length > shown.length ? element("div", "binding quiet", `… ${names.length - shown.length} more`) : "";
  const heading = element("h3", "", element("span", "", title), scope === step.scope ? element("em", "", "current") : "");
  const box = element("div", "scope", heading, ...rows, more);
  box.classList.toggle("current", scope === step.scope);
  box.classList.toggle("lit", reached !== null);
  return box;
}
