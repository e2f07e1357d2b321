// Runs a page's `<script type="text/egg">` tags, one after another.

import { makeApi } from "../api.js";
import { fetchCompiler, fetchFile } from "./compiler.js";
import { runnerFor } from "./runner.js";

/** @typedef {Awaited<ReturnType<typeof fetchFile>>} EggFile */

// A module has no `currentScript`, and a classic script cannot say `import.meta`.
const ownUrl = document.currentScript?.getAttribute("src") ?? new Error().stack?.match(/\w+:\/\/[^\s)]+/)?.[0] ?? "";
const loading = fetchCompiler(new URL("eggc.wasm", new URL(ownUrl, document.baseURI)));

async function runTags() {
  const compiler = await loading;
  const { compile } = makeApi(compiler, runnerFor(compiler));
  for (const tag of /** @type {NodeListOf<HTMLScriptElement>} */ (document.querySelectorAll('script[type="text/egg" i]'))) {
    try {
      const inline = { filename: document.baseURI, source: new TextEncoder().encode(tag.text) };
      const { filename, source } = tag.src ? await fetchFile(tag.src, tag.integrity) : inline;
      const loader = await fetchImports(compiler, { filename, source });
      // Only the path of the tag's own file can name another language.
      const lang = tag.src && !new URL(filename).search ? undefined : "egg";
      const { code, warnings } = compile(source, { filename, lang, format: "esm", sourceMap: "inline", loader, resolve });
      warnings.forEach(({ rendered }) => console.warn(rendered));
      // A module that exports `then` would be taken for a promise, so it is loaded inside another.
      await import(moduleUrl(`import "${moduleUrl(code)}";`));
    } catch (error) {
      reportError(error);
    }
  }
}

/**
 * A loader cannot wait, so every file is fetched beforehand, each as soon as its name is known.
 * @param {import("../instance.js").Compiler} compiler
 * @param {EggFile} entry
 * @returns {Promise<import("../../types/index.js").Loader>}
 */
async function fetchImports(compiler, entry) {
  /** @type {Map<string, EggFile | Error>} */
  const fetched = new Map();
  const requested = new Set();

  /** @param {EggFile} importer */
  async function follow({ filename, source }) {
    /** @type {string[]} */
    const specifiers = compiler.ask({ imports: null }, {}, source);
    const urls = specifiers.map((specifier) => new URL(specifier, filename).href);
    await Promise.all(urls.filter((url) => !requested.has(url) && requested.add(url)).map(fetchOne));
  }

  /** @param {string} url */
  async function fetchOne(url) {
    const file = await fetchFile(url).catch((/** @type {Error} */ error) => error);
    fetched.set(url, file);
    if (!(file instanceof Error)) {
      await follow(file);
    }
  }

  await follow(entry);
  return (_, importer, specifier) => {
    const file = fetched.get(new URL(specifier, importer).href);
    if (file instanceof Error) {
      throw file;
    }
    return file;
  };
}

/**
 * The code runs from a blob, which has no folder. A bare name is left to the page's import map.
 * @param {string} specifier
 * @param {string} importer
 */
function resolve(specifier, importer) {
  return /^\.{0,2}\//.test(specifier) ? new URL(specifier, importer).href : undefined;
}

/** @param {string} code */
const moduleUrl = (code) => URL.createObjectURL(new Blob([code], { type: "text/javascript" }));

if (document.readyState === "loading") {
  document.addEventListener("DOMContentLoaded", runTags);
} else {
  runTags();
}
