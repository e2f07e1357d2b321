// The harness in a browser's worker, which sandbox.js starts.
// runtime/page/inspect.js is put before this.

const { loading, serve } = require("./harness.js");

/** @typedef {import("./arrange.js").File} File */

addEventListener("message", async ({ data: { order, files, maxOutput } }) => {
  let written = 0;
  /** @type {(stream: 1 | 2, text: string) => void} */
  function write(stream, text) {
    // The sandbox stops it at the limit. Until then, a flood must not bury the page in messages.
    if (written <= maxOutput) {
      written += text.length;
      postMessage({ stream, text: text.slice(0, maxOutput + 1) });
    }
  }
  const printer = (/** @type {1 | 2} */ stream) => (/** @type {unknown[]} */ ...values) => loading.isOn || write(stream, `${values.map(logText).join(" ")}\n`);
  Object.assign(console, { log: printer(1), info: printer(1), dir: printer(1), debug: printer(1), error: printer(2), warn: printer(2) });
  // A demonstration that fails later must not end the worker.
  addEventListener("error", (event) => event.preventDefault());

  /** @type {Map<string, { exports: any }>} */
  const modules = new Map();
  /** @param {File} file */
  function evaluate({ name, text }) {
    const module = { exports: {} };
    modules.set(name, module);
    const code = `(function (require, module, exports) {${asCommonJs(text)}\n})\n//# sourceURL=${encodeURI(name)}`;
    (0, eval)(code)(find, module, module.exports);
    return module;
  }
  /** @param {string} specifier the files that were opened have no folders */
  function find(specifier) {
    const stem = (/** @type {string} */ path) => path.replace(/^.*\/|\.[cm]?js$/g, "");
    const file = /** @type {File[]} */ (files).find(({ name }) => specifier.startsWith(".") && stem(name) === stem(specifier));
    if (!file) {
      throw Object.assign(new Error(`Cannot find module '${specifier}'`), { code: "EGGC_BROWSER_MODULE" });
    }
    return (modules.get(file.name) ?? evaluate(file)).exports;
  }
  /** @param {File} file */
  async function load(file) {
    try {
      if (/\.[cm]?ts$/i.test(file.name)) {
        throw Object.assign(new Error("a browser cannot run TypeScript"), { code: "EGGC_TYPESCRIPT" });
      }
      return { exported: evaluate(file).exports };
    } catch (failure) {
      return { exported: modules.get(file.name)?.exports, failure };
    }
  }

  const settle = () => new Promise((resolve) => setTimeout(resolve));
  await serve(order, { files, load, write, settle, forget: () => (modules.clear(), true) });
  postMessage({ hasEnded: true });
});

/**
 * A worker cannot load a module from text and then forget it, so the usual `import`s and `export`s are
 * rewritten, each on its own lines.
 * @param {string} text
 */
function asCommonJs(text) {
  const start = String.raw`(?<=^\s*|eggcCode\)\);\s*)`;
  const statement = (/** @type {string} */ pattern) => new RegExp(start + pattern, "gm");
  /** @type {string[]} */
  const exported = [];
  const rewritten = text
    .replace(/^#!/, "//")
    .replace(statement(String.raw`import\s*\*\s*as\s+([\w$]+)\s+from\s*(["'].*?["'])`), "const $1 = require($2)")
    .replace(statement(String.raw`import\s*(?:([\w$]+)\s*,?\s*)?(\{[^}]*\})?\s*from\s*(["'].*?["'])`), (_, only, named = "{}", from) =>
      `const ${named.replace(/\sas\s/g, ": ")} = require(${from})${only ? `, ${only} = require(${from}).default ?? require(${from})` : ""}`)
    .replace(statement(String.raw`import\s*(["'].*?["'])`), "require($1)")
    .replace(statement(String.raw`export\s+default\s+(?:(?=(?:async\s+)?function\s+([\w$]+))|)`), (_, name) => (name ? (exported.push(`${name} as default`), "") : "exports.default = "))
    .replace(statement(String.raw`export\s+(?=(?:async\s+)?(?:function|const|let|var|class)\s+([\w$]+))`), (_, name) => (exported.push(name), ""))
    .replace(statement(String.raw`export\s*(?:\*|\{[^}]*\})\s*from\s*(["'].*?["'])`), "Object.assign(exports, require($1))")
    .replace(statement(String.raw`export\s*\{([^}]*)\}`), (all, names) => (exported.push(...names.split(",")), all.replace(/.+/g, "")));
  const getters = exported.filter((it) => it.trim()).map((it) => {
    const [local, name = local] = it.trim().split(/\s+as\s+/);
    return `Object.defineProperty(exports, "${name}", { enumerable: true, get: () => ${local} });`;
  });
  return getters.join("") + rewritten;
}
