// An empty project with the archive installed, as someone who has only Node would have it.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";

export const repository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const folders = process.env.PATH.split(delimiter);
export const onPath = (name) => folders.map((folder) => join(folder, name)).find(fs.existsSync);

const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "eggc-")));
process.on("exit", () => fs.rmSync(scratch, { recursive: true }));

const tools = join(scratch, "tools");
fs.mkdirSync(tools);
["node", "npm", "npx", "sh", "stty"].forEach((name) => fs.symlinkSync(onPath(name), join(tools, name)));

export const path = (name) => join(scratch, "project", name);
export const options = { cwd: path(""), env: { ...process.env, PATH: tools, NODE_TEST_CONTEXT: undefined } };

export function write(files) {
  for (const [name, contents] of Object.entries(files)) {
    fs.mkdirSync(dirname(path(name)), { recursive: true });
    fs.writeFileSync(path(name), contents);
  }
}

export const read = (name) => fs.readFileSync(path(name), "utf8");

export function execute(program, args, input = "") {
  const limits = { timeout: 120_000, maxBuffer: 1 << 28 };
  const { status, stdout, stderr } = spawnSync(program, args, { ...options, ...limits, input, encoding: "utf8" });
  return { status, stdout, stderr };
}

export function succeed(program, ...args) {
  const { status, stdout, stderr } = execute(program, args);
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

export const COMMAND = path("node_modules/.bin/eggc");
export const BINARY = join(process.env.CARGO_TARGET_DIR ?? repository("target"), "debug/eggc");

/** Starts the command, which ends with the test. */
export function start(test, ...args) {
  const child = spawn(COMMAND, args, options);
  const started = { child, printed: "", closed: once(child, "close") };
  child.stdout.on("data", (text) => (started.printed += text));
  test.after(() => child.kill());
  return started;
}

export async function eventually(condition) {
  for (let tries = 0; !(await condition()); tries++) {
    assert.ok(tries < 1200, `it never became true: ${condition}`);
    await sleep(50);
  }
}

/** Imports through the package's `exports`, as the project would. */
export function load(specifier) {
  const name = `${specifier.replace("/", "-")}.mjs`;
  write({ [name]: `export * as module from "${specifier}";` });
  return import(pathToFileURL(path(name))).then(({ module }) => module);
}

export const chromium = ["chromium", "chromium-browser", "google-chrome"].map(onPath).find(Boolean);
export const needsChromium = { skip: !chromium && process.env.CI !== "true" && "Chromium is missing" };

const [archiveName] = fs.readdirSync(repository("target/npm")).filter((name) => name.endsWith(".tgz"));
export const archive = repository(`target/npm/${archiveName}`);
write({ "package.json": '{ "type": "module", "private": true }' });
succeed("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", archive);
