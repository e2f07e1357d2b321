// The page that checks a reader's own Egg.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { using } from "./page.mjs";

const SECRET = "not-for-any-server";
const EGG = `${readFileSync(new URL("../second-egg.js", import.meta.url), "utf8")}// ${SECRET}\n`;

export async function useCheck(page, address) {
  const { see, visit } = using(page, address);
  const sent = [];
  page.on("request", (request) => sent.push(request.url() + request.postData()));
  async function check(text, words) {
    await page.fill("#code", text);
    await page.click("#check");
    await see("#report", words);
  }

  // Version 1 of what it stores.
  await visit();
  await page.evaluate(() => localStorage.setItem("eggc-own-egg-1", '{"pasted":"// mine","opened":[],"entry":"","skips":true}'));
  await page.getByRole("link", { name: "Your Egg" }).click();
  await page.waitForFunction(() => globalThis.document.querySelector("#code")?.value === "// mine");

  await check(EGG.replace("left - right", "right - left"), "FAIL environment: subtraction");
  await page.fill("#code", EGG);
  await see("#status", "before your last change");
  await page.reload();
  await page.click("#check");
  await see("#status", "All that you have attempted passes");
  assert.doesNotMatch(await page.textContent("#report"), /skipped|not attempted/);

  await page.fill("#code", "for (;;);");
  await page.click("#check");
  await page.locator("iframe").waitFor({ state: "attached" });
  await page.keyboard.press("Escape");
  await see("#status", "Stopped");
  await page.locator("iframe").waitFor({ state: "detached" });

  const refusals = `function run() {
    const request = new XMLHttpRequest();
    const attempts = [() => (request.open("GET", "${address}start.json", false), request.send()), () => importScripts("${address}inspect.js"), () => indexedDB.open("it")];
    throw new Error(attempts.filter((attempt) => { try { attempt(); } catch { return true; } }).length + " refused");
  }`;
  await check(refusals, "3 refused");

  const [parser, rest] = EGG.replace(/module.exports.*/, "").split("// # The evaluator");
  const files = { "parser.js": `${parser}export { parse };`, "egg.js": `import { parse } from "./parser.js";${rest}` };
  await page.setInputFiles("#files", Object.entries(files).map(([name, text]) => ({ name, mimeType: "text/javascript", buffer: Buffer.from(text) })));
  await see("#names", "parser.js, egg.js");
  await page.click("#check");
  await see("#status", "All that you have attempted passes");
  await page.click("#close");
  assert.equal(await page.inputValue("#code"), refusals);
  assert.ok(!sent.join().includes(SECRET));
}
