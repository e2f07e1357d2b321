// The extension in Visual Studio Code, which code-server shows in Chromium. The argument is its entry.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";
import { check, repository, runtime, scratch, succeeds, write } from "./checks.js";

const folder = join(scratch, "work");
const ODD_NAMES = ["it's #1", "100% %41 ü?", "[a] (b) {c} $d & +"];
const waiting = (word) => `do(import("node:process", pid), print(+("${word} in ", pid)), readLine())`;
write({
  ...Object.fromEntries([...ODD_NAMES.map((name) => `${name}/${name}.egg`), "../elsewhere/linked.egg"].map((name) => [name, "do(print(1),\n   print(2))\n"])),
  "typo.egg": "do(define(count, 1),\n   print(cuont))\n",
  "greet.egg": 'do(print("name?"), print(+("hello ", readLine())))\n',
  "half.egg": "do(define(half, fun(even?, größe-2,\n     do(set(even?, floor(/(even?, 2))),\n        print(even?),\n        even?))),\n   half(14, 1))\n",
  "ex1/main.egg": 'do(print("this is ex1"), readLine())',
  "ex2/main.egg": 'print("this is ex2")',
  "ex1/echo.egg": 'print(join(array("<", join(args(), "|"), ">"), ""))',
  "calls.egg": "do(define(twice, fun(n, *(2, n))),\n   define(down, fun(n,\n     if(==(n, 0),\n        twice(21),\n        down(-(n, 1))))),\n   down(1))\n",
  "library.egg": "do(define(total, 11), define(my-count, 55),\n   define(other, fun(+(total, my-count))),\n   other())\n",
  "names.egg": 'do(import("./library.egg", other),\n   define(total, 22),\n   define(my-count, 33),\n   define(p, object("x-y", 44)),\n   print(+(total, p.x-y)))\n',
  "again.egg": waiting("first"),
  "fails.egg": 'do(try(error("caught"), fun(message, 0)),\n   define(round-down, fun(n,\n     floor(n))),\n   round-down("two"))\n',
  "broken.egg": "print(1",
  "node_modules/hen/index.js": "exports.lay = async () => 12;",
  "waits.egg": 'do(import("hen", lay),\n   define(eggs, await(lay())),\n   print(string("laid ", eggs)),\n   split(eggs, ""))\n',
  "rejected.egg": 'do(import("node:fs/promises", readFile),\n   await(readFile("nope")))\n',
  "deep.egg": 'do(define(depth, fun(n, if(==(n, 0), 0, +(1, depth(-(n, 1)))))),\n   print("how deep?"),\n   print(+("reached ", depth(number(readLine())))))\n',
  "a.wt": "println 1",
  "a.tas": "print(1);",
}, folder);
fs.symlinkSync(join(scratch, "elsewhere"), join(folder, "link"));
write({ "data/User/settings.json": JSON.stringify({ "workbench.startupEditor": "none", "terminal.integrated.gpuAcceleration": "off", "security.workspace.trust.startupPrompt": "never" }) });

Object.assign(process.env, { EXTENSIONS_GALLERY: "{}", XDG_CONFIG_HOME: scratch, XDG_DATA_HOME: scratch });
const server = [process.argv[2], "--user-data-dir", join(scratch, "data"), "--extensions-dir", join(scratch, "extensions")];
const archive = fs.readdirSync(repository("target/vscode")).find((name) => name.endsWith(".vsix"));
succeeds(runtime([...server, "--install-extension", repository(`target/vscode/${archive}`)]));

// On the desktop the extension's `process.execPath` is the editor, which is Node only with this variable.
const editor = join(scratch, "editor");
fs.writeFileSync(editor, `#!/bin/sh\n[ "$ELECTRON_RUN_AS_NODE" ] && exec "${process.execPath}" "$@"\n`, { mode: 0o755 });
const [installed] = fs.globSync(join(scratch, "extensions/*/extension.cjs"));
fs.appendFileSync(installed, `process.execPath = ${JSON.stringify(editor)};\n`);

const flags = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
const child = spawn(process.execPath, [...server, ...flags], { stdio: ["ignore", "pipe", "inherit"] });
process.on("exit", () => child.kill());
const url = await new Promise((resolve) => child.stdout.on("data", (text) => String(text).replace(/http:\/\/127\.0\.0\.1:\d+/, resolve)));

const browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
page.setDefaultTimeout(90_000);
await page.goto(`${url}/?folder=${encodeURIComponent(folder)}`);

const shows = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();

const prints = (text) => shows(".xterm-rows:visible > div", text);

async function open(path) {
  await page.keyboard.press("Control+Shift+E");
  await page.getByRole("treeitem", { name: "typo.egg", exact: true }).hover();
  await page.getByRole("button", { name: "Collapse Folders in Explorer" }).click();
  for (const name of path.split("/")) {
    await page.locator(".explorer-folders-view").getByText(name, { exact: true }).click();
  }
  await shows(".tab.active", basename(path));
  await page.locator(".tab.active", { hasText: basename(path) }).dblclick();
}

/** By its label, since Enter often picks a similar one. */
async function choose(command) {
  await page.keyboard.press("F1");
  await page.keyboard.type(command);
  await page.locator(".quick-input-list").getByText(command, { exact: true }).first().click();
}

/** It leaves no session and no breakpoint for the next check. */
async function debugging(name, body) {
  await check(name, body);
  if (await page.locator(".debug-toolbar").isVisible()) {
    await page.keyboard.press("Shift+F5");
    await ends();
  }
  await choose("Remove All Breakpoints");
}

async function breakAt(path, line) {
  await open(path);
  await page.keyboard.press("Control+G");
  await page.keyboard.type(`${line}`);
  await page.locator(".quick-input-list").getByText(`go to line ${line}`).click();
  await shows(".statusbar", `Ln ${line},`);
  await page.keyboard.press("F9");
}

const pausesIn = (name, file, line) => shows(".debug-call-stack .stack-frame", `${name}${file}${line}:`);
const ends = () => page.locator(".debug-toolbar").waitFor({ state: "hidden" });

async function hasVariable(scope, text) {
  const row = page.locator(".debug-variables .monaco-list-row", { hasText: scope }).first();
  if ((await row.getAttribute("aria-expanded")) === "false") {
    await row.click();
  }
  await shows(".debug-variables .expression", text);
}

/** The editor ignores a pointer that arrives while it is still drawing the pause. */
async function hovers(file, line, word, value) {
  const text = fs.readFileSync(join(folder, file), "utf8").split("\n")[line - 1];
  const shown = page.locator(".debug-hover-widget .value:visible");
  await page.mouse.move(0, 0);
  await shown.waitFor({ state: "hidden" });
  for (let tries = 0; tries < 10 && !(await shown.count()); tries++) {
    const { x, y, width } = await page.locator(".view-line > span", { hasText: text.trim() }).locator("span").first().evaluate((span) => {
      const { x, y, width } = span.getBoundingClientRect();
      return { x, y, width: width / span.textContent.length };
    });
    await page.mouse.move(0, 0);
    await page.mouse.move(x + width * (text.indexOf(word) + 1.5), y + 5, { steps: 3 });
    await shown.waitFor({ timeout: 3000 }).catch(() => {});
  }
  assert.equal(await shown.innerText(), value);
}

async function printedProcess(word) {
  await prints(`${word} in`);
  return Number((await page.locator(".xterm-rows:visible").innerText()).match(/in\s(\d+)/)[1]);
}

async function hasEnded(pid) {
  for (let tries = 0; fs.existsSync(`/proc/${pid}`); tries++) {
    assert.ok(tries < 100, "the program is still running");
    await sleep(100);
  }
}

await check("nothing runs until the folder is trusted", async () => {
  await open("greet.egg");
  await page.getByRole("button", { name: "Run Egg File" }).and(page.locator(".disabled")).waitFor();
  await page.locator(".statusbar").getByText("Restricted Mode").click();
  await page.getByRole("button", { name: /^Trust(,|$)/ }).click();
  await page.locator(".statusbar").getByText("Restricted Mode").waitFor({ state: "hidden" });
  await page.getByRole("button", { name: /^Close Modal/ }).click();
});

await check("a mistake is marked, explained and mended", async () => {
  await open("typo.egg");
  await shows(".squiggly-warning");
  await choose("Go to Next Problem (Error, Warning, Info)");
  await shows(".marker-widget", "cuont");
  await page.keyboard.press("Escape");
  await page.locator("[class*=lightbulb][class*=autofix], [class*=lightbulb][class*=auto-fix]").first().waitFor();
  await page.keyboard.press("Control+.");
  await shows(".action-widget", "count");
  await page.keyboard.press("Enter");
  await shows(".view-line", "print(count)");
});

await check("a file runs in a terminal, and reads from it", async () => {
  await open("greet.egg");
  await page.getByRole("button", { name: "Run Egg File" }).click();
  await shows(".xterm-rows", "name?");
  await page.keyboard.type("Ada\n");
  await shows(".xterm-rows", "hello Ada");
});

await check("comments are toggled in the other languages", async () => {
  for (const [name, commented] of [["a.wt", /^\*\*\sprintln\s1\s\*\*$/], ["a.tas", /^\/\/\sprint/]]) {
    await open(name);
    // The command does nothing until the editor has read the language's configuration, and no sign shows when.
    const line = page.locator(".view-line", { hasText: commented });
    for (let tries = 0; tries < 5 && !(await line.count()); tries++) {
      await choose("Toggle Line Comment");
      await line.waitFor({ timeout: 5000 }).catch(() => {});
    }
    await line.waitFor();
  }
});

await check("a file runs while another of its name is running", async () => {
  for (const name of ["ex1", "ex2"]) {
    await open(`${name}/main.egg`);
    await page.getByRole("button", { name: "Run Egg File" }).click();
    await prints(`this is ${name}`);
  }
});

await debugging("F9 and F5 debug, past the helpers and with Egg's names", async () => {
  await breakAt("half.egg", 2);
  await page.keyboard.press("F5");
  await pausesIn("half", "half.egg", 2);
  await pausesIn("top level", "half.egg", 5);
  await hasVariable("Local", /even\?\s*=?\s*14/);
  await hasVariable("Local", /größe-2\s*=?\s*1/);
  for (const line of [3, 4]) {
    const start = Date.now();
    await page.keyboard.press("F11");
    await pausesIn("half", "half.egg", line);
    assert.ok(Date.now() - start < 6000, "the step went through Node's own code");
  }
  await prints(/^7\s*$/);
  await page.keyboard.press("F5");
  await ends();
});

await debugging("breakpoints stop whatever is in the path, and in a linked folder", async () => {
  for (const name of [...ODD_NAMES.map((name) => `${name}/${name}.egg`), "link/linked.egg"]) {
    await breakAt(name, 2);
    await page.keyboard.press("F5");
    await pausesIn("top level", name, 2);
    assert.equal(await page.locator(".tab", { hasText: basename(name) }).count(), 1);
    await page.keyboard.press("F5");
    await ends();
  }
});

await debugging("a function stops at each call, and for its base case", async () => {
  await breakAt("calls.egg", 1);
  await breakAt("calls.egg", 3);
  for (const [name, line, n] of [["down", 3, 1], ["down", 3, 0], ["twice", 1, 21]]) {
    await page.keyboard.press("F5");
    await pausesIn(name, "calls.egg", line);
    await hasVariable("Local", new RegExp(`^n\\s*=?\\s*${n}$`));
  }
});

await debugging("a hover shows the variable of the file that it is in", async () => {
  await breakAt("library.egg", 2);
  await breakAt("names.egg", 5);
  await page.keyboard.press("F5");
  await pausesIn("other", "library.egg", 2);
  await hovers("library.egg", 2, "total", "11");
  await hovers("library.egg", 1, "my-count", "55");
  await page.keyboard.press("F5");
  await pausesIn("top level", "names.egg", 5);
  await hasVariable("Local", /^my-count\s*=?\s*33/);
  await hasVariable("Local", /^total\s\(library.egg\)\s*=?\s*11/);
  await hovers("names.egg", 5, "total", "22");
  await hovers("names.egg", 3, "my-count", "33");
  await hovers("names.egg", 5, "x-y", "44");
});

await debugging("Restart builds again, and Stop ends the program", async () => {
  await open("again.egg");
  await page.keyboard.press("F5");
  const first = await printedProcess("first");
  await page.locator(".view-line", { hasText: "first" }).click();
  await page.keyboard.press("Control+A");
  await page.keyboard.insertText(waiting("second"));
  await page.keyboard.press("Control+Shift+F5");
  const second = await printedProcess("second");
  await hasEnded(first);
  await page.keyboard.press("Shift+F5");
  await ends();
  await hasEnded(second);
});

await debugging("an uncaught error pauses, and names its Egg line", async () => {
  await open("fails.egg");
  await page.keyboard.press("F5");
  await shows(".exception-widget", "expected number, got string");
  await page.keyboard.press("Control+Shift+D");
  await pausesIn("round-down", "fails.egg", 3);
  await page.keyboard.press("F5");
  await ends();
  await prints(/at\sround-down\s.*fails\.egg:3:6/);
});

await debugging("a program that waits for a package pauses at its error", async () => {
  await open("waits.egg");
  await page.keyboard.press("F5");
  await shows(".exception-widget", "expected string, got number");
  await page.keyboard.press("F5");
  await ends();
  await prints(/laid\s12/);
});

await debugging("an error with no line to pause at is printed, and stays in sight", async () => {
  await open("rejected.egg");
  await page.keyboard.press("F5");
  await prints(/exit\scode/);
  await prints(/ENOENT/);
  await ends();
});

await debugging("a program that does not compile says why", async () => {
  await open("broken.egg");
  await page.keyboard.press("F5");
  await shows(".monaco-dialog-box", "broken.egg:1:");
  await page.keyboard.press("Escape");
  await ends();
});

await debugging("a deep recursion ends with and without debugging, and input is read", async () => {
  for (const [keys, depth] of [["Control+F5", 100_000], ["F5", 100_001]]) {
    await open("deep.egg");
    await page.keyboard.press(keys);
    await page.locator(".xterm-rows:visible", { hasText: "reached" }).waitFor({ state: "hidden" });
    await prints("how deep?");
    await page.locator(".xterm-screen:visible").click();
    await page.keyboard.type(`${depth}\n`);
    await prints(`reached ${depth}`);
    await ends();
  }
});

await debugging("launch.json gives a relative program, and arguments", async () => {
  const launch = { type: "egg", request: "launch", name: "Echo", program: "ex1/echo.egg", args: ["a b", "", "-c"] };
  write({ ".vscode/launch.json": JSON.stringify({ version: "0.2.0", configurations: [launch] }) }, folder);
  await page.keyboard.press("Control+Shift+D");
  await shows(".start-debug-action-item", "Echo");
  await page.keyboard.press("F5");
  await prints("<a b||-c>");
  await ends();
});

await check("the JavaScript is shown beside the source, and follows it", async () => {
  await open("greet.egg");
  await choose("Egg: Show JavaScript");
  await shows(".view-line", "console.log(");
  await page.keyboard.press("Control+A");
  await page.keyboard.insertText("print(*(6, 7))");
  await shows(".view-line", "console.log(42)");
});

await check("the JavaScript follows an untitled file that is saved, and renamed", async () => {
  await choose("View: Close All Editor Groups");
  await page.getByRole("button", { name: "Don't Save" }).click({ timeout: 3000 }).catch(() => {});
  await choose("File: New Untitled Text File");
  await shows(".tab.active", "Untitled");
  await choose("Change Language Mode");
  await page.keyboard.type("Egg");
  await page.locator(".quick-input-list").getByText("Egg", { exact: true }).first().click();
  await page.keyboard.insertText("print(*(2, 4))");
  await choose("Egg: Show JavaScript");
  await shows(".view-line", "console.log(8)");
  await page.keyboard.press("Control+S");
  await shows(".quick-input-title", "Save As");
  await shows(".quick-input-list", "ex1");
  await page.keyboard.insertText("saved");
  await page.keyboard.press("Enter");
  await shows(".tab", "saved.egg.js");
  await page.locator(".view-line", { hasText: "print(*" }).click();
  await page.keyboard.press("Control+A");
  await page.keyboard.insertText("print(*(3, 4))");
  await shows(".view-line", "console.log(12)");
  assert.equal(await page.locator(".tab", { hasText: "Untitled" }).count(), 0);
  await page.getByRole("treeitem", { name: "saved.egg" }).first().click();
  await page.keyboard.press("F2");
  await page.keyboard.type("renamed\n");
  await shows(".tab", "renamed.egg.js");
});

await debugging("F5 works in a window with no folder", async () => {
  const payload = JSON.stringify([["openFile", `vscode-remote://${new URL(url).host}${join(folder, "names.egg")}`]]);
  await page.goto(`${url}/?ew=true&payload=${encodeURIComponent(payload)}`);
  await page.locator(".view-line", { hasText: "print(" }).click();
  await shows(".squiggly-inline-unnecessary");
  await page.keyboard.press("F9");
  await page.keyboard.press("F5");
  await shows(".debug-call-stack .stack-frame", /top level.*names\.egg5:/);
});

await browser.close();
child.kill();
await once(child, "exit");
