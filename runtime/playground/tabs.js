// The two rows of tabs. Each names the part of the state that says which of its tabs is chosen.

import { byId } from "./dom.js";
import { state, update, view } from "./state.js";

for (const key of /** @type {const} */ (["resultTab", "consoleTab"])) {
  const tabs = [...byId(key, HTMLElement).querySelectorAll("button")];
  const panels = tabs.map((tab) => byId(tab.getAttribute("aria-controls") ?? "", HTMLElement));
  const choose = (/** @type {number} */ index) => panels[index] && (tabs[index].focus(), update({ [key]: panels[index].id }));
  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => choose(index));
    // On the Steps tab, the arrows move through the steps.
    tab.addEventListener("keydown", (event) => {
      const next = { ArrowLeft: index - 1, ArrowRight: index + 1 }[event.key];
      if (next !== undefined && state[key] !== "steps") {
        event.stopPropagation();
        choose(next);
      }
    });
  });
  view(
    () => [state[key]],
    (chosen) =>
      panels.forEach((panel, index) => {
        panel.hidden = panel.id !== chosen;
        tabs[index].ariaSelected = String(panel.id === chosen);
      }),
  );
}
