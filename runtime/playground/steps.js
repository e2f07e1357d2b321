// The Steps tab, which moves through a recorded run of the interpreter.

import { byId, element, nudge, onClick } from "./dom.js";
import { editor } from "./editor.js";
import { isInside, linkAt, linksOf, nodeAt } from "./links.js";
import { Pane } from "./pane.js";
import { drawPicture } from "./picture.js";
import { MOVES, indexOf, momentAt, nextEvaluation } from "./replay.js";
import { sourcePane } from "./source.js";
import { answerOf, state, update, view } from "./state.js";
import { excuse } from "./tasks.js";
import { asStretches } from "./tokens.js";

/** @type {Record<string, string>} */
const KEYS = { arrowleft: "back", arrowright: "forward", arrowdown: "over", arrowup: "out", c: "change" };
const CALLS_SHOWN = 8;

const panel = byId("steps", HTMLElement);
const slider = byId("step-slider", HTMLInputElement);
const sentence = byId("step-sentence", HTMLElement);
const picture = byId("scopes", HTMLElement);
const output = byId("step-output", HTMLElement);
const codePane = new Pane(byId("step-code", HTMLElement));

const recordingOnShow = () => (state.resultTab === "steps" ? answerOf("steps")?.recording : undefined);
const goTo = (/** @type {number} */ index, notice = "") => update({ step: { index }, notice });

/** From 0, if the tab is on show. */
export function stepOnShow() {
  const recording = recordingOnShow();
  return recording ? indexOf(recording.steps, state.step) : state.resultTab === "steps" ? state.step.index : null;
}

/** @param {string} name */
function move(name) {
  const steps = recordingOnShow()?.steps;
  if (steps?.length) {
    goTo(MOVES[name](steps, indexOf(steps, state.step)));
  }
}

Object.keys(MOVES).forEach((name) => onClick(`step-${name}`, () => move(name)));
slider.addEventListener("input", () => goTo(slider.valueAsNumber - 1));
// The arrows are drawn where the boxes are, so a new width needs new ones.
addEventListener("resize", () => update({ unfolded: [...state.unfolded] }));

addEventListener("keydown", (event) => {
  const name = KEYS[event.key?.toLowerCase()];
  const hasOwnKeys = event.target instanceof Element && event.target.closest("textarea, select, dialog, #console");
  if (name && recordingOnShow() && !hasOwnKeys && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    move(name);
  }
});

// A click in the source both goes to a step and starts to edit, so the page says who has the keys.
["focus", "blur"].forEach((type) => editor.addEventListener(type, () => update({ isInEditor: type === "focus" })));
editor.addEventListener("keydown", ({ key, isComposing }) => key === "Escape" && !isComposing && state.resultTab === "steps" && panel.focus({ preventScroll: true }));
view(
  () => [state.isInEditor && state.resultTab === "steps" && state.edition.language === "egg"],
  (isEditing) => byId("keys", HTMLElement).replaceChildren(isEditing ? element("span", "", "Keys now edit. Escape hands them back to Steps.") : ""),
);

editor.addEventListener("click", (event) => {
  const [steps, nodes = [], offset = -1] = [recordingOnShow()?.steps, answerOf("steps")?.nodes, sourcePane.offsetAt(event)];
  if (!steps || editor.selectionStart !== editor.selectionEnd || !state.edition.source[offset]?.trim()) {
    return;
  }
  const clicked = nodeAt(nodes, offset);
  for (let node = clicked; node; node = nodes[node.parent ?? -1]) {
    const index = nextEvaluation(steps, indexOf(steps, state.step), node);
    if (index >= 0) {
      return goTo(index, node === clicked ? "" : "No step evaluates that, so this is the expression around it.");
    }
  }
});

view(
  () => [answerOf("steps")],
  (answer) => codePane.show(answer?.code ?? "", [...asStretches(answer?.tokens ?? []), ...linksOf(answer, state.edition.source)]),
);

view(
  () => [recordingOnShow(), answerOf("steps"), state.step, state.unfolded],
  (recording, answer, position) => {
    panel.classList.toggle("empty", !recording?.steps.length);
    if (!recording?.steps.length) {
      [picture, output, byId("step-calls", HTMLElement), byId("step-count", HTMLElement)].forEach((part) => part.replaceChildren());
      sentence.className = "";
      return sentence.replaceChildren(recording?.cut ?? excuse("steps"));
    }
    const index = indexOf(recording.steps, position);
    const moment = momentAt(recording, index);
    drawControls(recording, index);
    drawPicture(picture, recording, moment);
    const titles = moment.calls.slice(-CALLS_SHOWN).reverse().map((scope) => element("li", "", recording.scopes[scope].title));
    const more = moment.calls.length > CALLS_SHOWN ? element("li", "quiet", `… ${moment.calls.length - CALLS_SHOWN} more`) : "";
    byId("step-calls", HTMLElement).replaceChildren(...titles, ...(more ? [more] : []));
    output.textContent = moment.output;
    output.scrollTop = output.scrollHeight;
    const links = linksOf(answer, state.edition.source);
    codePane.light((offset) => isInside(linkAt(links, offset), moment.step));
    codePane.reveal();
  },
);

// Apart from the drawing, so that to open a box does not scroll away from it.
view(
  () => [recordingOnShow(), state.step, sourcePane.shown],
  (recording, position) => {
    const step = recording?.steps[indexOf(recording.steps, position)];
    sourcePane.light((offset) => step !== undefined && step.start <= offset && offset < step.end, "stepped");
    sourcePane.reveal("stepped");
    // Where there is no room for all, the last wins.
    for (const selector of [".current", ".scope .reached", ".container .reached"]) {
      const part = picture.querySelector(selector);
      if (part) {
        nudge(part, byId("picture", HTMLElement));
      }
    }
  },
);

/**
 * @param {import("./replay.js").Recording} recording
 * @param {number} index
 */
function drawControls({ steps, cut }, index) {
  const [step, isLast] = [steps[index], index === steps.length - 1];
  const count = `${(index + 1).toLocaleString("en")} of ${cut ? "the first " : ""}${steps.length.toLocaleString("en")}`;
  [slider.max, slider.value, slider.ariaValueText, byId("step-count", HTMLElement).textContent] = [String(steps.length), String(index + 1), count, count];
  Object.keys(MOVES).forEach((name) => (byId(`step-${name}`, HTMLElement).ariaDisabled = String(name === "back" ? index === 0 : isLast)));
  const pieces = step.sentence.map((piece, at) => (at % 2 && piece ? element("code", "", piece) : piece));
  const ending = cut ?? (step.kind === "failure" ? "" : "That is the end of the program.");
  sentence.replaceChildren(...pieces, isLast ? element("span", "quiet", ` ${ending}`) : "");
  sentence.className = step.kind === "failure" ? "failure" : step.hidden ? "trap" : "";
}
