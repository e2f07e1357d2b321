// Takes the place of printing.js in a program that may have objects of Egg's.

/**
 * A copy of as much of `value` as `console.log` shows, with nameless functions for its functions.
 * @param {Value} value
 * @returns {Value}
 */
function $anonymous(value) {
  if (Object(value) !== value) {
    return value;
  }
  const copies = new Map();
  const root = [value];
  /** @type {{ holder: Value, depth: number }[]} */
  const pending = [{ holder: root, depth: 0 }];
  for (const { holder, depth } of pending) {
    for (const [key, item] of Object.entries(Array.isArray(holder) ? holder.slice(0, 100) : holder)) {
      if (depth < 3 && !copies.has(item) && typeof item === "object") {
        copies.set(item, Array.isArray(item) ? item.slice() : { ...item });
        pending.push({ holder: copies.get(item), depth: depth + 1 });
      }
      holder[key] = typeof item === "function" ? () => {} : (copies.get(item) ?? item);
    }
  }
  return root[0];
}
