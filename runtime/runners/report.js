// Says how a compiled program ended, on Node and in browsers.

/**
 * @param {any} error
 * @param {string} code the program
 * @param {string} filename what stack traces call it
 * @param {number} linesBefore how many lines that file has before the program
 * @returns {import("./job.js").Thrown}
 */
function describeThrown(error, code = "", filename = "no file", linesBefore = 0) {
  const utf8 = (/** @type {unknown} */ value) => new TextEncoder().encode(String(value));
  const text = (/** @type {unknown} */ value) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(utf8(value));
  // V8 writes a frame as `at name (file:line:column)`, and other engines as `name@file:line:column`.
  const frames = [...String(error?.stack).matchAll(/^(?: +at |.*@)(.*):(\d+):(\d+)\)?$/gm)]
    .filter(([, file]) => file.endsWith(filename))
    .map(([, , line, column]) => /** @type {[number, number]} */ ([Number(line) - linesBefore, Number(column)]));
  // V8 blames an overflow on the function being entered. The call before it says more.
  if (error instanceof RangeError && /call stack/.test(error.message) && frames.length > 1) {
    frames.shift();
  }
  const lines = code.split("\n");
  const codeOffsets = frames.map(
    ([line, column]) => utf8([...lines.slice(0, line - 1), lines[line - 1]?.slice(0, column - 1)].join("\n")).length,
  );
  const places = Number.isInteger(error?.place) ? [error.place] : [];
  const miscount = typeof error?.$miscount === "string" ? JSON.parse(error.$miscount) : null;
  return { miscount, class: text(error?.name ?? "Error"), message: text(error?.message ?? (error && !error.toString ? {} : error)), causes: causesOf(error).map(text), places, codeOffsets, frames };
}

/**
 * What led to an error, nearest first. `fetch` tells only there what went wrong, and Node gathers the
 * failures of a host's several addresses in the `errors` of one with no message.
 * @param {any} error
 */
function causesOf(error) {
  const MOST = 8;
  const found = new Set([error]);
  for (const effect of found) {
    const causes = [effect?.cause, ...(Array.isArray(effect?.errors) ? effect.errors : [])];
    causes.forEach((cause) => cause !== undefined && found.size <= MOST && found.add(cause));
  }
  const describe = (/** @type {any} */ cause) => {
    try {
      return cause?.toString === Object.prototype.toString || !cause?.toString ? JSON.stringify(cause) : String(cause);
    } catch {
      return "an object";
    }
  };
  return [...found].slice(1).map(describe);
}

/**
 * @param {import("./job.js").Ending} ending
 * @returns {import("./job.js").Report}
 */
function describeEnd(ending, milliseconds = 0, metUnspecified = false) {
  const elapsed = { secs: Math.floor(milliseconds / 1e3), nanos: Math.floor((milliseconds % 1e3) * 1e6) };
  return { Ended: { ending, elapsed, remarks: { metUnspecified, isUnlikeNode: isUnlikeNode() } } };
}

/** Told by how the engine words an error. */
function isUnlikeNode() {
  try {
    return Array.of()[0].length;
  } catch (error) {
    return !String(error).includes("Cannot read properties");
  }
}

module.exports = { describeEnd, describeThrown };
