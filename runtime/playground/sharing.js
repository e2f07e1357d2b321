// Links that carry a program in their fragment, which no server ever sees.
//
// Version 1 had `language`, `source` and `step`. Version 2 says so in `v`, and adds `name`, `input` and
// `optimize=0`.

/**
 * @param {import("./server.js").Program & { optimize: boolean }} program
 * @param {number?} step from 0
 */
export function linkTo({ name, language, source, input, optimize }, step) {
  const extras = { ...(input && { input }), ...(!optimize && { optimize: "0" }), ...(step !== null && { step: String(step + 1) }) };
  return `#${new URLSearchParams({ v: "2", name, language, ...extras, source })}`;
}

/** What the address bar has. */
export function readLink() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const [source, step] = [fields.get("source"), Math.floor(Number(fields.get("step")))];
  if (source === null) {
    return null;
  }
  return {
    program: { name: fields.get("name") || "program", language: fields.get("language") ?? "egg", source, input: fields.get("input") ?? "" },
    // The source comes last and has no end mark, so a cut shows only if it falls inside an escape.
    isCut: /%[\dA-F]?$/.test(location.hash),
    optimize: fields.get("optimize") !== "0",
    step: step > 0 ? { index: step - 1, skipsReturns: !fields.has("v") } : null,
  };
}
