// Loads someone's Egg as they wrote it, and has it run the programs on standard input, which have a NUL
// between them. It is loaded anew for each. src/cli/conform/subject.rs gives this to `node --eval`.

const fs = require("node:fs");
const Module = /** @type {any} */ (require("node:module"));
const { basename, dirname } = require("node:path");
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
 * Loads ES modules with no package.json, and finds imports that leave out `.js`. Node keeps a module by its
 * URL, so the round's query is passed on to all that the file imports.
 *
 * This runs on the thread of Node's hooks, and can use nothing from around it.
 * @param {string} entryUrl
 * @param {string} source
 * @returns {{ resolve: import("node:module").ResolveHook, load: import("node:module").LoadHook }}
 */
function makeHooks(entryUrl, source) {
  return {
    async resolve(specifier, context, next) {
      const found = await Promise.resolve(next(specifier, context)).catch(() => next(`${specifier}.js`, context));
      const isOwnFile = found.url.startsWith("file:") && !/\/node_modules\/|\?/.test(found.url);
      return isOwnFile ? { ...found, url: found.url + (context.parentURL?.match(/\?eggc=\d+$/) ?? "") } : found;
    },
    async load(url, context, next) {
      const [path] = url.split("?");
      const text = path.endsWith(".js") ? String((await next(url, { ...context, format: "module" })).source) : "";
      const isModule = path === entryUrl || /^\s*(import|export)\b[^(]/m.test(text);
      return isModule ? { format: "module", source: path === entryUrl ? source : text, shortCircuit: true } : next(url, context);
    },
  };
}

let isModule = false;

/**
 * @param {number} round
 * @returns {Promise<{ exported?: any, failure?: any }>}
 */
async function load(round) {
  const url = pathToFileURL(file).href;
  if (!isModule) {
    const source = opened(fs.readFileSync(file, "utf8").replace(/^\ufeff/, ""));
    // With a parent it is not the main module, so the file's own command line stays off.
    const loaded = Object.assign(new Module(file, new Module("eggc")), { filename: file, paths: Module._nodeModulePaths(dirname(file)) });
    try {
      Module._cache[file] = loaded;
      loaded._compile(source, file, "commonjs");
      return { exported: loaded.exports };
    } catch (failure) {
      if (inFile) {
        return { exported: loaded.exports, failure };
      }
    }
    // It did not even start, so it is no script.
    isModule = true;
    const hooks = `export const { resolve, load } = (${makeHooks})(...${JSON.stringify([url, source])});`;
    Module.register(`data:text/javascript,${encodeURIComponent(hooks)}`);
  }
  return import(`${url}?eggc=${round}`).then((exported) => ({ exported }), (failure) => ({ failure }));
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
 */
async function loadAndRun(program, round) {
  process.exit = (status) => {
    throw new Error(`it called process.exit(${status ?? ""}) while it was loading`);
  };
  // Demonstrations may also run, and fail, after the file has loaded.
  const ignore = () => {};
  process.on("uncaughtException", ignore);
  const { exported, failure } = await load(round);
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
}

/** @param {string} text */
const mark = (text) => [1, 2].forEach((stream) => writeAll(stream, text));

async function main() {
  replaceStreams();
  process.argv = [process.execPath, process.execPath];
  Object.assign(globalThis, { eggcOpen: (/** @type {typeof inFile} */ given) => (inFile = given) });
  const globals = new Set(Object.keys(globalThis));
  for (const [round, program] of fs.readFileSync(0, "utf8").split("\0").entries()) {
    await loadAndRun(program, round);
    // An ES module that was loaded by `require` cannot be forgotten.
    if (Object.values(Module._cache).some((it) => it.exports?.[Symbol.toStringTag] === "Module")) {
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
