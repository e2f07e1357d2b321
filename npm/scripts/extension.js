// Packs editors/vscode, with the npm package's command to serve the editor and to run programs.

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const SOURCE = "editors/vscode";

/**
 * @param {string} folder where the archive goes
 * @param {string} npmPackage the folder of the built package
 * @param {{ version: string, license: string }} crate
 * @returns {Promise<string>} the archive's path
 */
export async function writeExtension(folder, npmPackage, { version, license }) {
  const [staged, archive] = [join(folder, "eggc"), join(folder, `eggc-${version}.vsix`)];
  await build({
    entryPoints: { extension: join(SOURCE, "extension.js"), debuggee: join(SOURCE, "debug/debuggee.js") },
    outdir: staged,
    outExtension: { ".js": ".cjs" },
    bundle: true,
    platform: "node",
    external: ["vscode"],
    loader: { ".sh": "text" },
    logLevel: "warning",
  });
  const copy = (/** @type {string} */ from) => (/** @type {string} */ name) => cpSync(join(from, name), join(staged, name));
  ["README.md", "egg.tmLanguage.json", "language-configuration.json", "webtongue-configuration.json", "tasarim-configuration.json"].forEach(copy(SOURCE));
  ["LICENSE", "command.cjs", "job-process.cjs", "eggc.wasm"].forEach(copy(npmPackage));
  const manifest = { ...JSON.parse(readFileSync(join(SOURCE, "package.json"), "utf8")), version, license };
  writeFileSync(join(staged, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  await createVSIX({ cwd: resolve(staged), packagePath: resolve(archive), dependencies: false, allowMissingRepository: true });
  return archive;
}
