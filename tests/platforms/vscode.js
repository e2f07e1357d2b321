// The extension in Visual Studio Code, which code-server shows in Chromium. The argument is its entry.

import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { check, repository, runtime, scratch, succeeds, write } from "./checks.js";

const folder = join(scratch, "work");
write({
  "typo.egg": "do(define(count, 1),\n   print(cuont))\n",
  "greet.egg": 'do(print("name?"), print(+("hello ", readLine())))\n',
  "half.egg": "do(define(half, fun(even?,\n     do(set(even?, floor(/(even?, 2))),\n        print(even?)))),\n   half(14))\n",
  "a.wt": "println 1",
  "a.tas": "print(1);",
}, folder);
write({ "data/User/settings.json": JSON.stringify({ "workbench.startupEditor": "none", "terminal.integrated.gpuAcceleration": "off", "security.workspace.trust.startupPrompt": "never" }) });

Object.assign(process.env, { EXTENSIONS_GALLERY: "{}", XDG_CONFIG_HOME: scratch, XDG_DATA_HOME: scratch });
const server = [process.argv[2], "--user-data-dir", join(scratch, "data"), "--extensions-dir", join(scratch, "extensions")];
const archive = fs.readdirSync(repository("target/vscode")).find((name) => name.endsWith(".vsix"));
succeeds(runtime([...server, "--install-extension", repository(`target/vscode/${archive}`)]));
const flags = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
const child = spawn(process.execPath, [...server, ...flags], { stdio: ["ignore", "pipe", "inherit"] });
process.on("exit", () => child.kill());
const url = await new Promise((resolve) => child.stdout.on("data", (text) => String(text).replace(/http:\/\/127\.0\.0\.1:\d+/, resolve)));

const browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
page.setDefaultTimeout(90_000);
await page.goto(`${url}/?folder=${encodeURIComponent(folder)}`);

const shows = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();

async function open(name) {
  await page.getByRole("treeitem", { name, exact: true }).dblclick();
  await shows(".tab.active", name);
}

/** By its label, since Enter often picks a similar one. */
async function choose(command) {
  await page.keyboard.press("F1");
  await page.keyboard.type(command);
  await page.locator(".quick-input-list").getByText(command, { exact: true }).first().click();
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

await check("F9 and F5 debug, past the helpers and with Egg's names", async () => {
  await open("half.egg");
  await page.locator(".view-line", { hasText: "set(" }).click();
  await page.keyboard.press("F9");
  await page.keyboard.press("F5");
  await shows(".debug-call-stack .stack-frame", /half\.egg\s*2:/);
  await page.locator(".debug-variables").getByText("Local").click();
  await page.keyboard.press("ArrowRight");
  await shows(".debug-variables .expression", /even\?\s*=?\s*14/);
  await page.keyboard.press("F11");
  await shows(".debug-call-stack .stack-frame", /half\.egg\s*3:/);
  await page.keyboard.press("F5");
  await page.locator(".debug-toolbar").waitFor({ state: "hidden" });
  await shows(".xterm-rows", "7");
  await page.keyboard.press("Control+Shift+E");
});

await check("the JavaScript is shown beside the source, and follows it", async () => {
  await open("greet.egg");
  await choose("Egg: Show JavaScript");
  await shows(".view-line", "console.log(");
  await page.keyboard.press("Control+A");
  await page.keyboard.insertText("print(*(6, 7))");
  await shows(".view-line", "console.log(42)");
});

await browser.close();
child.kill();
await once(child, "exit");
