// Loads someone's Egg as they wrote it, and has it run the programs on standard input, which have a NUL
// between them. It is loaded anew for each. src/cli/conform/subject.rs gives this to `node --eval`.

const fs = require("node:fs");
const Module = /** @type {any} */ (require("node:module"));
const { basename, dirname, extname } = require("node:path");
const { pathToFileURL } = require("node:url");
const { replaceStreams, writeAll } = require("./node-streams.js");

const [file, startMark, endMark, entry] = process.argv.slice(1);
const { exit } = process;

/**
 * Evaluates a name at the file's top level, where `run` may be without being exported.
 * @type {((name: string) => any) | undefined}
 */
let inFile;

/**
 * Makes the file hand that over before it does anything else, since a demonstration at its end may throw.
 * @param {string} source
 */
function opened(source) {
  const prologue = /^(#!.*\s)?(\s|\/\/.*\s|\/\*[^]*?\*\/)*(["']use strict["'])?/;
  return source.replace(prologue, "$&;globalThis.eggcOpen((eggcName) => eval(eggcName));");
}

/**
 * For the ES modules that `require` cannot load: on an older Node, with a top-level `await`, or with imports
 * that leave out `.js`. This runs on the thread of Node's hooks, so it can use nothing from around it.
 * @param {string} entryUrl
 * @param {string} source
 * @returns {{ resolve: import("node:module").ResolveHook, load: import("node:module").LoadHook }}
 */
function makeHooks(entryUrl, source) {
  return {
    resolve: (specifier, context, next) => Promise.resolve(next(specifier, context)).catch(() => next(`${specifier}.js`, context)),
    async load(url, context, next) {
      const text = url.endsWith(".js") ? String((await next(url, { ...context, format: "module" })).source) : "";
      const isModule = url === entryUrl || /^\s*(import|export)\b[^(]/m.test(text);
      return isModule ? { format: "module", source: url === entryUrl ? source : text, shortCircuit: true } : next(url, context);
    },
  };
}

/**
 * @param {number} round Node keeps an ES module by its name, so each round has another
 * @returns {Promise<{ exported?: any, failure?: any, canReload?: boolean }>}
 */
async function load(round) {
  const source = opened(fs.readFileSync(file, "utf8").replace(/^\ufeff/, ""));
  // With a parent it is not the main module, so the file's own command line stays off.
  const loaded = Object.assign(new Module(file, new Module("eggc")), { filename: file, paths: Module._nodeModulePaths(dirname(file)) });
  let failure;
  try {
    Module._cache[file] = loaded;
    loaded._compile(source, round ? `${file}.${round}${extname(file)}` : file);
  } catch (error) {
    failure = error;
  }
  if (inFile) {
    const isKeptByNode = (/** @type {any} */ it) => it !== loaded && it.exports?.[Symbol.toStringTag] === "Module";
    const canReload = !/\b(from|import)\s*\(?["'`](?!node:)/.test(source) && !Object.values(Module._cache).some(isKeptByNode);
    return { exported: loaded.exports, failure, canReload };
  }
  const url = `${pathToFileURL(file)}?eggc`;
  const hooks = `export const { resolve, load } = (${makeHooks})(...${JSON.stringify([url, source])});`;
  Module.register(`data:text/javascript,${encodeURIComponent(hooks)}`);
  return import(url).then((exported) => ({ exported }), (failure) => ({ failure }));
}

/**
 * @param {any} exported
 * @returns {((source: string) => unknown) | undefined}
 */
function findEntry(exported) {
  const [name, ...keys] = (entry ?? "run").split(".");
  const holders = [() => exported, () => exported.default, () => ({ [name]: inFile?.(name) })];
  const candidates = holders.map((holder) => () => {
    const [last, ...before] = [name, ...keys].reverse();
    const owner = before.reduceRight((object, key) => object[key], holder());
    return owner[last].bind(owner);
  });
  const isNamed = (/** @type {any} */ it) => (entry === undefined || it.name === entry) && it.bind();
  for (const candidate of [...candidates, () => isNamed(exported.default), () => isNamed(exported)]) {
    try {
      const found = candidate();
      if (found) {
        return found;
      }
    } catch {
      // It is not there.
    }
  }
}

/** @param {any} error */
const describe = (error) => (error instanceof Error ? `${error.name}: ${error.message}` : require("node:util").format(error));

/** @param {string} reason */
function giveUp(reason) {
  fs.writeSync(2, `-- eggc: ${reason}\n`);
  exit(1);
}

/**
 * @param {string} program
 * @param {number} round
 * @returns {Promise<boolean | undefined>} whether another load would start afresh
 */
async function loadAndRun(program, round) {
  process.exit = (status) => {
    throw new Error(`it called process.exit(${status ?? ""}) while it was loading`);
  };
  // Demonstrations may also run, and fail, after the file has loaded.
  const ignore = () => {};
  process.on("uncaughtException", ignore);
  const { exported, failure, canReload } = await load(round);
  await new Promise((resolve) => setTimeout(resolve));
  process.off("uncaughtException", ignore);
  process.exit = exit;

  const run = findEntry(exported);
  const failsToLoad = `${basename(file)} fails as it loads, with ${failure && describe(failure)}`;
  if (!run && failure) {
    giveUp(`${failsToLoad}\nFor another language than JavaScript, use --command.`);
  } else if (!run) {
    const others = Object.keys(exported ?? {}).filter((name) => typeof exported[name] === "function");
    const exports = others.length > 0 ? ` It exports ${others.slice(0, 10).join(", ")}.` : "";
    giveUp(`No function \`${entry ?? "run"}\` was found.${exports}\nDefine one that takes a program's text and runs it, or name yours with --entry NAME.`);
  }
  mark(startMark);
  try {
    await run?.(program);
  } catch (error) {
    // `run` is hoisted, so it was found although the file never got to define what it needs.
    if (failure && /before initialization/.test(describe(error))) {
      giveUp(failsToLoad);
    }
    console.error(describe(error));
  }
  mark(endMark);
  return canReload;
}

/** @param {string} text */
const mark = (text) => [1, 2].forEach((stream) => writeAll(stream, text));

async function main() {
  replaceStreams();
  process.argv = [process.execPath, process.execPath];
  Object.assign(globalThis, { eggcOpen: (/** @type {typeof inFile} */ given) => (inFile = given) });
  const globals = new Set(Object.keys(globalThis));
  for (const [round, program] of fs.readFileSync(0, "utf8").split("\0").entries()) {
    if (!(await loadAndRun(program, round))) {
      break;
    }
    inFile = undefined;
    Object.keys(Module._cache).forEach((name) => delete Module._cache[name]);
    Object.keys(globalThis).forEach((name) => globals.has(name) || Reflect.deleteProperty(globalThis, name));
  }
  // A timer or a prompt that the file has left open must not keep the process.
  exit();
}

main();
