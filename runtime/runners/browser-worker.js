// The Web Worker on which a browser runs a job, for the playground and for the npm package. The page's
// side is browser-page.js. runtime/page/inspect.js is put before this.

const { describeEnd, describeThrown } = require("./report.js");

/** @typedef {import("./job.js").Job} Job */

/** @param {(job: Job, module: any, write: (bytes: Uint8Array) => void) => unknown} [interpret] gives a report */
function awaitJob(interpret) {
  addEventListener("message", ({ data: { job, module, shown, hearsErrors, milliseconds } }) => {
    const deadline = performance.now() + milliseconds;
    let { writes, characters } = shown;
    const isHeard = () => writes >= 0 && characters >= 0 && performance.now() < deadline;

    /**
     * Each piece is sent at once. A program that went on to loop would never send a batch.
     * @param {string | Uint8Array} text
     */
    function write(text, isError = false) {
      if (isHeard() && text.length > 0) {
        const output = text.slice(0, writes > 0 ? characters : 0);
        [writes, characters] = [writes - 1, characters - text.length];
        postMessage({ output, isError, isCut: output.length < text.length });
      }
    }

    console.log = (value) => isHeard() && write(`${logText(value)}\n`);
    if (hearsErrors) {
      console.error = (text) => write(`${text}\n`, true);
    }
    postMessage({ hasStarted: true });
    const result = job.work.script ? runScript(job.work.script, job, write) : interpret?.(job, module, write);
    postMessage(performance.now() < deadline ? result : { Stopped: { Time: job.timeout } });
  });
}

/**
 * @param {import("./job.js").Script} script
 * @param {Job} job
 * @param {(text: string) => void} write
 */
function runScript({ code, imports, maxReportedCalls }, { args, input }, write) {
  if (imports.length > 0) {
    return { failure: { message: `a browser's worker cannot import ${imports[0].specifier}` } };
  }
  const lines = (input ?? "").matchAll(/([^\n]*?)\r?\n|([^\n]+)/g);
  let metUnspecified = false;
  globalThis.eggcHost = {
    write,
    readLine: () => lines.next().value?.slice(1).join("") ?? null,
    args: () => [...args],
    noteChance: () => void (metUnspecified = true),
    readFile() {
      throw new Error("a browser has no files to read");
    },
  };
  Object.assign(Error, maxReportedCalls && { stackTraceLimit: maxReportedCalls });
  // A script's value is lost to `importScripts`, and a page's policy may forbid `eval`.
  const url = URL.createObjectURL(new Blob(["globalThis.eggcValue =\n", code], { type: "text/javascript" }));
  const started = performance.now();
  let ending;
  try {
    importScripts(url);
    ending = { Value: showValue(Reflect.get(globalThis, "eggcValue"), [], []) };
  } catch (error) {
    ending = { Thrown: describeThrown(error, code, url, 1) };
  }
  return describeEnd(ending, performance.now() - started, metUnspecified);
}

module.exports = { awaitJob };
