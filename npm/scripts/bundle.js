// Bundles npm/src into the package's entry points, which all lie in one folder.

import { build } from "esbuild";
import { readFileSync } from "node:fs";

/** @type {import("esbuild").BuildOptions} */
const COMMON = { bundle: true, packages: "external", target: "es2022", loader: { ".sh": "text" }, logLevel: "warning" };

/** @param {Record<string, string>} entries from the name in the package to the source */
const sources = (entries) => Object.entries(entries).map(([out, source]) => ({ out, in: `npm/src/${source}.js` }));

/** @param {string} outdir */
export async function bundle(outdir) {
  const plugins = Object.fromEntries(["vite", "esbuild", "rollup", "webpack"].map((name) => [name, `plugins/${name}`]));
  await build({
    ...COMMON,
    entryPoints: sources({ index: "node/index", register: "node/register", hooks: "node/hooks", ...plugins }),
    platform: "node",
    format: "esm",
    splitting: true,
    outdir,
  });

  // Node starts a CommonJS file sooner than an ES module. And it repeats each `--require` on the
  // thread of `module.register`, where it cannot require an ES module.
  await build({
    ...COMMON,
    entryPoints: sources({ command: "node/command", "job-process": "node/job-process", register: "node/register" }),
    platform: "node",
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    define: { "import.meta.url": "ownUrl" },
    banner: { js: 'const ownUrl = require("node:url").pathToFileURL(__filename);' },
    outdir,
  });

  const inspect = readFileSync("runtime/page/inspect.js", "utf8");
  const worker = await build({ ...COMMON, entryPoints: ["npm/src/browser/worker.js"], banner: { js: inspect }, write: false });
  const browser = { ...COMMON, define: { BROWSER_WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text) }, outdir };
  await build({ ...browser, entryPoints: sources({ browser: "browser/index" }), format: "esm" });
  await build({ ...browser, entryPoints: sources({ page: "browser/page", "playground-worker": "browser/playground-worker" }) });
}
