// Uses the playground as a person would, whichever way it is served.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { useSteps } from "./use-steps.mjs";

export async function usePlayground(page, address) {
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on("request", (request) => request.url().includes(new URL(address).origin) || faults.push(request.url()));
  const see = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
  const type = (text) => page.fill("#source", text);
  const lit = async (pane) => (await page.locator(`${pane} .linked`).allTextContents()).join("");
  const pointAt = async (selector, hasText) => {
    const { x, y } = await page.locator(selector, { hasText }).first().boundingBox();
    await page.mouse.move(x + 3, y + 6);
  };

  await page.goto(address);
  await see("#javascript", 'console.log("from the file")');

  // Typing, and the optimiser's switch.
  await type("");
  await page.keyboard.type("do(print(*(6, 7)), print(-(9, 1)))");
  await see("#javascript", "console.log(8)");
  await page.uncheck("#optimize");
  await see("#javascript", "console.log(6 * 7)");

  // Each side lights up the other.
  await pointAt("#painted span", "*");
  assert.equal((await lit("#javascript")).trim().replace(/\);$/, ""), "6 * 7");
  await pointAt("#javascript span", "9");
  assert.equal(await lit("#painted"), "9");

  await page.getByRole("tab", { name: "Syntax tree" }).click();
  assert.equal(await page.locator("#tree svg g").count(), 14);
  await page.keyboard.press("ArrowRight");
  await see("#passes article", /^resolve.*print\(\*\(6, 7\)\)/s);
  await page.check("#optimize");
  await see("#passes article", /^fold.*print\(42\)/s);
  await page.getByRole("tab", { name: "JavaScript" }).click();

  // Output is text.
  await type('do(print("<img src=x>"), print(array(readLine())),\n   floor("a"))');
  await page.keyboard.press("Control+Enter");
  await see("#output .failure", "at line 2, column 4");
  assert.match(await page.textContent("#output"), /^<img src=x>\n\[ false \]\nTypeError: floor/);
  assert.equal(await page.locator("img").count(), 0);

  await page.click("#verify");
  await see("#comparison .match", "agree");
  assert.equal(await page.locator("#comparison pre", { hasText: "<img src=x>" }).count(), 2);

  // An endless loop can be stopped, and its output is capped.
  await type("while(true, print(1))");
  await page.click("#run");
  await see("#output", "more output is not shown");
  await page.click("#stop");
  await see("#status", "Stopped");
  assert.ok((await page.textContent("#output")).length < 20_000);
  await page.click("#verify");
  await see("#comparison .stopped", "Inconclusive");

  // Errors and warnings are marked in place.
  await type('do("🥚", prnt(1))');
  await see("#problems", "did you mean `print`?");
  assert.equal(await page.textContent("#painted .warning"), "prnt");
  await type("print(1 22)");
  await see("#painted .error", "22");

  // Enter indents, also for a typist who is ahead of the compiler, and parentheses pair up.
  const holds = (text) => page.waitForFunction((it) => globalThis.document.querySelector("#source").value === it, text);
  await type("");
  await page.keyboard.type('do(define(f, fun(n,\narray(")",\nn))),\nf(1)');
  const typed = 'do(define(f, fun(n,\n     array(")",\n           n))),\n   f(1)';
  await holds(typed);
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowLeft");
  await page.locator('#painted span:text-is("define") + .paired').waitFor();
  assert.deepEqual(await page.locator(".paired").allTextContents(), ["(", ")"]);

  // A fix and Format are each one step to undo.
  await page.locator("#problems .fix:enabled", { hasText: "Insert `)`" }).click();
  await holds(`${typed})`);
  await page.click("#format");
  await holds('do(define(f, fun(n, array(")", n))), f(1))\n');
  for (const earlier of [`${typed})`, typed]) {
    await page.keyboard.press("Control+z");
    await holds(earlier);
  }

  // A link carries the program, and a reload keeps what was typed after it.
  await type('print("é & #=+%")');
  await page.click("#share");
  const link = page.url();
  await type("print(5)");
  await page.reload();
  await see("#javascript", "console.log(5)");
  await page.goto("about:blank");
  await page.goto(link);
  await see("#javascript", '"é & #=+%"');

  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  assert.equal(readFileSync(await download.path(), "utf8"), await page.textContent("#javascript"));

  // The first formats of a link and of the stored program still open.
  await page.goto("about:blank");
  await page.goto(`${address}#language=tasarim&source=print%28%22%C3%A9+%26%22%29%3B`);
  await see("#javascript", '$print("é &")');
  const stored = '{"program":{"name":"old.wt","language":"webtongue","source":"print 77"},"basis":"print(\\"from the file\\")"}';
  await page.evaluate((text) => globalThis.localStorage.setItem("eggc-playground", text), stored);
  await page.goto(address);
  await see("#javascript", "$print(77)");

  for (const [label, result] of [["queens.egg", "92 solutions"], ["rewrite.wt", "216"], ["quicksort.tas", "3.5,5"]]) {
    await page.selectOption("#samples", { label });
    await page.click("#run");
    await see("#output", result);
  }

  await useSteps(page, address);

  await page.setViewportSize({ width: 360, height: 700 });
  assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360);
  assert.deepEqual(faults, []);
}
