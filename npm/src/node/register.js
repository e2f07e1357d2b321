// `node --import eggc/register`, or `--require`.

import module from "node:module";
import { packageFile } from "./compiler.js";
import { compileFile, load } from "./hooks.js";
import { extendRequire } from "./require.js";

const { Bun, Deno } = /** @type {any} */ (globalThis);
const { registerHooks } = /** @type {any} */ (module);

/**
 * In these releases and later ones of their lines, and from Node 26 on, `registerHooks` is sound. Before
 * them any such hook breaks `require` in an imported CommonJS file, whoever's it is:
 * https://github.com/nodejs/node/pull/59929
 */
const FIRST_SOUND = [[22, 22, 3], [24, 11, 1], [25, 1, 0]];

function hasSoundHooks() {
  const [major, minor, patch] = process.versions.node.split(/[.-]/).map(Number);
  return major >= 26 || FIRST_SOUND.some((first) => major === first[0] && (minor - first[1] || patch - first[2]) >= 0);
}

process.setSourceMapsEnabled?.(true);
if (Bun) {
  const onLoad = (/** @type {{ path: string }} */ { path }) => ({ contents: compileFile(path), loader: "js" });
  Bun.plugin({ name: "eggc", setup: (/** @type {any} */ build) => build.onLoad({ filter: /\.egg$/ }, onLoad) });
} else if (registerHooks && (Deno || hasSoundHooks())) {
  // Deno's `register` does nothing, whichever Node it claims to be.
  registerHooks({ load });
} else {
  module.register(packageFile("hooks.js"));
  extendRequire();
}
