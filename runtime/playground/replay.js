// Moving through a recorded run. src/egg/tools/steps/ makes the recording.

/**
 * Text, a function with the scope that it has closed over, or the number of an array or an object.
 * @typedef {string | { text?: string, scope?: number, container?: number }} Value
 * @typedef {[scope: number, name: string]} Binding
 * @typedef {{ container: number, key: string, value: Value?, length: number? }} Store without a value, it removes
 *
 * @typedef {object} Step
 * @property {"begin" | "call" | "end" | "return" | "failure"} kind only a callback has a "return"
 * @property {number} start
 * @property {number} end
 * @property {number} depth how many expressions are in progress around this one
 * @property {string[]} sentence prose and code in turn
 * @property {number} scope the current one
 * @property {number} calls how many are in progress
 * @property {Value?} value what it gives
 * @property {boolean} isHeld whether the expression around it keeps that value until it ends
 * @property {Binding?} reached what it looks up, defines or sets
 * @property {Binding?} hidden what its `define` hides
 * @property {[scope: number, name: string, value: Value][]} changes
 * @property {Store[]} stores
 * @property {string} output what it prints
 *
 * @typedef {object} Recording
 * @property {Step[]} steps
 * @property {{ title: string, parent: number? }[]} scopes
 * @property {{ length: number?, members: [string, Value][] }[]} containers each as it first was; an object has no length
 * @property {string?} cut
 *
 * @typedef {{ index: number, skipsReturns?: boolean }} Position links of version 1 count no "return"
 * @typedef {ReturnType<typeof momentAt>} Moment
 */

/**
 * @param {Step[]} steps
 * @param {Position} position
 */
export function indexOf(steps, { index, skipsReturns }) {
  const counted = [...steps.keys()].filter((at) => !skipsReturns || steps[at].kind !== "return");
  return counted[Math.max(0, index)] ?? steps.length - 1;
}

/**
 * What all steps up to `index` add up to.
 * @param {Recording} recording
 * @param {number} index
 */
export function momentAt({ steps, scopes, containers }, index) {
  /** @type {Map<string, Value>[]} */
  const bindings = scopes.map(() => new Map());
  /** @type {Map<number, { length: number?, members: Record<string, Value> }>} */
  const contents = new Map();
  /** An object of JavaScript's keeps its keys in the order that Egg's does. */
  const container = (/** @type {number} */ id) => {
    const { length, members } = containers[id];
    const found = contents.get(id) ?? { length, members: Object.setPrototypeOf(Object.fromEntries(members), null) };
    contents.set(id, found);
    return found;
  };
  /** The scopes of the calls in progress, and by depth the values that are held. */
  const [calls, held] = [/** @type {number[]} */ ([]), /** @type {Value[][]} */ ([])];
  let output = "";
  for (const step of steps.slice(0, index + 1)) {
    step.changes.forEach(([scope, name, value]) => bindings[scope].set(name, value));
    for (const { container: id, key, value, length } of step.stores) {
      const changed = container(id);
      changed.length = length;
      void (value === null ? delete changed.members[key] : (changed.members[key] = value));
    }
    output += step.output;
    calls.length = step.calls;
    if (step.kind === "call") {
      calls[step.calls - 1] = step.scope;
    }
    held.length = step.depth + 1;
    (held[step.depth] ??= []).push(...(step.isHeld && step.value !== null ? [step.value] : []));
  }
  return { step: steps[index], bindings, container, calls, held: held.flat(), output };
}

/** @type {(steps: Step[], index: number, isWanted: (step: Step) => unknown) => number} */
function next(steps, index, isWanted) {
  const found = steps.findIndex((step, at) => at > index && isWanted(step));
  return found < 0 ? steps.length - 1 : found;
}

/**
 * The step that gives the value of the call in progress. After a failure, it is the call of the handler.
 * @type {(steps: Step[], index: number) => number}
 */
const endOfCall = (steps, index) => next(steps, index, ({ calls, kind }) => calls - Number(kind === "call") < steps[index].calls);

/**
 * Each gives the step to go to.
 * @type {Record<string, (steps: Step[], index: number) => number>}
 */
export const MOVES = {
  back: (_, index) => index - 1,
  forward: (_, index) => index + 1,
  over(steps, index) {
    // Between expressions, it is the next one that is stepped over.
    const from = ["begin", "call"].includes(steps[index].kind) ? index : Math.min(index + 1, steps.length - 1);
    const { kind, depth } = steps[from];
    return kind === "call" ? endOfCall(steps, from) : kind === "begin" ? next(steps, from, (step) => step.depth <= depth) : from;
  },
  out: (steps, index) => (steps[index].calls > 0 ? endOfCall(steps, index) : next(steps, index, ({ depth }) => depth < steps[index].depth)),
  change: (steps, index) => next(steps, index, ({ changes, stores, output }) => changes.length > 0 || stores.length > 0 || output),
};

/**
 * The step at which an expression next starts, from the first again if need be. Otherwise -1.
 * @param {Step[]} steps
 * @param {number} index
 * @param {{ start: number, end: number }} expression
 */
export function nextEvaluation(steps, index, { start, end }) {
  const own = [...steps.keys()].filter((at) => steps[at].start === start && steps[at].end === end);
  // A word or a `fun` has only the one step.
  const beginnings = own.filter((at) => steps[at].kind === "begin");
  const firsts = beginnings.length > 0 ? beginnings : own;
  return firsts.find((at) => at > index) ?? firsts[0] ?? -1;
}
