// What the scripts of .ci/platforms share. They run on runtimes that have no one test framework.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const repository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** .ci/platforms installs the npm package here. */
export const PROJECT = repository("target/platforms/project");

export const scratch = fs.realpathSync.native(fs.mkdtempSync(join(tmpdir(), "eggc ")));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

export async function check(name, body) {
  try {
    await body();
    console.log(`ok      ${name}`);
  } catch (error) {
    process.exitCode = 1;
    console.log(`FAILED  ${name}\n${error.message}\n`);
  }
}

export function write(files, folder = scratch) {
  for (const [name, contents] of Object.entries(files)) {
    fs.mkdirSync(dirname(resolve(folder, name)), { recursive: true });
    fs.writeFileSync(resolve(folder, name), contents);
  }
}

export const read = (name) => fs.readFileSync(resolve(scratch, name), "utf8");

/** A function that runs a command with more arguments. */
export const command = (program, ...first) => (args, input = "", options = {}) =>
  spawnSync(program, [...first, ...args], { cwd: scratch, input, encoding: "utf8", timeout: 60_000, ...options });

/** Node, Bun or Deno: whichever this is. */
export const runtime = command(process.execPath, ...(globalThis.Deno ? ["run", "--cached-only", "--node-modules-dir=manual", "-A"] : []));

export function succeeds({ status, stdout, stderr }) {
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

export async function checkSamples(eggc, ...flags) {
  await check(`the samples verify ${flags.join(" ")}`, () => {
    assert.match(succeeds(eggc(["verify", ...flags, ...samples()], "", { timeout: 600_000 })), /total: (\d\d) files, \1 match/);
  });
}

export async function checkConform(eggc) {
  await check("conform takes a file, and a command", () => {
    write({ "egg.cjs": `${read(repository("tests/js/own-egg.js"))}\nif (process.argv[2]) run(require("node:fs").readFileSync(process.argv[2], "utf8"));` });
    const node = process.platform === "win32" ? process.execPath : "node";
    for (const work of [["egg.cjs"], ["--command", `"${node}" egg.cjs {}`]]) {
      assert.match(succeeds(eggc(["conform", ...work, "--section", "comments"])), /^comments +\d+ passed\n$/);
    }
  });
}

function samples() {
  const inFolder = (folder) => fs.readdirSync(repository(folder)).map((name) => repository(`${folder}/${name}`));
  const all = [...inFolder("samples"), ...inFolder("samples/tasarim"), ...inFolder("samples/webtongue")];
  const needsInput = (path) => fs.existsSync(path.replace(/\.\w+$/, ".in"));
  return all.filter((path) => /\.(egg|tas|wt)$/.test(path) && !needsInput(path));
}
