// The scopes, arrays and objects that the program can still reach at one step, as a collector would
// find them. Each is known by a name such as "scope 1" or "container 0".

/**
 * @typedef {import("./replay.js").Value} Value
 * @typedef {{ from: string, key: string }} Way the member that first led to it
 */

const TOP_LEVEL = 1;

export const scopeName = (/** @type {number} */ id) => `scope ${id}`;
export const containerName = (/** @type {number} */ id) => `container ${id}`;
export const isScope = (/** @type {string} */ name) => name.startsWith("scope");
export const idOf = (/** @type {string} */ name) => Number(name.split(" ")[1]);

/**
 * What a value points to, if anything.
 * @param {Value?} [value]
 */
export function targetOf(value) {
  const { scope, container } = typeof value === "object" ? (value ?? {}) : {};
  return scope !== undefined ? scopeName(scope) : container !== undefined ? containerName(container) : undefined;
}

/**
 * @param {string} name
 * @param {import("./replay.js").Moment} moment
 * @returns {[string, Value][]}
 */
export const membersOf = (name, { bindings, container }) => (isScope(name) ? [...bindings[idOf(name)]] : Object.entries(container(idOf(name)).members));

/**
 * The nearest first.
 * @param {import("./replay.js").Recording} recording
 * @param {import("./replay.js").Moment} moment
 */
export function reachable({ scopes }, moment) {
  const { step, calls, held } = moment;
  /** @type {Map<string, Way?>} */
  const found = new Map();
  /** @type {(name: string | undefined, way?: Way?) => unknown} */
  const reach = (name, way = null) => name && !found.has(name) && found.set(name, way);
  const rootGroups = [[step.scope, TOP_LEVEL, ...calls.toReversed()].map(scopeName), [step.value, ...held].map(targetOf)];
  // What has a name is found by that name, before it is found as a value in hand.
  for (const roots of rootGroups) {
    const known = found.size;
    roots.forEach((root) => reach(root));
    let position = 0;
    for (const from of found.keys()) {
      if (position++ >= known) {
        const parent = isScope(from) ? scopes[idOf(from)].parent : null;
        reach(parent === null ? undefined : scopeName(parent));
        membersOf(from, moment).forEach(([key, value]) => reach(targetOf(value), { from, key }));
      }
    }
  }
  return found;
}
