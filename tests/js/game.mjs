// Plays the game.html in the current folder, on a clock that only this script moves.

import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { withPage } from "./browser.mjs";

await withPage(async (page) => {
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(60_000);
  await page.goto(pathToFileURL("game.html").href);
  const isSnake = (x, y) =>
    page.evaluate(`document.querySelector("canvas").getContext("2d").getImageData(${20 * x}, ${20 * y}, 1, 1).data[0] === 0x5c`);
  const go = async (key, steps) => {
    await page.keyboard.press(key);
    await page.clock.runFor(150 * steps);
  };

  assert.equal(await isSnake(5, 10), true);
  await go("ArrowRight", 5);
  assert.match(await page.textContent("p"), /^Eggs: 1\. Steer/);
  await go("ArrowUp", 2);
  assert.deepEqual([await isSnake(10, 8), await isSnake(10, 9), await isSnake(5, 10)], [true, true, false]);
  await go("ArrowDown", 9);
  assert.match(await page.textContent("p"), /Game over/);
  assert.equal(await isSnake(10, 0), true);
  await go("ArrowLeft", 1);
  assert.match(await page.textContent("p"), /^Eggs: 0\. Steer/);
  assert.equal(await page.textContent("#error"), "");
});
