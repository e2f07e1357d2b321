// The standard streams of a program on a worker thread.
//
// Node gives a worker stand-ins: their input is empty, and their output waits for the event loop, which
// a busy program never reaches. These use the descriptors of the process.

const fs = require("node:fs");
const { Writable } = require("node:stream");
const { parentPort } = require("node:worker_threads");

/**
 * Ends the thread if it fails, so that no `try` of the program's can hide that.
 * @param {number} descriptor
 * @param {string | Uint8Array} text
 */
function writeAll(descriptor, text) {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += fs.writeSync(descriptor, bytes, written);
    } catch (/** @type {any} */ { code, message }) {
      if (code !== "EAGAIN") {
        parentPort?.postMessage({ failure: { code, message } });
        process.exit();
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
  return bytes.length;
}

/** @param {number} fd */
const openOutput = (fd) => Object.assign(new Writable({ write: (bytes, _, done) => (writeAll(fd, bytes), done()) }), { fd });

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

/** Each is opened when it is first used. */
function replaceStreams() {
  for (const [name, open] of Object.entries({ stdin: openInput, stdout: () => openOutput(1), stderr: () => openOutput(2) })) {
    /** @type {unknown} */
    let stream;
    Object.defineProperty(process, name, { configurable: true, enumerable: true, get: () => (stream ??= open()) });
  }
}

module.exports = { replaceStreams, writeAll };
