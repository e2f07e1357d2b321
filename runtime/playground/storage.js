// The user's programs in `localStorage`. Each has a key of its own, so tabs that work on different
// programs never write to the same one.

/** @typedef {import("./server.js").Program & { id: string, savedAt: number, isDeleted?: boolean }} Entry */

const VERSION = 2;
const PREFIX = "eggc-program:";
/** Version 1 had this one key, with `{ program: { name, language, source } }`. */
const FIRST_VERSION_KEY = "eggc-playground";

/** @type {Map<string, Entry>} what the browser has refused to store, which lasts as long as this tab */
const unsaved = new Map();
/** @type {unknown} */
let lastError = null;

/** @param {string} id */
export function read(id) {
  const stored = parsed(PREFIX + id);
  /** @type {Entry?} */
  const entry = stored?.version === VERSION && hasTexts(stored, "name", "language", "source", "input") ? { ...stored, id } : null;
  return unsaved.get(id) ?? entry;
}

/** The latest first. */
export function list() {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  const ids = keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
  return [...new Set([...ids, ...unsaved.keys()])].flatMap((id) => read(id) ?? []).sort((a, b) => b.savedAt - a.savedAt);
}

/** @param {Entry} entry */
export function write(entry) {
  unsaved.set(entry.id, entry);
  flush();
}

/**
 * Gives the program an entry, and a name that no other has.
 * @param {import("./server.js").Program} program
 */
export function add({ name, language, source, input }) {
  const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
  const entry = { id, name: freeName(name), language, source, input, savedAt: Date.now() };
  write(entry);
  return entry;
}

/** @param {string} id */
export function erase(id) {
  unsaved.delete(id);
  attempt(() => localStorage.removeItem(PREFIX + id));
  flush();
}

/**
 * `hens.egg`, or else `hens (2).egg` and so on.
 * @param {string} wanted
 * @param {string} [ownId]
 */
export function freeName(wanted, ownId) {
  const taken = new Set(list().flatMap(({ id, name, isDeleted }) => (id === ownId || isDeleted ? [] : name)));
  let name = wanted;
  for (let number = 2; taken.has(name); number++) {
    name = wanted.replace(/( \(\d+\))?(?=(\.\w+)?$)/, ` (${number})`);
  }
  return name;
}

/** The old key goes only once its program is safe under a new one. */
export function adoptFirstVersion() {
  const program = parsed(FIRST_VERSION_KEY)?.program;
  if (hasTexts(program, "name", "language", "source") && isSaved(add({ ...program, input: "" }).id)) {
    attempt(() => localStorage.removeItem(FIRST_VERSION_KEY));
  }
}

/** @param {string} id */
export const isSaved = (id) => !unsaved.has(id);

export const hasUnsaved = () => unsaved.size > 0;

export function trouble() {
  const isOff = attempt(() => localStorage.length) === null;
  if (!isOff && !hasUnsaved()) {
    return "";
  }
  const isFull = !isOff && lastError instanceof Error && lastError.name === "QuotaExceededError";
  return isFull
    ? "The browser's storage is full, so your changes are not saved. Under Programs, download them, or delete others for good."
    : "The browser's storage is off, so nothing is saved once this tab is closed. Under Programs, you can download your work.";
}

/** Room may have come free since an earlier one was refused. */
function flush() {
  for (const { id, ...fields } of unsaved.values()) {
    attempt(() => {
      localStorage.setItem(PREFIX + id, JSON.stringify({ ...fields, version: VERSION }));
      unsaved.delete(id);
    });
  }
}

/** @param {string} key */
const parsed = (key) => attempt(() => JSON.parse(localStorage.getItem(key) ?? "null"));

/** @type {(object: any, ...keys: string[]) => boolean} */
const hasTexts = (object, ...keys) => keys.every((key) => typeof object?.[key] === "string");

/**
 * Where storage is off, even to name `localStorage` is an error.
 * @template T
 * @param {() => T} action
 */
function attempt(action) {
  try {
    return action();
  } catch (error) {
    lastError = error;
    return null;
  }
}
