// Keeping a program: in a link, across a reload, and as a file.

/** @typedef {import("./server.js").Program} Program */

const KEY = "eggc-playground";

/**
 * @param {Program} program
 * @param {number?} step from 1
 */
export function linkTo({ language, source }, step) {
  return `${location.origin}${location.pathname}#${new URLSearchParams({ language, source, ...(step ? { step: String(step) } : {}) })}`;
}

/** From 1, or 0 if the link names none. */
export function stepInLink() {
  return Math.max(0, Math.floor(Number(new URLSearchParams(location.hash.slice(1)).get("step"))) || 0);
}

/** @returns {Program?} */
export function fromLink() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const source = fields.get("source");
  return source === null ? null : { name: "program", language: fields.get("language") ?? "egg", source };
}

/**
 * @param {Program} program
 * @param {Program?} file what the server was started with
 */
export function remember(program, file) {
  try {
    localStorage.setItem(KEY, JSON.stringify({ program, basis: file?.source }));
  } catch {
    // Storage may be full or switched off. The page works without it.
  }
}

/**
 * The last program, unless the server has since been started with another file.
 * @param {Program?} file
 * @returns {Program?}
 */
export function recall(file) {
  try {
    const { program, basis } = JSON.parse(localStorage.getItem(KEY) ?? "");
    return !file || basis === file.source ? program : null;
  } catch {
    return null;
  }
}

/**
 * @param {string} name
 * @param {string} code
 */
export function download(name, code) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  link.download = `${name.replace(/\.[^.]*$/, "")}.js`;
  link.click();
  URL.revokeObjectURL(link.href);
}
