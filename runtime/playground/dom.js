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

/** @param {Element} chosen */
export function selectTab(chosen) {
  for (const tab of chosen.parentElement?.children ?? []) {
    tab.setAttribute("aria-selected", String(tab === chosen));
    byId(tab.getAttribute("aria-controls") ?? "", HTMLElement).hidden = tab !== chosen;
  }
}

export function setUpTabs() {
  for (const tab of document.querySelectorAll("button")) {
    if (tab.role !== "tab") {
      continue;
    }
    tab.addEventListener("click", () => selectTab(tab));
    tab.addEventListener("keydown", ({ key }) => {
      const next = { ArrowLeft: tab.previousElementSibling, ArrowRight: tab.nextElementSibling }[key];
      if (next instanceof HTMLElement) {
        next.focus();
        selectTab(next);
      }
    });
  }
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
 * @param {Element?} part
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
