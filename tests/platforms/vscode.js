// The extension in Visual Studio Code, which code-server shows in Chromium. The argument is its entry.

import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { check, repository, runtime, scratch, succeeds, write } from "./checks.js";

const folder = join(scratch, "work");
write({ "typo.egg": "do(define(count, 1),\n   print(cuont))\n" }, folder);
write({ "data/User/settings.json": JSON.stringify({ "workbench.startupEditor": "none", "security.workspace.trust.enabled": false }) });

Object.assign(process.env, { EXTENSIONS_GALLERY: "{}", XDG_CONFIG_HOME: scratch, XDG_DATA_HOME: scratch });
const server = [process.argv[2], "--user-data-dir", join(scratch, "data"), "--extensions-dir", join(scratch, "extensions")];
const archive = fs.readdirSync(repository("target/vscode")).find((name) => name.endsWith(".vsix"));
succeeds(runtime([...server, "--install-extension", repository(`target/vscode/${archive}`)]));
const flags = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
const child = spawn(process.execPath, [...server, ...flags], { stdio: ["ignore", "pipe", "inherit"] });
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

await check("a mistake is marked, explained and mended", async () => {
  await open("typo.egg");
  await shows(".squiggly-warning");
  await choose("Go to Next Problem (Error, Warning, Info)");
  await shows(".marker-widget", "cuont");
  await choose("Quick Fix...");
  await shows(".action-widget", "count");
  await page.keyboard.press("Enter");
  await shows(".view-line", "print(count)");
});

await browser.close();
child.kill();
await once(child, "exit");
