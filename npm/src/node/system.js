// Files, streams and the clock, as src/system/embedder.rs asks for them.

import fs from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { getSystemErrorMap } from "node:util";
import { WithBytes } from "../instance.js";

const IS_WINDOWS = process.platform === "win32";
const READ_BYTES = 1 << 16;

/** @type {import("../instance.js").Services} */
const functions = {
  // Elsewhere `..` may follow a symbolic link, so it must stay.
  absolute: (path) => (IS_WINDOWS ? resolve(path) : path.replace(/^(?!\/)/, () => `${process.cwd()}/`)),
  realPath: (path) => fs.realpathSync.native(path),
  linkTarget: (path) => fs.readlinkSync(path),
  metadata(path) {
    const found = fs.statSync(path, { bigint: true });
    const version = [found.size, found.mtimeNs, found.ctimeNs, found.ino].join();
    const [isReadOnly, owner, names] = [(found.mode & 0o222n) === 0n, [found.uid, found.gid].map(Number), Number(found.nlink)];
    return { isFile: found.isFile(), isFolder: found.isDirectory(), isReadOnly, owner, names, version };
  },
  entries: (path) => fs.readdirSync(path, { withFileTypes: true }).map((it) => [it.name, it.isDirectory()]),
  read: (path, limit) => new WithBytes(null, readAtMost(path, limit)),
  create(path, like) {
    const descriptor = fs.openSync(path, "wx");
    const model = fs.statSync(like, { throwIfNoEntry: false });
    if (model) {
      try {
        fs.fchownSync(descriptor, model.uid, model.gid);
      } catch {
        // Only root may give a file away.
      }
      fs.fchmodSync(descriptor, model.mode);
    }
    return descriptor;
  },
  close: (descriptor) => fs.closeSync(descriptor),
  createFolders: (path) => void fs.mkdirSync(path || ".", { recursive: true }),
  append: (path, bytes) => fs.appendFileSync(path, bytes),
  overwrite(path, bytes) {
    fs.writeFileSync(path, bytes, { flag: "r+" });
    fs.truncateSync(path, bytes.length);
  },
  rename: (from, to) => fs.renameSync(from, to),
  remove: (path) => fs.unlinkSync(path),
  readInput: (length) => new WithBytes(null, readSome(0, length)),
  write: (descriptor, bytes) => fs.writeSync(descriptor, bytes),
  // Node takes milliseconds to load `tty`, so a file or a pipe is told without it.
  isTerminal: (descriptor) => fs.fstatSync(descriptor).isCharacterDevice() && createRequire(import.meta.url)("node:tty").isatty(descriptor),
  temporaryFolder: () => createRequire(import.meta.url)("node:os").tmpdir(),
  variable: (name) => process.env[name],
  now: () => Number(process.hrtime.bigint()) / 1e6,
  sleep: (milliseconds) => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds),
};

/** @type {import("../instance.js").Services} */
export const system = Object.fromEntries(
  Object.entries(functions).map(([name, call]) => [
    name,
    (...args) => {
      try {
        return call(...args);
      } catch (/** @type {any} */ error) {
        throw Object.assign(error, { message: reasonOf(error) });
      }
    },
  ]),
);

/** Where the C library's words, which the binary prints, are not Node's. */
const REASONS = new Map([
  ["EADDRINUSE", "address already in use"],
  ["EEXIST", "file exists"],
  ["EISDIR", "is a directory"],
  ["ELOOP", "too many levels of symbolic links"],
  ["ENAMETOOLONG", "file name too long"],
]);

/**
 * Without the call and the path, since the message that it goes into has those.
 * @param {NodeJS.ErrnoException} error
 */
export function reasonOf({ code = "", errno = 0, message }) {
  const words = REASONS.get(code) ?? getSystemErrorMap().get(errno)?.[1];
  // On Windows the numbers are Node's own, and mean nothing to anyone else.
  return words ? `${words[0].toUpperCase()}${words.slice(1)}${IS_WINDOWS ? "" : ` (os error ${-errno})`}` : message;
}

/**
 * A device or a pipe has no size to go by, and may have no end.
 * @param {string} path
 * @param {number} limit
 */
function readAtMost(path, limit) {
  const [descriptor, pieces] = [fs.openSync(path, "r"), /** @type {Buffer[]} */ ([])];
  try {
    for (let left = limit, piece; left > 0 && (piece = readSome(descriptor, left)).length > 0; left -= piece.length) {
      pieces.push(piece);
    }
    return Buffer.concat(pieces);
  } finally {
    fs.closeSync(descriptor);
  }
}

/**
 * @param {number} descriptor
 * @param {number} limit
 */
function readSome(descriptor, limit) {
  const buffer = Buffer.allocUnsafe(Math.min(limit, READ_BYTES));
  try {
    return buffer.subarray(0, fs.readSync(descriptor, buffer));
  } catch (/** @type {any} */ error) {
    // So Windows reports the end of a pipe.
    if (error.code === "EOF") {
      return buffer.subarray(0, 0);
    }
    throw error;
  }
}
