// Loads someone's Egg as they wrote it, anew for each program of an order, and says what happens. It
// judges nothing. src/conform/runs.rs reads what it writes, and node.js and worker.js are its hosts.

const { arrange, asScript, code, hasImports } = require("./arrange.js");
const { attempt, listWays, listWords, perform } = require("./ways.js");

/**
 * @typedef {import("./arrange.js").File} File
 * @typedef {{ way: import("./ways.js").Way?, programs: string[], entry: string? }} Order without a way, it asks what there is
 *
 * @typedef {object} Host
 * @property {File[]} files
 * @property {string} [preferred]
 * @property {(file: File) => Promise<{ exported?: any, failure?: any }>} load
 * @property {() => boolean} forget says whether another load would start afresh
 * @property {(stream: 1 | 2, text: string) => void} write
 * @property {() => Promise<unknown>} settle waits for what the Egg has left to do later
 * @property {(text: string) => string} [asFile]
 */

const [START, END, FACTS] = ["start", "end", "facts"].map((word) => `\n-- eggc-${word} --\n`);
const DEFINITION = /^(export\s+)?(const|let|var|class)\s|^(?!(module\.)?exports\b)[\w$.[\]"']+\s*=[^=]|^Object\.assign/m;

/** While the Egg loads, what it prints is dropped, and to ask for a line ends its REPL. */
const loading = { isOn: true, readsInput: false };

/** @returns {never} */
function refuseInput() {
  loading.readsInput = true;
  throw new Error("it asks for input");
}

/**
 * @param {Order} order
 * @param {Host} host
 */
async function serve({ way, programs, entry }, host) {
  const { parts, rivals, additions } = arrange(host.files.map(asScript), host.preferred);
  Object.assign(globalThis, { prompt: refuseInput });
  Object.assign(Error, { stackTraceLimit: 100 });
  const globals = new Set(Object.getOwnPropertyNames(globalThis));
  for (const program of programs) {
    loading.isOn = true;
    const loaded = parts.length > 0 ? await load(parts, additions, host) : null;
    await host.settle();
    loading.isOn = false;

    const facts = {};
    const tell = (/** @type {object} */ more) => host.write(2, `${FACTS}${JSON.stringify(Object.assign(facts, more), wellFormed)}\n`);
    /** @param {string} text */
    const mark = (text) => (host.write(1, text), host.write(2, text));
    mark(START);
    try {
      if (way && loaded) {
        await perform(loaded, way, program, { tell, asFile: host.asFile });
        await host.settle();
      } else {
        const ways = loaded ? listWays(loaded, entry).filter(({ takes }) => takes !== "path" || host.asFile) : [];
        const functions = Object.keys(loaded?.exported ?? {}).filter((name) => attempt(() => typeof loaded?.exported[name] === "function"));
        const { failures = [], lacksApplications = false } = loaded ?? {};
        const isCommand = /process\.(argv|stdin)|readline|readFileSync\(\s*(0|["']\/dev)/.test(parts.at(-1)?.text ?? "");
        const files = [...parts.toReversed(), ...additions].map(({ name }) => name);
        const words = loaded ? listWords(loaded) : [];
        tell({ survey: { files, rivals: rivals.map(({ name }) => name), words, ways, functions, failures, lacksApplications, isCommand, readsInput: loading.readsInput } });
      }
    } catch (error) {
      host.write(2, `${describe(error)}\n`);
      tell({ threw: true });
    }
    mark(END);
    Object.getOwnPropertyNames(globalThis).forEach((name) => globals.has(name) || Reflect.deleteProperty(globalThis, name));
    if (!host.forget()) {
      break;
    }
  }
}

/**
 * @param {File[]} parts
 * @param {File[]} additions
 * @param {Host} host
 */
async function load(parts, additions, host) {
  /** @type {(code: string) => any} */
  let inFile = () => undefined;
  Object.assign(globalThis, { eggcOpen: (/** @type {typeof inFile} */ given) => (inFile = given) });
  const { name } = parts[parts.length - 1];
  const { exported, failure } = await host.load({ name, text: opened(parts.map(({ text }) => text).join("\n;")) });
  const failures = failure === undefined ? [] : [placed(failure, name, parts)];

  for (const file of additions) {
    try {
      if (hasImports(file)) {
        await host.load(file).then((it) => it.failure === undefined || Promise.reject(it.failure));
      } else {
        inFile(`${opened(replacing(file.text, inFile))}\n//# sourceURL=${encodeURI(file.name)}`);
      }
    } catch (error) {
      failures.push(placed(error, file.name, [file]));
    }
  }
  // The chapter writes `parseExpression` first, and only then the `parseApply` that it ends with.
  const lacksApplications = attempt(() => inFile("typeof parseApply === 'undefined' && /parseApply/.test(parseExpression)")) === true;
  if (lacksApplications) {
    Object.assign(globalThis, { parseApply: (/** @type {unknown} */ expr, /** @type {string} */ rest) => ({ expr, rest }) });
  }
  return { exported, inFile, failures, lacksApplications };
}

/**
 * Makes a file hand over its scope before it does anything else, since a demonstration may throw.
 * @param {string} source
 */
function opened(source) {
  const prologue = /^(#!.*\s)?(\s|\/\/.*\s|\/\*[^]*?\*\/)*(["']use strict["'])?/;
  return source.replace(prologue, "$&;globalThis.eggcOpen((eggcCode) => eval(eggcCode));");
}

/**
 * In a page, a later script's `function skipSpace` replaces the earlier one. Here it would only hide it.
 * @param {string} text
 * @param {(code: string) => any} inFile
 */
function replacing(text, inFile) {
  const declaration = /^(?:function\s+([\w$]+)|(?:const|let|var)\s+([\w$]+))/gm;
  let first = "";
  const rest = text.replace(declaration, (written, hoisted, assigned) => {
    if (attempt(() => inFile(`typeof ${hoisted ?? assigned}`)) !== "function") {
      return written;
    }
    first += hoisted ? `${hoisted} = eggcNew_${hoisted};` : "";
    return hoisted ? `function eggcNew_${hoisted}` : assigned;
  });
  return first + rest;
}

/**
 * Where loading stopped, and whether that cut off any definition.
 * @param {any} error
 * @param {string} name what the stack calls the parts together
 * @param {File[]} parts
 */
function placed(error, name, parts) {
  const frames = String(error?.stack).split("\n").filter((frame) => [name, encodeURI(name)].some((it) => frame.replaceAll("\\", "/").includes(it)));
  let line = Number(frames.at(-1)?.match(/:(\d+)(:\d+\)?)?$/)?.[1] ?? 0);
  const lines = parts.flatMap(({ text }) => code(text).split("\n"));
  const cutsOff = DEFINITION.test(lines.slice(line).join("\n"));
  const file = parts.find(({ text }, index) => {
    const count = text.split("\n").length;
    return index === parts.length - 1 || line <= count || ((line -= count), false);
  });
  return { file: file?.name, line: line || null, error: describe(error), code: String(error?.code ?? ""), cutsOff };
}

/** @param {any} error */
const describe = (error) => (error?.message === undefined ? (attempt(() => JSON.stringify(error)) ?? String(error)) : `${error.name ?? "Error"}: ${error.message}`);

/** @type {(key: string, value: unknown) => unknown} */
const wellFormed = (_, value) => (typeof value === "string" ? value.replace(/\p{Cs}/gu, "\ufffd") : value);

module.exports = { loading, refuseInput, serve };
