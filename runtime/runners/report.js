// Says how a compiled program ended, in the shapes of src/world/report.rs, on Node and in browsers.

/**
 * @param {any} error
 * @param {string} code the program
 * @param {string} filename what stack traces call it
 */
function describeThrown(error, code, filename) {
  const utf8 = (/** @type {unknown} */ value) => new TextEncoder().encode(String(value));
  const text = (/** @type {unknown} */ value) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(utf8(value));
  const lines = code.split("\n");
  const frames = [...String(error?.stack).matchAll(/^(?: +at |.*@)(.*):(\d+):(\d+)\)?$/gm)];
  const codeOffsets = frames
    .filter(([, file]) => file.endsWith(filename))
    .map(([, , line, column]) => {
      const before = lines.slice(0, Number(line));
      return utf8([...before.slice(0, -1), before.at(-1)?.slice(0, Number(column) - 1)].join("\n")).length;
    });
  // V8 blames an overflow on the function being entered. The call before it says more.
  if (error instanceof RangeError && /call stack/.test(error.message) && codeOffsets.length > 1) {
    codeOffsets.shift();
  }
  const places = Number.isInteger(error?.place) ? [error.place] : [];
  return { class: text(error?.name ?? "Error"), message: text(error?.message ?? error), places, codeOffsets };
}

/**
 * A `Report` of a run that ended by itself.
 * @param {object} ending
 * @param {number} milliseconds
 * @param {boolean} metUnspecified
 */
function describeEnd(ending, milliseconds, metUnspecified) {
  const elapsed = { secs: Math.floor(milliseconds / 1e3), nanos: Math.floor((milliseconds % 1e3) * 1e6) };
  return { Ended: { ending, elapsed, remarks: { metUnspecified } } };
}

module.exports = { describeEnd, describeThrown };
