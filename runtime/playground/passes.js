// The tab that shows the program after each pass of the compiler.

import { element } from "./dom.js";
import { COLOURED_LENGTH, Pane } from "./pane.js";
import { tokens } from "./tokens.js";

/**
 * @param {HTMLElement} view
 * @param {import("./server.js").Stage[]} stages
 */
export function showStages(view, stages) {
  const sections = stages.map(({ name, summary, text }) => {
    const code = element("pre", "");
    const language = name === "javascript" ? name : "egg";
    new Pane(code).show(text, tokens(text.slice(0, COLOURED_LENGTH), language));
    return element("article", "", element("h2", "", name), element("p", "quiet", summary), code);
  });
  view.replaceChildren(...sections);
}
