// The Steps tab, which moves through a recorded run of the interpreter.

import { byId, element, reveal } from "./dom.js";
import { originOf, readLinks } from "./links.js";
import { COLOURED_LENGTH, Pane } from "./pane.js";
import { MOVES, stateAt } from "./replay.js";
import { drawScopes } from "./scopes.js";
import { tokens } from "./tokens.js";

const KEYS = { ArrowLeft: "back", ArrowRight: "forward", ArrowDown: "over", ArrowUp: "out", c: "change" };
const CALLS_SHOWN = 8;

const slider = byId("step-slider", HTMLInputElement);
const sentence = byId("step-sentence", HTMLElement);
const picture = byId("scopes", HTMLElement);
const output = byId("step-output", HTMLElement);
const codePane = new Pane(byId("step-code", HTMLElement));

export class Stepper {
  view = byId("steps", HTMLElement);
  index = 0;
  /** @type {import("./replay.js").Recording?} */
  #recording = null;
  /** @type {import("./links.js").Link[]} */
  #links = [];

  /** @param {Pane} sourcePane */
  constructor(sourcePane) {
    this.sourcePane = sourcePane;
    for (const name of Object.keys(MOVES)) {
      byId(`step-${name}`, HTMLElement).addEventListener("click", () => this.#move(name));
    }
    slider.addEventListener("input", () => this.show(slider.valueAsNumber - 1));
    this.view.addEventListener("keydown", (event) => {
      const name = KEYS[/** @type {keyof typeof KEYS} */ (event.key)];
      if (name && !event.ctrlKey && !event.metaKey && !event.altKey) {
        event.preventDefault();
        this.#move(name);
      }
    });
    addEventListener("resize", () => this.show());
  }

  /**
   * @param {import("./server.js").Answer} answer
   * @param {string} source
   */
  load({ recording, code = "", map = "", trouble }, source) {
    this.#recording = recording ?? null;
    this.view.classList.toggle("empty", !recording);
    if (!recording) {
      sentence.replaceChildren(trouble ?? "The program does not compile.");
      return;
    }
    this.#links = readLinks(map, code, source);
    codePane.show(code, [...tokens(code.slice(0, COLOURED_LENGTH), "javascript"), ...this.#links]);
    slider.max = String(recording.steps.length);
    this.show();
  }

  /** For when the program has changed. */
  forget() {
    [this.#recording, this.index] = [null, 0];
  }

  show(index = this.index) {
    const recording = this.#recording;
    if (!recording || this.view.hidden) {
      this.sourcePane.light(() => false, "stepped");
      return;
    }
    const { steps, scopes, cut } = recording;
    this.index = Math.max(0, Math.min(index, steps.length - 1));
    const state = stateAt(recording, this.index);
    const { step, calls } = state;
    const isLast = this.index === steps.length - 1;

    const count = `${(this.index + 1).toLocaleString("en")} of ${cut ? "the first " : ""}${steps.length.toLocaleString("en")}`;
    [slider.value, slider.ariaValueText, byId("step-count", HTMLElement).textContent] = [String(this.index + 1), count, count];
    Object.keys(MOVES).forEach((name) => (byId(`step-${name}`, HTMLElement).ariaDisabled = String(name === "back" ? this.index === 0 : isLast)));
    const pieces = step.sentence.map((piece, at) => (at % 2 && piece ? element("code", "", piece) : piece));
    const ending = cut ?? (step.kind === "failure" ? "" : "That is the end of the program.");
    sentence.replaceChildren(...pieces, isLast ? element("span", "quiet", ` ${ending}`) : "");
    sentence.className = step.kind === "failure" ? "failure" : step.hidden ? "trap" : "";

    drawScopes(picture, recording, state);
    reveal(picture.querySelector(".lit .reached") ?? picture.querySelector(".current h3"), picture.parentElement);
    const titles = calls.slice(-CALLS_SHOWN).reverse().map((scope) => element("li", "", scopes[scope].title));
    const more = calls.length > CALLS_SHOWN ? [element("li", "quiet", `… ${calls.length - CALLS_SHOWN} more`)] : [];
    byId("step-calls", HTMLElement).replaceChildren(...titles, ...more);
    output.textContent = state.output;
    output.scrollTop = output.scrollHeight;

    const isInside = (offset = -1) => step.start <= offset && offset < step.end;
    this.sourcePane.light(isInside, "stepped");
    this.sourcePane.reveal("stepped");
    codePane.light((offset) => isInside(originOf(this.#links, offset)));
    codePane.reveal();
  }

  /** @param {string} name */
  #move(name) {
    if (this.#recording) {
      this.show(MOVES[name](this.#recording.steps, this.index));
    }
  }
}
