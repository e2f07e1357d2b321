// The Web Worker that runs one job.

import { describeEnd, describeThrown } from "../../../runtime/runners/report.js";
import { Compiler } from "../instance.js";
import { interpret } from "../jobs.js";

/** @typedef {import("../jobs.js").End} End */

/** The first writes are sent at once, so a timeout loses none. A flood of them would swamp the page. */
const SINGLE_WRITES = 1000;
const BATCH_CHARACTERS = 1 << 16;

let [unsent, writes] = ["", 0];

/** @param {End} [end] */
function flush(end) {
  postMessage({ output: new TextEncoder().encode(unsent), end });
  unsent = "";
}

/** @param {string} text */
function write(text) {
  unsent += text;
  if (++writes <= SINGLE_WRITES || unsent.length >= BATCH_CHARACTERS) {
    flush();
  }
}

/** @param {string} code */
const scriptUrl = (code) => URL.createObjectURL(new Blob([code], { type: "text/javascript" }));

/**
 * @param {import("../../../runtime/runners/node-program.js").Script} script
 * @param {import("../jobs.js").Job} job
 * @returns {End}
 */
function runScript({ code, imports, args }, job) {
  if (imports.length > 0) {
    return { died: `a browser's worker cannot import ${imports[0].specifier}` };
  }
  importScripts(scriptUrl(job.inspect));
  const lines = (job.lines ?? []).values();
  let metUnspecified = false;
  console.log = (value) => write(`${logText(value)}\n`);
  globalThis.eggcHost = {
    write,
    readLine: () => lines.next().value ?? null,
    args: () => [...args],
    noteChance: () => void (metUnspecified = true),
    readFile() {
      throw new Error("reading a file needs --allow-read");
    },
  };
  // A script's value is lost to `importScripts`, and a page's policy may forbid `eval`.
  const program = `globalThis.eggcValue =\n${code}`;
  const [url, started] = [scriptUrl(program), performance.now()];
  let ending;
  try {
    importScripts(url);
    ending = { Value: showValue(Reflect.get(globalThis, "eggcValue"), [], []) };
  } catch (error) {
    const thrown = describeThrown(error, program, url);
    ending = { Thrown: { ...thrown, codeOffsets: thrown.codeOffsets.map((at) => at - (program.length - code.length)) } };
  }
  return { reported: describeEnd(ending, performance.now() - started, metUnspecified) };
}

addEventListener("message", ({ data: { job, module } }) => {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  /** @type {import("../instance.js").Services} */
  const host = {
    now: () => performance.now(),
    write: (_, bytes) => (write(decoder.decode(bytes, { stream: true })), bytes.length),
  };
  flush(job.script ? runScript(job.script, job) : interpret(new Compiler(module), job, host));
});
