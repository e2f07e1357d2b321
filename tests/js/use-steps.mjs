// Uses the playground's Steps tab, and the tutorial that leads there.

import assert from "node:assert/strict";

export async function useSteps(page, address) {
  const see = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
  const says = (text) => see("#step-sentence", text);
  const texts = (selector) => page.locator(selector).allTextContents();
  const press = async (...keys) => {
    for (const key of keys) {
      await page.press("#steps", key);
    }
  };
  const openAtEnd = async (source) => {
    await page.goto("about:blank");
    await page.goto(`${address}#${new URLSearchParams({ source, step: 99_999 })}`);
  };

  await page.getByRole("tab", { name: "Built-ins" }).click();
  await see("#vocabulary", "element(items, index)");
  await page.getByRole("link", { name: "Tutorial" }).click();
  await page.locator("pre:has-text('define(laid, 0)') + .try").click();
  await see("#javascript", "laid");

  // The `define` that was meant to be a `set`.
  await page.getByRole("tab", { name: "Steps" }).click();
  await says("do evaluates its arguments in order");
  await press("c", "c", "ArrowRight", "ArrowRight", "ArrowRight");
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
  assert.deepEqual([await texts("#step-output"), await texts(".binding span")], [["[ '<img>`' ]\n"], ['["<img>`"]']]);

  for (const [source, ending] of [
    ["while(true, print(1))", "after 10,000 steps"],
    ["do(define(f, fun(+(1, f()))), f())", "calls deep"],
    ["do(define(f, fun(x, map(array(1), f))), f(1))", "calls deep"],
    ['do(define(s, "ab"), while(true, set(s, +(s, s))))', "grown too large"],
  ]) {
    await openAtEnd(source);
    await says(ending);
    assert.ok((await page.locator(".scope").count()) < 20 && (await page.textContent("#scopes")).length < 500);
  }
}
