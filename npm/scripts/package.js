// `npm run package`: writes the archive in target/npm, the playground as a site in target/site, and
// the editor extension in target/vscode.

import { execSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Compiler } from "../src/instance.js";
import { bundle } from "./bundle.js";
import { writeExtension } from "./extension.js";
import { buildWasm } from "./wasm.js";

const [PACKAGE, SITE, EXTENSION] = ["target/npm/eggc", "target/site", "target/vscode"];

/** The files of the package that a site needs, for the playground and for pages of its own. */
const BROWSER_FILES = ["eggc.wasm", "playground-worker.js", "page.js", "browser.js"];

const metadata = JSON.parse(execSync("cargo metadata --no-deps --format-version 1", { encoding: "utf8" }));
const wasm = buildWasm(metadata.target_directory);
const compiler = new Compiler(new WebAssembly.Module(readFileSync(wasm)));
for (const folder of ["target/npm", SITE, EXTENSION]) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
}
await writePackage();
writeSite();
console.log(`wrote ${await writeExtension(EXTENSION, PACKAGE, metadata.packages[0])}`);

async function writePackage() {
  const { version, description, license, keywords } = metadata.packages[0];
  const manifest = { ...JSON.parse(readFileSync("npm/package.json", "utf8")), version, description, license, keywords };
  await bundle(PACKAGE);
  writeFileSync(join(PACKAGE, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  writeFileSync(join(PACKAGE, "eggc.wasm"), readFileSync(wasm));
  writeFileSync(join(PACKAGE, "runtime.js"), compiler.ask({ runtime: null }));
  cpSync("npm/types", PACKAGE, { recursive: true });
  cpSync("npm/README.md", join(PACKAGE, "README.md"));
  cpSync("LICENSE", join(PACKAGE, "LICENSE"));
  const archive = execSync("npm pack --silent --pack-destination ..", { cwd: PACKAGE, encoding: "utf8" });
  console.log(`wrote target/npm/${archive.trim()}`);
}

function writeSite() {
  const files = compiler.ask({ website: null });
  Object.entries(files).forEach(([name, text]) => writeFileSync(join(SITE, name), text));
  BROWSER_FILES.forEach((name) => cpSync(join(PACKAGE, name), join(SITE, "eggc", name)));
  console.log(`wrote ${SITE}/`);
}
