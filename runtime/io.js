// Input and output for emitted programs, wherever they run: under `eggc run` or in an eggc page
// (which set `eggcHost`), on plain Node, or in a browser.

/**
 * What has been read from standard input but not yet handed out.
 * @type {{ text: string, start: number, ended: boolean, decoder?: TextDecoder }}
 */
const $stdin = { text: "", start: 0, ended: false };

/**
 * The next line of input without its line end, or null at the end.
 * @param {string} [suggestion] what a browser's prompt starts with
 * @returns {string | null}
 */
function $readLine(suggestion = "") {
  if (globalThis.eggcHost?.readLine) {
    return globalThis.eggcHost.readLine(suggestion);
  }
  if (!globalThis.process?.versions?.node) {
    return globalThis.prompt?.("", suggestion) ?? null;
  }
  let line = "";
  let end;
  while ((end = $stdin.text.indexOf("\n", $stdin.start)) < 0) {
    line += $stdin.text.slice($stdin.start);
    $stdin.start = 0;
    if ($stdin.ended) {
      $stdin.text = "";
      return line === "" ? null : line;
    }
    $stdin.text = $readChunk();
  }
  line += $stdin.text.slice($stdin.start, end);
  $stdin.start = end + 1;
  return line.endsWith("\r") ? line.slice(0, -1) : line;
}

/** @returns {string} */
function $readChunk() {
  const bytes = new Uint8Array(65536);
  let count = 0;
  try {
    count = $files().readSync(0, bytes);
  } catch (/** @type {any} */ error) {
    if (error.code === "EAGAIN") {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
      return "";
    }
    if (error.code !== "EOF") {
      throw error;
    }
  }
  $stdin.ended = count === 0;
  $stdin.decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  return $stdin.decoder.decode(bytes.subarray(0, count), { stream: count > 0 });
}

/** Node's `fs`, in a way that works in both kinds of module and that bundlers leave alone. */
function $files() {
  if (!globalThis.process?.getBuiltinModule) {
    throw new Error("reading needs Node 20.16 or later");
  }
  return globalThis.process.getBuiltinModule("node:fs");
}

/**
 * Writes text with no line end. A browser's console can only take whole lines.
 * @param {string} text
 */
function $write(text) {
  const stream = globalThis.eggcHost ?? globalThis.process?.stdout;
  if (stream) {
    stream.write(text);
  } else {
    console.log(text.endsWith("\n") ? text.slice(0, -1) : text);
  }
}

/** @returns {string[]} */
function $args() {
  return globalThis.eggcHost?.args?.() ?? globalThis.process?.argv?.slice(2) ?? [];
}

/** Node queues what a pipe cannot take at once, and drops the queue if the program then fails. */
function $waitForSlowReaders() {
  /** @type {any} */
  const stdout = globalThis.process?.stdout;
  stdout?._handle?.setBlocking?.(true);
}

/**
 * @param {string} path
 * @returns {string}
 */
function $readFile(path) {
  return globalThis.eggcHost?.readFile?.(path) ?? $files().readFileSync(path, "utf8");
}
