// The package's functions, which are the same on Node and in browsers. src/wasm/api.rs answers.

import { WithBytes } from "./instance.js";
import { askWithJobs } from "./jobs.js";

/**
 * @typedef {import("../types/index.js").Source} Source
 * @typedef {import("../types/index.js").CompileOptions & import("../types/index.js").RunOptions} Options
 */

/**
 * @param {import("./instance.js").Compiler} compiler
 * @param {import("./jobs.js").Runner} runJob
 * @returns {Omit<typeof import("../types/index.js"), "EggError">}
 */
export function makeApi(compiler, runJob) {
  /**
   * @param {string} action
   * @param {Source} source
   * @param {Options} options
   */
  function question(action, source, { loader = noFiles, resolve = () => undefined, ...flags } = {}) {
    const [bytes, load] = [toBytes(source, "the source", flags), loadingOnce(loader, flags)];
    /** @type {import("./instance.js").Services} */
    const files = { load, resolve: (specifier, importer) => asSpecifier(resolve(specifier, importer)) };
    return (services = {}) => compiler.ask({ [action]: flags }, { ...files, ...services }, bytes);
  }

  return {
    compile: (source, options) => question("compile", source, options)(),
    check: (source, options) => question("check", source, options)(),
    // The mark that `toBytes` would add must not show in the result.
    format: (source, options) => question("format", source, typeof source === "string" ? { ...options, encoding: undefined } : options)(),
    run: async (source, options) => askWithJobs(question("run", source, options), runJob),
    verify: async (source, options) => askWithJobs(question("verify", source, options), runJob),
  };
}

/** @param {unknown} resolved */
function asSpecifier(resolved) {
  if (typeof resolved === "string" || resolved instanceof URL) {
    return String(resolved);
  }
  if (resolved instanceof Promise) {
    throw new TypeError("`resolve` must give a string at once, not a promise");
  }
}

/** @returns {never} */
function noFiles() {
  throw new Error("files can be imported only with the `loader` option");
}

/**
 * A task that needs jobs is made several times, and must meet the same files each time.
 * @param {import("../types/index.js").Loader} loader
 * @param {Options} options
 */
function loadingOnce(loader, options) {
  const loaded = new Map();
  return (/** @type {string} */ path, /** @type {string} */ importer, /** @type {string} */ specifier) => {
    const key = JSON.stringify([importer, specifier]);
    if (!loaded.has(key)) {
      const file = loader(path, importer, specifier);
      if (file === undefined || file === null) {
        throw new Error(`the loader has no ${path}`);
      }
      const { filename, source } = typeof file === "object" && "source" in file ? file : { filename: path, source: file };
      loaded.set(key, new WithBytes(filename, toBytes(source, "what the loader returns", options)));
    }
    return loaded.get(key);
  };
}

/**
 * A string is decoded already. A byte-order mark keeps `encoding` from being applied to it.
 * @param {unknown} source
 * @param {string} what
 * @param {Options} options
 */
function toBytes(source, what, { encoding }) {
  if (typeof source === "string") {
    return new TextEncoder().encode(encoding ? source.replace(/^\ufeff?/, "\ufeff") : source);
  }
  if (ArrayBuffer.isView(source)) {
    return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  }
  throw new TypeError(`${what} must be a string or a Uint8Array`);
}
