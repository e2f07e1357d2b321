// The harness on Node. src/cli/conform/subject.rs starts it, and gives it an order and a path.

const fs = require("node:fs");
const Module = /** @type {any} */ (require("node:module"));
const { tmpdir } = require("node:os");
const { basename, dirname, join, posix } = require("node:path");
const { PassThrough, Writable } = require("node:stream");
const { pathToFileURL } = require("node:url");
const { writeAll } = require("../runners/node-streams.js");
const { loading, refuseInput, serve } = require("./harness.js");

const SOURCE = /\.([cm]?[jt]s|html?)$/i;
const NOT_THE_EGG = /^\.|^(node_modules|tests?|__tests__|spec|coverage)$|[.-](test|spec|min|config|d)\.\w+$/i;
const MAX_FILES = 500;

/**
 * @param {string} root
 * @returns {string[]}
 */
function sourcesIn(root, folder = "") {
  const entries = fs.readdirSync(join(root, folder), { withFileTypes: true }).filter(({ name }) => !NOT_THE_EGG.test(name));
  return entries.flatMap((it) => {
    const name = posix.join(folder, it.name);
    return it.isDirectory() ? sourcesIn(root, name) : SOURCE.test(name) ? name : [];
  });
}

/**
 * This and `makeHooks` also run on the thread of Node's hooks, and can use nothing from around them.
 * @param {any} Module
 * @param {string} name
 * @param {string} text
 */
function withoutTypes(Module, name, text) {
  if (!/\.[cm]?ts$/i.test(name)) {
    return text;
  }
  if (!Module.stripTypeScriptTypes) {
    throw Object.assign(new Error(`Node ${process.versions.node} cannot run TypeScript`), { code: "EGGC_TYPESCRIPT" });
  }
  try {
    return Module.stripTypeScriptTypes(text);
  } catch (error) {
    // An `enum` takes more than that, which not every Node can do.
    try {
      return Module.stripTypeScriptTypes(text, { mode: "transform" });
    } catch {
      throw Object.assign(/** @type {Error} */ (error), { code: "EGGC_TYPESCRIPT" });
    }
  }
}

/**
 * Loads ES modules with no package.json, and finds imports that leave out their extension. Node keeps a
 * module by its URL, so the round's query is passed on to all that a file imports.
 * @param {Record<string, string>} sources those that are not as on the disk, by URL
 * @param {(url: string, text: string) => string} asJavaScript
 * @returns {{ resolve: import("node:module").ResolveHook, load: import("node:module").LoadHook }}
 */
function makeHooks(sources, asJavaScript) {
  return {
    async resolve(specifier, context, next) {
      const attempts = [`${specifier}.js`, specifier.replace(/(\.js)?$/, ".ts"), `${specifier}/index.js`];
      const first = Promise.resolve().then(() => next(specifier, context));
      const found = await attempts.reduce((tried, other) => tried.catch(() => next(other, context)), first).catch(() => first);
      const isOwnFile = found.url.startsWith("file:") && !/\/node_modules\/|\?/.test(found.url);
      return isOwnFile ? { ...found, url: found.url + (context.parentURL?.match(/\?eggc=\d+$/) ?? "") } : found;
    },
    async load(url, context, next) {
      const [path] = url.split("?");
      const written = /\.m?[jt]s$/.test(path) ? String((await next(url, { ...context, format: "module" })).source) : "";
      const source = sources[path] ?? asJavaScript(path, written);
      return path in sources || /^\s*(import|export)\b[^(]/m.test(source) ? { format: "module", source, shortCircuit: true } : next(url, context);
    },
  };
}

/** No Egg may end the process, wait for a line, or print as it loads. */
function takeOverProcess() {
  const output = (/** @type {number} */ fd) => new Writable({ write: (bytes, _, done) => (loading.isOn || writeAll(fd, bytes), done()) });
  const [stdout, stderr, { readSync }, { _load }] = [output(1), output(2), fs, Module];
  const stdin = () => ((loading.readsInput = true), Object.assign(new PassThrough(), { fd: 0, setRawMode() {} }));
  Object.defineProperties(process, { stdout: { get: () => stdout }, stderr: { get: () => stderr }, stdin: { get: stdin } });
  Object.assign(fs, { readSync: (/** @type {Parameters<typeof readSync>} */ ...args) => (args[0] === 0 ? refuseInput() : readSync(...args)) });
  /** @type {Record<string, unknown>} */
  const prompts = { "prompt-sync": () => refuseInput, "readline-sync": { question: refuseInput, prompt: refuseInput, promptLoop: refuseInput } };
  Module._load = (/** @type {string} */ name, /** @type {unknown[]} */ ...rest) => prompts[name] ?? _load(name, ...rest);
  process.argv = [process.execPath, process.execPath];
  process.exit = (status) => {
    throw new Error(`it called process.exit(${status ?? ""})`);
  };
  // Demonstrations may also run, and fail, after the file has loaded.
  process.on("uncaughtException", (error) => stderr.write(`${error}\n`));
}

/**
 * @param {import("./harness.js").Order} order
 * @param {string} path
 */
async function main(order, path) {
  const isFolder = fs.statSync(path).isDirectory();
  const [root, { exit }] = [isFolder ? path : dirname(path), process];
  const names = isFolder ? sourcesIn(root).slice(0, MAX_FILES) : [basename(path)];
  const files = names.map((name) => ({ name, text: fs.readFileSync(join(root, name), "utf8") }));
  const manifest = join(root, "package.json");
  const preferred = fs.existsSync(manifest) ? fs.readFileSync(manifest, "utf8").match(/"main"\s*:\s*"(?:\.\/)?(.*?)"/)?.[1] : undefined;
  /** @type {Set<string>} */
  const modules = new Set();
  let [round, scratch] = [0, ""];

  /** @type {import("./harness.js").Host["load"]} */
  async function load({ name, text }) {
    const [file, url] = [join(root, name), pathToFileURL(join(root, name)).href];
    // With a parent it is not the main module, so the file's own command line stays off.
    const loaded = Object.assign(new Module(file, new Module("eggc")), { filename: file, paths: Module._nodeModulePaths(dirname(file)) });
    try {
      const source = withoutTypes(Module, name, text);
      if (!modules.has(url) && !isModule(source)) {
        Module._cache[file] = loaded;
        loaded._compile(source, file, "commonjs");
        return { exported: loaded.exports };
      }
      if (!modules.has(url)) {
        modules.add(url);
        const made = `(${makeHooks})(${JSON.stringify({ [url]: source })}, (${withoutTypes}).bind(null, Module))`;
        Module.register(`data:text/javascript,${encodeURIComponent(`import Module from "node:module"; export const { resolve, load } = ${made};`)}`);
      }
      return { exported: await import(`${url}?eggc=${round}`) };
    } catch (failure) {
      return { exported: loaded.exports, failure };
    }
  }

  function forget() {
    // An ES module that was loaded by `require` cannot be forgotten.
    const canForget = !Object.values(Module._cache).some((it) => it.exports?.[Symbol.toStringTag] === "Module");
    Object.keys(Module._cache).forEach((name) => delete Module._cache[name]);
    round++;
    return canForget;
  }

  async function settle() {
    do {
      await new Promise((resolve) => setTimeout(resolve));
    } while (process.getActiveResourcesInfo?.().some((it) => /^(FSReq|CloseReq)/.test(it)));
  }

  /** @param {string} text */
  function asFile(text) {
    scratch ||= fs.mkdtempSync(join(tmpdir(), "eggc-"));
    fs.writeFileSync(join(scratch, "case.egg"), text);
    return join(scratch, "case.egg");
  }

  takeOverProcess();
  await serve(order, { files, preferred, load, forget, settle, asFile, write: writeAll });
  if (scratch) {
    fs.rmSync(scratch, { recursive: true });
  }
  // A timer or a prompt that the file has left open must not keep the process.
  exit();
}

/**
 * Whether it has what only a module may, and so is no script.
 * @param {string} source
 */
function isModule(source) {
  try {
    Function(source.replace(/^#!/, "//"));
    return false;
  } catch {
    return /^\s*(import|export)\b[^(]|\bawait\b|import\.meta/m.test(source.replace(/;globalThis\.eggcOpen.*?;/, "\n"));
  }
}

module.exports = { main };
