// `require` of an `.egg` file, for the Nodes whose hooks serve only `import`.

import Module, { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compileFile } from "./hooks.js";

/** An import as the compiler prints it, with its specifier and its attributes. */
const IMPORT = /^import\b[^]*?("(?:[^"\\]|\\.)*")(\s+with\s*\{[^}]*\})?;$/gm;

export function extendRequire() {
  // Were it enumerable, `require("./util")` would find `util.egg`, which it does on no other Node.
  Object.defineProperty(createRequire(import.meta.url).extensions, ".egg", { value: requireEgg, writable: true, configurable: true });
}

/**
 * @param {Module} module
 * @param {string} path
 */
function requireEgg(module, path) {
  if (!process.features.require_module) {
    const message = `This Node cannot require() an ES module, which ${path} is. Use import() instead.`;
    throw Object.assign(new Error(message), { code: "ERR_REQUIRE_ESM" });
  }
  if (module.id === ".") {
    // Told that the entry is an ES module, Node imports it, through the hooks.
    return evaluate(module, "", path);
  }
  const code = compileFile(path);
  // Node may link a required module without asking any hook, so the Egg files that it imports must be
  // loaded by then. The JavaScript between them is too, to keep the order.
  for (const { 1: quoted, 2: attributes = "", index } of code.matchAll(IMPORT)) {
    if (quoted.endsWith('.egg"')) {
      module.require(fileURLToPath(new URL(JSON.parse(quoted), pathToFileURL(path))));
    } else {
      const name = `${path}#${index}`;
      evaluate(new Module(name, module), `import ${quoted}${attributes};`, name);
    }
  }
  evaluate(module, code, path);
}

/**
 * Runs the code as an ES module, which a later `import` of the path shares.
 * @type {(module: any, code: string, path: string) => void}
 */
const evaluate = (module, code, path) => module._compile(code, path, "module");
