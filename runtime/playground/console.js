// The lower panel, with the output, the verification and the list of built-ins; and the status line.

import { byId, element, withCode } from "./dom.js";
import { answerOf, state, view } from "./state.js";
import { excuse, workInProgress } from "./tasks.js";

const output = byId("output", HTMLElement);
const comparison = byId("comparison", HTMLElement);

view(
  () => [workInProgress(), state.notice],
  (work, notice) => {
    byId("status", HTMLElement).textContent = `${work} ${notice}`.trim();
    byId("stop", HTMLButtonElement).disabled = !work;
  },
);

/** @type {{ printed: import("./state.js").Printed[]?, count: number }} so that only what is new is added */
let drawn = { printed: null, count: 0 };

view(
  () => [state.printed, state.printed.length, "run" in state.tasks, answerOf("run")],
  (printed, count, wasRun, answer) => {
    if (drawn.printed !== printed) {
      output.replaceChildren();
      drawn = { printed, count: 0 };
    }
    output.append(...printed.slice(drawn.count).map(({ text, className }) => (className ? element("span", className, text) : text)));
    drawn.count = count;
    output.dataset.empty = !wasRun ? "Press Run, or Ctrl+Enter." : answer ? (answer.trouble ?? answer.refusal ?? "Nothing was printed.") : "Nothing has been printed yet.";
    if (answer?.failure) {
      const failure = element("div", "failure", answer.failure);
      output.append(failure);
      output.scrollTop += failure.getBoundingClientRect().top - output.getBoundingClientRect().top;
    }
  },
);

view(
  () => ["verify" in state.tasks, answerOf("verify")],
  (wasAsked, answer) => {
    const { verdict = "", remark = "", reference, compiled } = answer ?? {};
    const result = reference && compiled && [element("p", verdict, remark), column("Interpreter", reference), column("Compiled", compiled)];
    comparison.replaceChildren(...(result ?? (wasAsked ? [excuse("verify")] : [])));
    comparison.scrollTop = 0;
  },
);

view(
  () => [state.start?.vocabulary],
  (entries = []) => {
    const parts = entries.flatMap(([usage, meaning, topic], index) => [
      topic === entries[index - 1]?.[2] ? "" : element("h2", "", topic),
      element("code", "usage", usage),
      element("span", "", ...withCode(meaning)),
    ]);
    byId("vocabulary", HTMLElement).replaceChildren(...parts);
  },
);

/**
 * @param {string} title
 * @param {import("./server.js").Transcript} transcript
 */
function column(title, { output: text, isCut, ending, failed, milliseconds }) {
  const time = milliseconds === null ? "" : ` · ${milliseconds.toFixed(1)} ms`;
  const gap = isCut ? "\n…\n" : text === "" || text.endsWith("\n") ? "" : "\n";
  const body = element("pre", "", text, gap, element("span", failed ? "failure" : "quiet", ending));
  return element("div", "", element("h2", "", title + time), body);
}
