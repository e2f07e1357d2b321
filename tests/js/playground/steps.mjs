// Uses the playground's Steps tab, and the tutorial that leads there.

import assert from "node:assert/strict";
import { using } from "./page.mjs";

export async function useSteps(page, address) {
  const { see, texts, visit, isInSight } = using(page, address);
  const says = (text) => see("#step-sentence", text);
  const press = async (...keys) => {
    for (const key of keys) {
      await page.keyboard.press(key);
    }
  };
  const openAt = async (step, source) => (await visit({ v: 2, source, step }), see("#step-count", "of"));
  const openAtEnd = (source) => openAt(99_999, source);
  const until = async (key, text) => {
    for (let left = 100; !(await page.textContent("#step-sentence")).includes(text); left--) {
      assert.ok(left > 0, text);
      await press(key);
    }
  };

  await visit();
  await page.getByRole("tab", { name: "Built-ins" }).click();
  await see("#vocabulary", /Arrays and strings.*element\(items, index\).*Objects.*value\.key/);
  await page.getByRole("link", { name: "Tutorial" }).click();
  await page.locator("pre:has-text('define(laid, 0)') + .try").click();
  await see("#javascript", "laid");

  // The `define` that was meant to be a `set`.
  await page.getByRole("tab", { name: "Steps" }).click();
  await says("do evaluates its arguments in order");
  await press("c", "C", "ArrowRight", "ArrowRight", "ArrowRight");
  await says("Calls lay()");
  assert.deepEqual([await texts("#step-calls li"), await page.locator("#scopes .closure").count()], [["lay()"], 1]);
  await press("ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight");
  await says("Looks up laid, and finds it one scope out: 0");
  assert.deepEqual([await texts("#painted .stepped"), await texts(".reached")], [["laid"], ["laid0"]]);
  await press("c");
  await says(/makes a new laid.*hides the laid one scope out, which is still 0/);
  assert.match((await texts("#step-code .linked")).join(""), /\+ 1/);

  // A link names the step.
  await page.click("#share");
  await page.reload();
  await says("hides the laid");
  await press("ArrowUp");
  await says("lay returns 1");
  await press("ArrowDown");
  assert.deepEqual([await texts("#step-calls li"), await texts("#step-sentence")], [[], ["lay returns 1."]]);
  await press("ArrowLeft");
  await says("hides the laid");

  await openAtEnd('do(define(a, array()), push(a, "<img>`"), print(a), a(1))');
  await says("Fails with TypeError: Applying a non-function.");
  assert.deepEqual([await texts("#step-output"), await texts(".binding span")], [["[ '<img>`' ]\n"], ["array #1", '"<img>`"']]);

  // Over and Out end at the value of a call, also of a callback. Version 1 of links counted no such step.
  const calls = "do(define(f, fun(n, *(n, 2))), f(3), map(array(1, 2), f))";
  await openAt(1, calls);
  await until("ArrowRight", "Calls f(3)");
  await press("ArrowDown");
  await says("f returns 6.");
  await until("ArrowRight", "which calls callback(1)");
  await press("ArrowRight", "ArrowUp");
  await says("callback(1) returns 2 to map.");
  await press("ArrowDown");
  await says("callback(2) returns 4 to map.");
  await visit({ source: calls, step: 29 });
  await says("map calls callback(2)");

  // A click goes to the next evaluation.
  for (const value of [2, 3, 1]) {
    const { x, y } = await page.locator('#painted span:text-is("n")').last().boundingBox();
    await page.mouse.click(x + 3, y + 6);
    await says(`Looks up n, and finds it in the current scope: ${value}`);
  }

  // The keys then edit, as the page says, until Escape hands them back.
  await see("#keys span", "Escape hands them back");
  await press("Escape", "ArrowUp");
  await says("callback(1) returns 2 to map.");
  await press("c");
  assert.deepEqual([await page.inputValue("#source"), await texts("#keys")], [calls, [""]]);
  await page.click("#source");
  await press(" ");
  assert.equal(await page.inputValue("#source"), `${calls} `);

  // Two names for one array, and a change deep inside.
  await openAt(1, 'do(define(a, range(0, 5000)), define(b, a), define(p, object("rows", array(a))), setElement(p.rows.0, 4000, "x"), 0)');
  const { width } = await page.locator("#step-slider").boundingBox();
  await press("c", "c");
  assert.deepEqual([await page.locator(".container").count(), await page.locator(".reference").count()], [1, 2]);
  await press("c", "c");
  assert.deepEqual([await texts(".container .reached"), await isInSight(".container .reached")], [['4000"x"'], true]);
  assert.equal((await page.locator("#step-slider").boundingBox()).width, width);
  await page.click(".container .more");
  await see(".container .binding", "999999");

  // Only what the program can still reach is drawn.
  await openAtEnd("do(define(make, fun(n, fun(n))), make(1), define(kept, array(make(2))), make(3), array(9), 0)");
  await press("ArrowLeft");
  assert.deepEqual(await texts("#scopes h3 span"), ["predefined names", "top level", "make(2)", "array #1"]);

  // A link carries the input.
  await page.selectOption("#samples", "word-count.egg");
  await see("#step-count", /^1 of \d{3}/);
  await page.fill("#step-slider", "40");
  await page.click("#share");
  const [link, count] = [page.url(), await page.textContent("#step-count")];
  await visit(link.split("#")[1]);
  await see("#step-count", count);

  for (const [source, ending] of [
    ["while(true, print(1))", "after 10,000 steps"],
    ["do(define(f, fun(+(1, f()))), f())", "calls deep"],
    ["do(define(f, fun(x, map(array(1), f))), f(1))", "calls deep"],
    ['do(define(s, "ab"), while(true, set(s, +(s, s))))', "grown too large"],
    ["do(define(a, range(0, 500000)), while(true, sort(a)))", /grown too large|seconds/],
    ["do(define(a, array(sort)), push(a, a), sort(a, sort))", "RangeError"],
  ]) {
    await openAtEnd(source);
    await says(ending);
    assert.ok((await page.locator(".scope").count()) < 20 && (await page.textContent("#scopes")).length < 800);
  }
}
