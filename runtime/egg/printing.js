// Node would print a function's name and arity, which Egg's functions do not have.

/**
 * A copy of as much of `value` as `console.log` shows, with nameless functions for its functions.
 * @param {Value} value
 * @returns {Value}
 */
function $anonymous(value) {
  if (!Array.isArray(value) && typeof value !== "function") {
    return value;
  }
  const copies = new Map();
  const root = [value];
  const pending = [{ array: root, depth: 0 }];
  for (const { array, depth } of pending) {
    array.slice(0, 100).forEach((item, index) => {
      if (Array.isArray(item) && depth < 3 && !copies.has(item)) {
        copies.set(item, item.slice());
        pending.push({ array: copies.get(item), depth: depth + 1 });
      }
      array[index] = typeof item === "function" ? () => {} : (copies.get(item) ?? item);
    });
  }
  return root[0];
}
