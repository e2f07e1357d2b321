// Answers that are late, slow or missing.

import assert from "node:assert/strict";
import { using } from "./page.mjs";

export async function useAnswers(page, address) {
  const { see, texts, type, tab, visit } = using(page, address);
  const hasWorker = (await (await page.request.get(`${address}start.json`)).json()).worker !== null;
  const compiler = hasWorker ? "**/eggc.wasm" : "**/ask";

  // A compiler that never comes can be stopped, and one that fails is named. The next edit tries again.
  await page.route(compiler, () => {});
  await visit();
  await see("#status", hasWorker ? "Loading the compiler" : "Compiling");
  await page.click("#run");
  assert.doesNotMatch(await page.textContent("#status"), /Running/);
  await page.click("#stop");
  await see("#javascript", /stopped/i);
  await page.click("#format");
  assert.doesNotMatch(await page.textContent("#status"), /stopped/i);
  await page.click("#stop");
  await page.route(compiler, (route) => route.abort());
  await type("print(1)");
  await page.click("#run");
  await see("#output[data-empty*='does not answer']");
  await page.route(compiler, (route) => route.fulfill({ status: 503, body: "" }));
  await page.click("#verify");
  await see("#comparison", "503");
  assert.ok(!(await page.textContent("body")).includes("does not compile"));
  await page.unrouteAll({ behavior: "ignoreErrors" });
  await type("print(2)");
  await see("#javascript", "console.log(2)");

  // Once one question gets its answer, all that failed are asked again.
  await page.route(compiler, (route) => route.abort());
  await visit({ v: 2, source: "print(2)", step: 1 });
  await see("#step-sentence", "does not answer");
  await page.click("#verify");
  await see("#comparison", "does not answer");
  await page.unrouteAll({ behavior: "ignoreErrors" });
  await page.click("#run");
  await see("#output", "2");
  await see("#step-count", "1 of 4");
  await tab("Verification");
  await see("#comparison .match", "agree");

  // A page that could not get its start says so too.
  await page.route("**/start.json", (route) => route.abort(), { times: 2 });
  await visit({ source: "print(3)" });
  await see("#problems", "Loading the playground failed");
  await page.click("#problems button");
  await see("#javascript", "console.log(3)");

  // What is compiled runs without the server, and a static site needs it for nothing more.
  await page.context().route(`${address}**`, (route) => route.abort());
  await page.click("#run");
  await see("#output", "3");
  if (hasWorker) {
    await type("print(33)");
    await page.click("#run");
    await see("#output", "33");
  }
  await page.context().unroute(`${address}**`);

  // The verdict on an endless program never arrives once that is mended.
  await type("while(true, 0)");
  await page.click("#verify");
  await see("#status", "Verifying");
  await type("print(4)");
  assert.deepEqual(await texts("#comparison, #status"), ["", ""]);
  await page.click("#verify");
  await see("#comparison .match", "agree");
  const verdict = await page.textContent("#comparison");
  await page.waitForTimeout(7000);
  assert.equal(await page.textContent("#comparison"), verdict);

  // Nothing stays after an edit, also of the input.
  await page.click("#run");
  await see("#output", "4");
  await tab("Input");
  await page.fill("#input", "a line");
  assert.deepEqual(await texts("#output, #comparison, #status"), ["", "", ""]);

  // More are stopped than the server would answer at once, and none holds up the next.
  await type("while(true, 0)");
  for (let stopped = 0; stopped < 10; stopped++) {
    await page.click("#verify");
    await page.waitForTimeout(100);
    await page.keyboard.press("Escape");
    await see("#comparison", "Stopped");
  }
  await type("do(define(a, range(0, 900000)), while(true, join(a, \"\")))");
  await tab("Steps");
  await see("#step-sentence", "Recording");
  await page.click("#stop");
  await see("#step-sentence", "Stopped");
  await type("print(5)");
  await see("#step-count", "1 of 4");
  await type("print(");
  await see("#step-sentence", "does not compile");
}
