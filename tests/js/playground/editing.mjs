// Typing, pointing and running.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { using } from "./page.mjs";

export async function useEditor(page, address) {
  const { see, texts, type, holds, isInSight } = using(page, address);
  const lit = async (pane) => (await page.locator(`${pane} .linked`).allTextContents()).join("");
  const pointAt = async (selector, hasText) => {
    const { x, y } = await page.locator(selector, { hasText }).first().boundingBox();
    await page.mouse.move(x + 3, y + 6);
  };

  await page.goto(address);
  await see("#javascript", 'console.log("from the file")');

  // Typing, and the optimiser's switch.
  await type("");
  await see("#javascript", "no program yet");
  assert.deepEqual(await texts("#problems li"), []);
  await page.keyboard.type("do(print(*(6, 7)), print(-(9, 1)))");
  await see("#javascript", "console.log(8)");
  await page.uncheck("#optimize");
  await see("#javascript", "console.log(6 * 7)");

  // Each side lights up the other.
  await pointAt("#painted span", "*");
  assert.equal((await lit("#javascript")).trim().replace(/\);$/, ""), "6 * 7");
  await pointAt("#javascript span", "9");
  assert.equal(await lit("#painted"), "9");
  await pointAt("#javascript span", "-");
  assert.equal(await lit("#painted"), "-(9, 1)");

  await page.getByRole("tab", { name: "Syntax tree" }).click();
  assert.equal(await page.locator("#tree svg g").count(), 14);
  await page.keyboard.press("ArrowRight");
  await see("#passes article", /^resolve.*print\(\*\(6, 7\)\)/s);
  await page.check("#optimize");
  await see("#passes article", /^fold.*print\(42\)/s);
  await page.getByRole("tab", { name: "JavaScript" }).click();

  // A hint is listed, marked and mended like any problem.
  await type('print("a\\nb")');
  await see("#problems .hint", "hint 1:7");
  assert.equal(await page.locator("#painted .hint").count(), 1);
  await page.click("#problems .fix");
  await see("#summary", "No problems");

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
  await see("#problems", "did you mean print?");
  assert.equal(await page.textContent("#painted .warning"), "prnt");
  await type("print(1 22)");
  await see("#painted .error", "22");

  // Enter indents, also for a typist who is ahead of the compiler, and parentheses pair up.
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
  await page.locator("#problems .fix:enabled", { hasText: "Insert )" }).click();
  await holds(`${typed})`);
  await page.click("#format");
  await holds('do(define(f, fun(n, array(")", n))), f(1))\n');
  for (const earlier of [`${typed})`, typed]) {
    await page.keyboard.press("Control+z");
    await holds(earlier);
  }

  // A comment is no string, and the code can be taken away.
  await type("# it's\nprint(1)");
  await see("#javascript .comment", "// it's");
  assert.deepEqual(await texts("#javascript .string"), ['"use strict"']);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  await page.click("#copy");
  await see("#status", "copied");
  const code = await page.textContent("#javascript");
  assert.deepEqual([readFileSync(await download.path(), "utf8"), await page.evaluate("navigator.clipboard.readText()")], [code, code]);

  // What is clicked, lit or thrown comes into view.
  await type(`do(${"print(1),\n".repeat(80)} nowhere)`);
  await see("#problems", "nowhere");
  await page.evaluate('document.querySelector(".editor").parentElement.scrollTo(0, 0)');
  await page.click("#problems li > button");
  assert.ok(await isInSight("#painted .warning"));
  await pointAt("#javascript span", "console");
  assert.ok(await isInSight("#painted .linked"));
  await page.click("#run");
  await see("#output .failure", "nowhere");
  assert.ok(await isInSight("#output .failure"));

  for (const lines of [5000, 5001]) {
    await type(`forEach(range(0, ${lines}), print)`);
    await page.click("#run");
    await see("#status", "Finished");
    assert.equal((await page.textContent("#output")).includes("not shown"), lines > 5000);
  }

  for (const [label, result] of [["word-count.egg", "3 lines"], ["queens.egg", "92 solutions"], ["quicksort.tas", "3.5,5"], ["rewrite.wt", "216"]]) {
    await page.selectOption("#samples", { label });
    await page.click("#run");
    await see("#output", result);
  }
  await type("push 7 dump");
  await page.click("#run");
  await see("#output", "stack: 0: { 7 }");
}
