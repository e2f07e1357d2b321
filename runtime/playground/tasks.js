// Whatever takes time: each task belongs to one edition of the program, says that it is at work, and
// can be stopped.

import { button, element } from "./dom.js";
import { ask } from "./server.js";
import { answerOf, state, update, view } from "./state.js";

/**
 * @typedef {import("./server.js").Answer} Answer
 * @typedef {import("./state.js").TaskName} TaskName
 */

const TYPING_PAUSE_MS = 150;
const SLOW_MS = 400;

/** @type {Record<TaskName, string>} */
const AT_WORK = { run: "Running…", verify: "Verifying…", steps: "Recording…", format: "Formatting…", explain: "Compiling…", compile: "Compiling…" };
const NAMES = /** @type {TaskName[]} */ (Object.keys(AT_WORK));

/** @type {ReturnType<typeof setTimeout> | undefined} */
let pause;

/**
 * Drops all that was about the last edition.
 * @param {Partial<import("./state.js").Edition>} changes
 */
export function newEdition(changes, isTyping = false) {
  Object.values(state.tasks).forEach(({ stopper }) => stopper.abort());
  const edition = { ...state.edition, ...changes };
  update({ edition, isTyping, tasks: {}, printed: [], notice: "", pointedAt: null, step: { index: 0 }, unfolded: [] });
  clearTimeout(pause);
  pause = setTimeout(() => update({ isTyping: false }), TYPING_PAUSE_MS);
}

/**
 * @param {TaskName} name
 * @param {(signal: AbortSignal) => Promise<Answer>} work
 */
export function startTask(name, work) {
  state.tasks[name]?.stopper.abort();
  const stopper = new AbortController();
  /** @param {Partial<import("./state.js").Task>} changes */
  const note = (changes) => stopper.signal.aborted || update({ tasks: { ...state.tasks, [name]: { ...state.tasks[name], ...changes } } });
  const slow = setTimeout(note, SLOW_MS, { isSlow: true });
  const done = work(stopper.signal).then((answer) => {
    clearTimeout(slow);
    note({ answer });
    if (!stopper.signal.aborted && !answer.trouble && !answer.refusal) {
      retryFailed();
    }
    return stopper.signal.aborted ? null : answer;
  });
  dropNoticeOf(NAMES);
  note({ stopper, done, answer: null, isSlow: false });
  return done;
}

/**
 * Once one task has its answer, the trouble of the others may be over. Those that would act, by running
 * or editing the program, are only forgotten. What the user has stopped stays so.
 */
function retryFailed() {
  const failed = NAMES.filter((name) => answerOf(name)?.trouble && !state.tasks[name]?.stopper.signal.aborted);
  const tasks = { ...state.tasks };
  dropNoticeOf(failed);
  failed.forEach((name) => delete tasks[name]);
  // The view below asks for whatever else is missing and on show.
  update({ tasks });
  if (failed.includes("verify")) {
    request("verify");
  }
}

/**
 * Word of earlier trouble would seem to be about the work that follows it.
 * @param {TaskName[]} names
 */
function dropNoticeOf(names) {
  if (names.some((name) => answerOf(name)?.trouble === state.notice)) {
    update({ notice: "" });
  }
}

/** @param {Exclude<TaskName, "run">} action */
export function request(action) {
  const { edition } = state;
  const refusal =
    edition.source.trim() === "" ? "There is no program yet." : action === "steps" && edition.language !== "egg" && "Only Egg can be stepped through.";
  return startTask(action, async (signal) => (refusal ? { refusal } : ask({ action, hints: true, ...edition }, signal)));
}

/** What the present edition compiles to. After trouble, it asks again. */
export function compilation() {
  const task = state.tasks.compile;
  return task && !task.answer?.trouble ? task.done : request("compile");
}

/** Compiling is mentioned only when it is slow, or the page would flicker at each key. */
export function workInProgress() {
  const isAtWork = (/** @type {TaskName} */ name) => state.tasks[name]?.answer === null && (name !== "compile" || state.tasks[name].isSlow);
  // A run starts by waiting for its code.
  const name = isAtWork("run") && !answerOf("compile") ? "compile" : NAMES.find(isAtWork);
  return state.loading ? `Loading ${state.loading.what}…` : name ? AT_WORK[name] : "";
}

export function stopWork() {
  if (!workInProgress()) {
    return;
  }
  const trouble = state.loading ? `Loading ${state.loading.what} was stopped.` : "Stopped.";
  state.loading?.stopper.abort();
  const tasks = { ...state.tasks };
  for (const name of NAMES) {
    const task = tasks[name];
    if (task && !task.answer) {
      task.stopper.abort();
      tasks[name] = { ...task, answer: { trouble } };
    }
  }
  update({ tasks, notice: trouble });
}

/** @param {Answer} answer one that lacks what was asked for */
export const whyNot = ({ trouble, refusal }) => trouble ?? refusal ?? "The program does not compile.";

/**
 * What a tab shows in place of a task's result.
 * @param {Exclude<TaskName, "run">} name
 */
export function excuse(name) {
  const answer = answerOf(name);
  const again = () => {
    update({ notice: "" });
    compilation();
    return name === "compile" || request(name);
  };
  return element("p", "excuse", answer ? whyNot(answer) : AT_WORK[name], answer?.trouble ? button("Try again", again) : "");
}

// The passes and the steps are many times the size of the program, so they are asked for only when on show.
view(
  () => [state.opened, state.tasks, state.isTyping, state.resultTab],
  (opened, tasks, isTyping, tab) => {
    const wanted = /** @type {const} */ (["compile", tab === "passes" && "explain", tab === "steps" && "steps"]);
    wanted.forEach((name) => name && opened > 0 && !isTyping && !tasks[name] && request(name));
  },
);
