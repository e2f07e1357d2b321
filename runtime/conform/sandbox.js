// Runs each order in a worker of its own. This page's frame has no origin, so the workers have no storage.
// runtime/playground/examiner.js gives the orders, and src/conform/runs.rs reads the results.

const MAX_OUTPUT_MIB = 1;

addEventListener("message", ({ source, data: { script, order, files, seconds }, ports: [port] }) => {
  if (source !== parent) {
    return;
  }
  const worker = new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
  const maxOutput = MAX_OUTPUT_MIB * 2 ** 20;
  let [stdout, stderr] = ["", ""];
  /** @param {object?} stopped */
  function end(stopped) {
    clearTimeout(timer);
    worker.onmessage = null;
    worker.terminate();
    // Half of a surrogate pair is not JSON to Rust.
    port.postMessage({ stdout: stdout.replace(/\p{Cs}/gu, "\ufffd"), stderr: stderr.replace(/\p{Cs}/gu, "\ufffd"), stopped });
  }
  const timer = setTimeout(end, seconds * 1000, { Time: { secs: seconds, nanos: 0 } });
  worker.onmessage = ({ data }) => {
    stdout += data?.stream === 1 ? data.text : "";
    stderr += data?.stream === 2 ? data.text : "";
    if (stdout.length + stderr.length > maxOutput) {
      end({ Output: MAX_OUTPUT_MIB });
    } else if (data?.hasEnded) {
      end(null);
    }
  };
  worker.postMessage({ order, files, maxOutput });
});

parent.postMessage("ready", "*");
