// The standard streams of a program on Node.

const fs = require("node:fs");
const util = require("node:util");

/** @typedef {(error: Error) => void} OnFailure */

/**
 * @param {number} descriptor
 * @param {string | Uint8Array} text
 * @param {OnFailure} [onFailure] without it, the error is thrown
 */
function writeAll(descriptor, text, onFailure) {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += fs.writeSync(descriptor, bytes, written);
    } catch (/** @type {any} */ error) {
      if (error.code === "EAGAIN") {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      } else if (onFailure) {
        return onFailure(error);
      } else {
        throw error;
      }
    }
  }
}

/**
 * Leaves Node's own streams in place, and keeps two promises of eggc's: what was printed before a limit
 * is not lost, and a closed pipe ends the run.
 * @param {OnFailure} onFailure
 */
function watchStreams(onFailure) {
  const { stdout, stderr } = /** @type {any} */ (process);
  [stdout, stderr].forEach((stream) => stream._handle?.setBlocking?.(true));
  const { _write } = stdout;
  stdout._write = (/** @type {unknown} */ chunk, /** @type {string} */ encoding, /** @type {(error?: Error) => void} */ done) =>
    _write.call(stdout, chunk, encoding, (/** @type {Error?} */ error) => (error ? onFailure(error) : done()));
}

function openInput() {
  const [tty, found] = [require("node:tty"), fs.fstatSync(0)];
  // Bun cannot make a socket of a descriptor.
  if (process.versions.bun || !(tty.isatty(0) || found.isFIFO() || found.isSocket())) {
    return Object.assign(fs.createReadStream("", { fd: 0, autoClose: false }), { fd: 0 });
  }
  const options = { fd: 0, readable: true, writable: false, manualStart: true };
  const stream = tty.isatty(0) ? new tty.ReadStream(0) : new (require("node:net").Socket)(options);
  // As with Node's own, a program that has paused its input may end.
  const follow = () => (stream.isPaused() ? stream.unref() : stream.ref());
  return Object.assign(stream.on("pause", follow).on("resume", follow), { fd: 0 });
}

/**
 * Node gives a worker stand-ins: their input is empty, and their output waits for the event loop, which
 * a busy program never reaches. These use the descriptors of the process, and open on their first use.
 * @param {OnFailure} onFailure
 */
function replaceStreams(onFailure) {
  const openOutput = (/** @type {number} */ fd) =>
    Object.assign(new (require("node:stream").Writable)({ write: (bytes, _, done) => (writeAll(fd, bytes, onFailure), done()) }), { fd });
  console.log = (...values) => writeAll(1, `${util.format(...values)}\n`, onFailure);
  for (const [name, open] of Object.entries({ stdin: openInput, stdout: () => openOutput(1), stderr: () => openOutput(2) })) {
    /** @type {unknown} */
    let stream;
    Object.defineProperty(process, name, { configurable: true, enumerable: true, get: () => (stream ??= open()) });
  }
}

module.exports = { replaceStreams, watchStreams, writeAll };
