// Input and output for emitted programs, wherever they run: under `eggc run` or in an eggc page
// (which set `eggcHost`), on plain Node, or in a browser.

/**
 * The next line of input without its line end, or null at the end.
 * @param {string} [suggestion] what a browser's prompt starts with
 * @returns {string | null}
 */
function $readLine(suggestion = "") {
  // Every helper must be a function, so this one keeps its reader as a member.
  const kept = /** @type {any} */ ($readLine);
  if (!kept.lines) {
    const { eggcHost, process } = globalThis;
    if (eggcHost?.readLine) {
      return eggcHost.readLine(suggestion);
    }
    if (!process?.versions?.node) {
      return globalThis.prompt?.("", suggestion) ?? null;
    }
    // All modules in a process share one reader, since it reads ahead.
    kept.lines = /** @type {any} */ (process)[Symbol.for("eggc.lines")] ??= $inputLines($files());
  }
  return kept.lines.next().value ?? null;
}

/** @param {ReturnType<typeof $files>} files */
function* $inputLines(files) {
  const bytes = new Uint8Array(65536);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let line = "";
  for (let count; count !== 0; ) {
    try {
      count = files.readSync(0, bytes);
    } catch (/** @type {any} */ error) {
      if (error.code === "EAGAIN") {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
        continue;
      }
      // Windows reports the end of a pipe as an error.
      if (error.code !== "EOF") {
        throw error;
      }
      count = 0;
    }
    const text = decoder.decode(bytes.subarray(0, count), { stream: count > 0 });
    const pieces = text.split("\n");
    line += pieces[0];
    for (let i = 1; i < pieces.length; i++) {
      yield line.at(-1) === "\r" ? line.slice(0, -1) : line;
      line = pieces[i];
    }
  }
  return line || null;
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

/**
 * @param {string} path
 * @returns {string}
 */
function $readFile(path) {
  return globalThis.eggcHost?.readFile?.(path) ?? $files().readFileSync(path, "utf8");
}
