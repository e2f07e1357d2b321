// Takes the place of printing.js in a program that may meet JavaScript's values.

/**
 * `value`, or if `console.log` would show a function in it, a copy with nameless functions. A `Map`,
 * a `Set` or an instance keeps the names of JavaScript's own.
 * @param {Value} value
 * @returns {Value}
 */
function $anonymous(value) {
  const copies = new Map();
  let hasFunction = false;
  /** @type {(item: Value, holder: Value, depth: number) => Value} */
  const shown = (item, holder, depth) => {
    if (typeof item === "function" && (Array.isArray(holder) || $isPlain(holder) || "arity" in item || /^\$/.test(item.name))) {
      hasFunction = true;
      return () => {};
    }
    const copy = depth < 3 && !copies.has(item) && $startCopy(item);
    return (copy ? copies.set(item, { copy, depth: depth + 1 }) : copies).get(item)?.copy ?? item;
  };
  const root = shown(value, [], 0);
  for (const [holder, { copy, depth }] of copies) {
    const start = Array.isArray(holder) && holder.length > 100 ? holder.slice(0, 100) : holder;
    for (const key of [...Object.getOwnPropertyNames(start), ...Object.getOwnPropertySymbols(start)]) {
      const member = Object.getOwnPropertyDescriptor(holder, key) ?? {};
      Object.defineProperty(copy, key, "value" in member ? { ...member, value: shown(member.value, holder, depth) } : member);
    }
    for (const entry of copy instanceof Map || copy instanceof Set ? holder.entries() : []) {
      const [key, item] = entry.map((/** @type {Value} */ it) => shown(it, holder, depth));
      void (copy instanceof Map ? copy.set(key, item) : copy.add(item));
    }
  }
  return hasFunction ? root : value;
}

/**
 * Nothing for a value that cannot be copied, such as a promise, or one that shows itself its own way.
 * @param {Value} value
 */
function $startCopy(value) {
  if (Array.isArray(value)) {
    return value.slice();
  }
  if (typeof value !== "object" || value === null) {
    return null;
  }
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Map.prototype || prototype === Set.prototype) {
    return new prototype.constructor();
  }
  const hasOwnLook = Symbol.toStringTag in value || Symbol.for("nodejs.util.inspect.custom") in value;
  const isData = !prototype || $isPlain(value) || prototype.toString === Object.prototype.toString;
  return isData && !hasOwnLook ? Object.create(prototype) : null;
}
