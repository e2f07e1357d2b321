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
