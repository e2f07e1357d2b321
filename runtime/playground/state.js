// The one state of the page. Handlers only call `update`, and all that is on screen is drawn by a `view`.

/**
 * All that an answer can depend on. Each edit makes a new one, which starts with no tasks.
 * @typedef {{ language: string, source: string, input: string, optimize: boolean }} Edition
 *
 * @typedef {object} Task something that takes time, about the present edition
 * @property {AbortController} stopper
 * @property {Promise<import("./server.js").Answer?>} done gives `null` if the task is stopped
 * @property {import("./server.js").Answer?} answer
 * @property {boolean} isSlow
 *
 * @typedef {"compile" | "explain" | "steps" | "verify" | "run" | "format"} TaskName
 * @typedef {{ text: string, className: string }} Printed
 */

export const state = {
  /** @type {import("./server.js").Start?} */
  start: null,
  /** @type {{ what: string, stopper: AbortController }?} */
  loading: null,

  /** Counts the programs that have been opened. */
  opened: 0,
  name: "",
  /** @type {string?} the program's entry in the list, if it has one */
  id: null,
  /** @type {Edition} */
  edition: { language: "egg", source: "", input: "", optimize: true },
  isTyping: false,
  /** @type {Partial<Record<TaskName, Task>>} */
  tasks: {},
  /** @type {Printed[]} */
  printed: [],
  /** What the last action has to say. It goes with its edition. */
  notice: "",

  /** @type {import("./storage.js").Entry[]?} the list, while it is on show */
  programs: null,
  /** @type {string?} */
  renaming: null,
  storageTrouble: "",
  /** What has happened to a program. It stays until it is dismissed. */
  news: "",

  resultTab: "javascript",
  consoleTab: "output",
  /** @type {import("./server.js").SyntaxNode?} */
  pointedAt: null,
  /** @type {Element?} */
  pointedFrom: null,
  /** @type {number?} unless some text is selected */
  caret: null,
  isInEditor: false,

  /** @type {import("./replay.js").Position} */
  step: { index: 0 },
  /** @type {string[]} the boxes of the picture that are opened */
  unfolded: [],
};

/** @type {(() => void)[]} */
const views = [];
let isDue = false;

/** @param {Partial<typeof state>} changes */
export function update(changes) {
  Object.assign(state, changes);
  if (!isDue) {
    isDue = true;
    queueMicrotask(() => {
      isDue = false;
      views.forEach((draw) => draw());
    });
  }
}

/**
 * Calls `draw` with what `read` gives, whenever any of that has changed. Views are drawn in the order
 * in which they were made. Every `read` runs at each update, as for each line that a program prints, so
 * it only picks parts of the state. To search or compute is for `draw`.
 * @template {unknown[]} Parts
 * @param {() => [...Parts]} read
 * @param {NoInfer<(...parts: Parts) => void>} draw
 */
export function view(read, draw) {
  /** @type {Parts?} */
  let drawn = null;
  views.push(() => {
    const parts = read();
    if (parts.some((part, index) => !drawn || part !== drawn[index])) {
      drawn = parts;
      draw(...parts);
    }
  });
}

/** @param {TaskName} name */
export const answerOf = (name) => state.tasks[name]?.answer ?? null;
