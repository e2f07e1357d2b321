// Runs a page's `<script type="text/egg">` tags, one after another.

import { makeApi } from "../api.js";
import { fetchBytes, fetchCompiler } from "./compiler.js";
import { runJob } from "./jobs.js";

/** @typedef {ReturnType<typeof makeApi>["compile"]} Compile */

// A module has no `currentScript`, and a classic script cannot say `import.meta`.
const ownUrl = document.currentScript?.getAttribute("src") ?? new Error().stack?.match(/\w+:\/\/[^\s)]+/)?.[0] ?? "";
const loading = fetchCompiler(new URL("eggc.wasm", new URL(ownUrl, document.baseURI)));

async function runTags() {
  const compiler = await loading;
  const { compile } = makeApi(compiler, (job) => runJob(job, compiler.module));
  for (const tag of /** @type {NodeListOf<HTMLScriptElement>} */ (document.querySelectorAll('script[type="text/egg" i]'))) {
    try {
      const source = tag.src ? await fetchBytes(tag.src) : tag.text;
      const { code, warnings } = await compileFetching(compile, source, tag.src || document.baseURI);
      warnings.forEach(({ rendered }) => console.warn(rendered));
      // A module that exports `then` would be taken for a promise, so it is loaded inside another.
      await import(moduleUrl(`import "${moduleUrl(code)}";`));
    } catch (error) {
      reportError(error);
    }
  }
}

/**
 * A loader cannot wait, so the program is compiled again once the files that it lacked have come.
 * @param {Compile} compile
 * @param {string | Uint8Array} source
 * @param {string} filename
 */
async function compileFetching(compile, source, filename) {
  /** @type {Map<string, Uint8Array | Error>} */
  const fetched = new Map();
  for (;;) {
    /** @type {string[]} */
    const lacking = [];
    /** @type {import("../../types/index.js").Loader} */
    const loader = (_, importer, specifier) => {
      const url = new URL(specifier, importer).href;
      const file = fetched.get(url) ?? (lacking.push(url), new Error("it has not been fetched"));
      if (file instanceof Error) {
        throw file;
      }
      return { filename: url, source: file };
    };
    try {
      return compile(source, { filename, format: "esm", sourceMap: "inline", loader, resolve });
    } catch (error) {
      if (lacking.length === 0) {
        throw error;
      }
    }
    await Promise.all(lacking.map(async (url) => fetched.set(url, await fetchBytes(url).catch((error) => error))));
  }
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
