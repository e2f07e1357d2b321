// `node --import eggc/register`.

import module from "node:module";
import { packageFile } from "./compiler.js";
import { compileFile, load } from "./hooks.js";

const { Bun } = /** @type {any} */ (globalThis);
// Node has it from 22.15 on. Unlike `register`, it also serves `require`.
const { registerHooks } = /** @type {any} */ (module);

process.setSourceMapsEnabled?.(true);
if (Bun) {
  const onLoad = (/** @type {{ path: string }} */ { path }) => ({ contents: compileFile(path), loader: "js" });
  Bun.plugin({ name: "eggc", setup: (/** @type {any} */ build) => build.onLoad({ filter: /\.egg$/ }, onLoad) });
} else if (registerHooks) {
  registerHooks({ load });
} else {
  module.register(packageFile("hooks.js"));
}
