// Small helpers for the page. Text only ever reaches it as text nodes.

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`the page has no #${id}`);
  }
  return found;
}

/**
 * @param {keyof HTMLElementTagNameMap} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string | (Node | string)[]} label
 * @param {() => unknown} action
 */
export function button(label, action, className = "") {
  const made = element("button", className, ...[label].flat());
  made.setAttribute("type", "button");
  made.addEventListener("click", action);
  return made;
}

/**
 * @param {string} id
 * @param {() => unknown} action
 */
export function onClick(id, action) {
  byId(id, HTMLElement).addEventListener("click", action);
}

/**
 * The compiler's messages have their code in backticks.
 * @param {string} text
 */
export function withCode(text) {
  return text.split(/`([^`]+)`/).map((piece, at) => (at % 2 ? element("code", "", piece) : piece));
}

/**
 * An element of SVG.
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, String(value)));
  made.append(...children);
  return made;
}

/**
 * Scrolls `view` if `part` is out of sight. Unlike `scrollIntoView`, it leaves the page where it is.
 * @param {Element | Range | null} part
 * @param {Element?} view
 */
export function reveal(part, view) {
  const [inner, outer] = [part?.getClientRects()[0], view?.getBoundingClientRect()];
  if (inner && outer && (inner.top < outer.top || inner.bottom > outer.bottom)) {
    view?.scrollBy({ top: inner.top - outer.top - outer.height / 3 });
  }
  if (inner && outer && (inner.left < outer.left || inner.left + 40 > outer.right)) {
    view?.scrollBy({ left: inner.left - outer.left - outer.width / 3 });
  }
}

/**
 * Scrolls `view` up or down, no further than it takes to show `part`, or its top if it is too tall.
 * What was in sight therefore stays there, if there is room for both.
 * @param {Element} part
 * @param {Element} view
 */
export function nudge(part, view) {
  const [inner, outer, margin] = [part.getBoundingClientRect(), view.getBoundingClientRect(), 6];
  view.scrollBy({ top: Math.min(inner.top - margin - outer.top, Math.max(0, inner.bottom + margin - outer.bottom)) });
}

/**
 * On a phone the panels are under each other, and the page scrolls.
 * @param {Element?} panel
 */
export function bringIntoView(panel) {
  panel?.scrollIntoView({ block: "nearest" });
}
