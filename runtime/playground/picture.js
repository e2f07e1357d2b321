// Draws one step: a box for each scope on the left, and for each array and object on the right.

import { drawArrows } from "./arrows.js";
import { button, element } from "./dom.js";
import { containerName, idOf, isScope, membersOf, reachable, scopeName, targetOf } from "./reachable.js";
import { state, update } from "./state.js";

/**
 * @typedef {import("./replay.js").Recording} Recording
 * @typedef {import("./replay.js").Moment} Moment
 * @typedef {import("./replay.js").Value} Value
 * @typedef {Map<string, Map<string, string>>} Marks for a box, the keys that must be on show, with their classes
 */

const PREDEFINED = 0;
/** Until they are opened, and then. */
const MAX_BOXES = [12, 150];
const MAX_BINDINGS = 24;
const MAX_MEMBERS = 8;
/** How many boxes are shown on the way to a change. */
const MAX_WAY = 5;
const INDENT = 14;
const MAX_INDENTS = 4;

/**
 * @param {HTMLElement} view
 * @param {Recording} recording
 * @param {Moment} moment
 */
export function drawPicture(view, recording, moment) {
  const found = reachable(recording, moment);
  const marks = marksOf(moment.step, found);
  /** @type {import("./arrows.js").Pointer[]} */
  const pointers = [];
  /** @type {Map<string, HTMLElement>} */
  const boxes = new Map();
  const draw = (/** @type {string} */ name) => {
    const box = drawBox(name, recording, moment, marks.get(name) ?? new Map(), pointers);
    boxes.set(name, box);
    return box;
  };

  const scopes = chooseScopes([...marks.keys(), ...found.keys()].filter(isScope), recording);
  /** @type {(scope: number, level: number) => HTMLElement[]} */
  const drawScope = (scope, level) => {
    const box = draw(scopeName(scope));
    box.style.marginLeft = `${INDENT * Math.min(level, MAX_INDENTS)}px`;
    return [box, ...scopes.filter((it) => recording.scopes[it].parent === scope).flatMap((it) => drawScope(it, level + 1))];
  };
  const left = drawScope(PREDEFINED, 0);

  // Each box adds its pointers as it is drawn, so an array comes after the one that holds it.
  const inHand = [moment.step.value, ...moment.held].map(targetOf);
  const mustShow = new Set([...marks.keys(), inHand[0] ?? []].flat());
  /** @type {HTMLElement[]} */
  const right = [];
  /** @param {string} [name] */
  const drawContainer = (name) => {
    if (name && !isScope(name) && !boxes.has(name) && (right.length < limit("containers") || mustShow.has(name))) {
      const known = pointers.length;
      right.push(draw(name));
      pointers.slice(known).forEach(({ target }) => drawContainer(target));
    }
  };
  [...pointers.map(({ target }) => target), ...inHand, ...mustShow].forEach(drawContainer);

  const leftOut = [...found.keys()].filter((name) => !boxes.has(name));
  const [scopesLeft, containersLeft] = [leftOut.filter(isScope).length, leftOut.filter((name) => !isScope(name)).length];
  view.classList.toggle("with-data", right.length > 0);
  view.replaceChildren(
    element("div", "", ...left, more("scopes", scopesLeft, "scopes", true)),
    element("div", "", ...right, more("containers", containersLeft, "arrays and objects", right.length >= limit("containers"))),
  );
  const parents = scopes.filter((it) => it !== PREDEFINED).map((it) => [it, recording.scopes[it].parent ?? PREDEFINED].map(scopeName));
  drawArrows(view, boxes, parents, pointers);
}

const isOpen = (/** @type {string} */ name) => state.unfolded.includes(name);
const limit = (/** @type {string} */ column) => MAX_BOXES[Number(isOpen(column))];

/** @type {(name: string, label: string) => HTMLElement} */
function toggle(name, label) {
  const unfolded = isOpen(name) ? state.unfolded.filter((it) => it !== name) : [...state.unfolded, name];
  return button(label, () => update({ unfolded }), "more");
}

/** @type {(column: string, count: number, what: string, canOpen: boolean) => Node | string} */
function more(column, count, what, canOpen) {
  const words = `… and ${count.toLocaleString("en")} more ${what}`;
  return count === 0 ? "" : canOpen && !isOpen(column) ? toggle(column, words) : element("p", "quiet", words);
}

/**
 * What the step touches, and the way to each array or object that it changes.
 * @param {import("./replay.js").Step} step
 * @param {ReturnType<typeof reachable>} found
 */
function marksOf({ reached, hidden, changes, stores }, found) {
  /** @type {Marks} */
  const marks = new Map();
  /** @type {(name: string, key: string, className: string) => unknown} */
  const mark = (name, key, className) => marks.set(name, (marks.get(name) ?? new Map()).set(key, className));
  const shownStores = stores.slice(0, MAX_BOXES[0]);
  for (const { container } of shownStores) {
    for (let way = found.get(containerName(container)), left = MAX_WAY; way && left > 0; way = found.get(way.from), left--) {
      mark(way.from, way.key, "on-way");
    }
  }
  shownStores.forEach(({ container, key }) => mark(containerName(container), key, "reached"));
  [...changes, ...(reached ? [reached] : [])].forEach(([scope, name]) => mark(scopeName(scope), name, "reached"));
  if (hidden) {
    mark(scopeName(hidden[0]), hidden[1], "hidden");
  }
  return marks;
}

/**
 * The first few, each with the scopes around it, in the order in which they were made.
 * @param {string[]} names
 * @param {Recording} recording
 */
function chooseScopes(names, { scopes }) {
  const shown = new Set();
  for (const name of names) {
    for (let /** @type {number?} */ it = shown.size < limit("scopes") ? idOf(name) : null; it !== null; it = scopes[it].parent) {
      shown.add(it);
    }
  }
  return /** @type {number[]} */ ([...shown]).sort((a, b) => a - b);
}

/**
 * @param {string} name
 * @param {Recording} recording
 * @param {Moment} moment
 * @param {Map<string, string>} marked
 * @param {import("./arrows.js").Pointer[]} pointers gets each row that points to another box
 */
function drawBox(name, recording, moment, marked, pointers) {
  const [id, members] = [idOf(name), new Map(membersOf(name, moment))];
  const length = isScope(name) ? null : moment.container(id).length;
  const most = isScope(name) ? MAX_BINDINGS : MAX_MEMBERS;
  // A marked key that is not there is a predefined name, or a member that has just been removed.
  const keys = [...new Set([...members.keys(), ...marked.keys()])].filter((key, index) => index < most || isOpen(name) || marked.has(key));
  const rows = keys.map((key) => {
    const [value, mark] = [members.get(key), marked.get(key) ?? ""];
    const target = targetOf(value);
    const words = value === undefined ? element("em", "", isScope(name) ? "" : "removed") : element("span", "", describe(value, moment));
    const row = element("div", `binding ${mark} ${target ? "pointer" : ""}`, element("b", "", key), words);
    row.append(mark === "hidden" ? element("em", "", "hidden, not changed") : "");
    pointers.push(...(target ? [{ row, owner: name, target }] : []));
    return row;
  });

  const missing = (length ?? members.size) - keys.filter((key) => members.has(key)).length;
  const count = `… ${missing.toLocaleString("en")} more`;
  const footer = isOpen(name) ? toggle(name, missing > 0 ? `${count} are not recorded. Fold` : "Fold") : missing > 0 ? toggle(name, count) : "";
  const isCurrent = name === scopeName(moment.step.scope);
  const title = isScope(name) ? recording.scopes[id].title : describe({ container: id }, moment);
  const aside = isCurrent ? "current" : length === null ? "" : `length ${length.toLocaleString("en")}`;
  // Plain items stand side by side, as arrays are usually drawn.
  const body = element("div", length !== null && keys.every((key) => !targetOf(members.get(key))) ? "cells" : "", ...rows);
  const box = element("div", isScope(name) ? "scope" : "container", element("h3", "", element("span", "", title), element("em", "", aside)), body, footer);
  box.classList.toggle("current", isCurrent);
  box.classList.toggle("lit", [...marked.values()].includes("reached"));
  return box;
}

/** @type {(value: Value, moment: Moment) => string} */
function describe(value, { container }) {
  if (typeof value === "string" || value.container === undefined) {
    return typeof value === "string" ? value : (value.text ?? "");
  }
  return `${container(value.container).length === null ? "object" : "array"} #${value.container + 1}`;
}
