// Moving through a recorded run. src/egg/tools/steps/ makes the recording.

/**
 * @typedef {{ text: string, closures: number[] }} Value with the scopes that its functions have closed over
 * @typedef {[scope: number, name: string]} Binding
 *
 * @typedef {object} Step
 * @property {"begin" | "call" | "end" | "failure"} kind
 * @property {number} start
 * @property {number} end
 * @property {number} depth how many expressions are in progress around this one
 * @property {string[]} sentence prose and code in turn
 * @property {number} scope the current one
 * @property {number} calls how many are in progress
 * @property {number[]} closures those of the value that it gives
 * @property {Binding?} reached what it looks up, defines or sets
 * @property {Binding?} hidden what its `define` hides
 * @property {[scope: number, name: string, value: Value][]} changes
 * @property {string} output what it prints
 *
 * @typedef {{ steps: Step[], scopes: { title: string, parent: number? }[], cut: string? }} Recording
 * @typedef {ReturnType<typeof stateAt>} State
 */

/**
 * What all steps up to `index` add up to.
 * @param {Recording} recording
 * @param {number} index
 */
export function stateAt({ steps, scopes }, index) {
  /** @type {Map<string, Value>[]} */
  const bindings = scopes.map(() => new Map());
  /** The scopes of the calls in progress, and by depth those of the functions that are operands. */
  const [calls, operands] = [/** @type {number[]} */ ([]), /** @type {number[][]} */ ([])];
  let output = "";
  for (const step of steps.slice(0, index + 1)) {
    step.changes.forEach(([scope, name, value]) => bindings[scope].set(name, value));
    output += step.output;
    calls.length = step.calls;
    if (step.kind === "call") {
      calls[step.calls - 1] = step.scope;
    }
    operands.length = step.depth + 1;
    (operands[step.depth] ??= []).push(...step.closures);
  }
  return { step: steps[index], bindings, calls, held: operands.flat(), output };
}

/** @type {(steps: Step[], index: number, isWanted: (step: Step) => unknown) => number} */
function next(steps, index, isWanted) {
  const found = steps.findIndex((step, at) => at > index && isWanted(step));
  return found < 0 ? steps.length - 1 : found;
}

/**
 * Each gives the step to go to.
 * @type {Record<string, (steps: Step[], index: number) => number>}
 */
export const MOVES = {
  back: (_, index) => index - 1,
  forward: (_, index) => index + 1,
  over(steps, index) {
    // Between expressions, it is the next one that is stepped over.
    const from = steps[index].kind === "begin" ? index : Math.min(index + 1, steps.length - 1);
    return steps[from].kind === "end" ? from : next(steps, from, ({ depth }) => depth <= steps[from].depth - Number(steps[from].kind === "call"));
  },
  out(steps, index) {
    const { calls, depth } = steps[index];
    return next(steps, index, (step) => (calls > 0 ? step.calls < calls || (step.kind === "call" && step.calls === calls) : step.depth < depth));
  },
  change: (steps, index) => next(steps, index, ({ changes, output }) => changes.length > 0 || output),
};
