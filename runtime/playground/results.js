// The tabs that show what the compiler made: the JavaScript, the syntax tree and the passes.

import { byId, element, onClick } from "./dom.js";
import { download } from "./files.js";
import { linksOf } from "./links.js";
import { COLOURED_LENGTH, Pane } from "./pane.js";
import { answerOf, state, update, view } from "./state.js";
import { compilation, excuse, newEdition, whyNot } from "./tasks.js";
import { asStretches, tokens } from "./tokens.js";
import { drawTree } from "./tree.js";

const optimize = byId("optimize", HTMLInputElement);
const passesView = byId("passes", HTMLElement);
export const codePane = new Pane(byId("javascript", HTMLElement));
export const tree = { view: byId("tree", HTMLElement), boxes: /** @type {ReturnType<typeof drawTree>} */ (new Map()) };

optimize.addEventListener("change", () => newEdition({ optimize: optimize.checked }));
onClick("download", () => withCode((code) => download(state.name, ".js", code)));
onClick("copy", () =>
  withCode(async (code) => {
    const { edition } = state;
    const wasCopied = await navigator.clipboard?.writeText(code).then(() => true, () => false);
    if (!wasCopied) {
      getSelection()?.selectAllChildren(codePane.view);
    }
    if (edition === state.edition) {
      update({ notice: wasCopied ? "JavaScript copied." : "The browser lets no page copy, so the JavaScript is selected for you." });
    }
  }),
);

view(
  () => [state.edition.optimize, state.resultTab],
  (isOn, tab) => {
    optimize.checked = isOn;
    byId("result", HTMLElement).dataset.tab = tab;
  },
);

showResult("compile", [codePane.view, tree.view], (answer) => {
  const { code, tokens = [], nodes = [] } = answer;
  if (code !== undefined) {
    codePane.show(code, [...asStretches(tokens), ...linksOf(answer, state.edition.source)]);
    tree.boxes = drawTree(tree.view, nodes);
  }
  return code !== undefined;
});

showResult("explain", [passesView], ({ stages = [], tokens: ofCode = [] }) => {
  const sections = stages.map(({ name, summary, text }) => {
    const code = element("pre", "");
    new Pane(code).show(text, name === "javascript" ? asStretches(ofCode) : tokens(text.slice(0, COLOURED_LENGTH), "egg"));
    return element("article", "", element("h2", "", name), element("p", "quiet", summary), code);
  });
  passesView.replaceChildren(...sections);
  return stages.length > 0;
});

/**
 * For the moment between an edit and its answer, the last result is dimmed, so that typing does not flicker.
 * @param {"compile" | "explain"} name
 * @param {HTMLElement[]} panels
 * @param {(answer: import("./server.js").Answer) => boolean} draw says whether there was a result
 */
function showResult(name, panels, draw) {
  /** @type {number?} which program's result is on show */
  let drawnFor = null;
  view(
    () => [answerOf(name), state.tasks[name]?.isSlow, state.opened, state.resultTab],
    (answer, isSlow, opened) => {
      const isStale = !answer && !isSlow && drawnFor === opened && panels.some((panel) => !panel.hidden);
      panels.forEach((panel) => panel.classList.toggle("stale", isStale));
      if (!isStale) {
        drawnFor = answer && draw(answer) ? opened : null;
        panels.forEach((panel) => drawnFor === null && panel.replaceChildren(excuse(name)));
      }
    },
  );
}

/** @param {(code: string) => unknown} use */
async function withCode(use) {
  const answer = await compilation();
  if (answer?.code !== undefined) {
    use(answer.code);
  } else if (answer) {
    update({ notice: whyNot(answer) });
  }
}
