// The tutorial on a laptop, and the page on a phone.

import assert from "node:assert/strict";
import { using } from "./page.mjs";

export async function useManual(page, address) {
  const { see, texts } = using(page, address);
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.goto(`${address}tutorial.html`);
  assert.deepEqual((await texts(".file")).slice(-3), ["flock.egg", "nest.egg", "boil.egg"]);
  const programs = await page.locator("a.try").evaluateAll((links) => links.map((it) => it.href));
  assert.ok(programs.length > 5);
  for (const program of programs) {
    await page.goto(program);
    await see("#javascript:not(.stale)", "use strict");
    assert.ok(await page.locator(".scroller:has(.editor)").evaluate((it) => it.scrollWidth <= it.clientWidth), program);
  }

  // Every link of the manual leads somewhere.
  const wanted = new Set([`${address}tutorial.html`]);
  for (const url of wanted) {
    const [file, heading] = url.split("#");
    const html = await (await page.request.get(file)).text();
    assert.ok(html.includes(heading ? `id="${heading}"` : "<h1"), url);
    [...html.matchAll(/href="(\w+\.html[^"]*|#[^"]+)"/g)].forEach(([, href]) => wanted.add(new URL(href, file).href));
  }
  assert.ok(wanted.has(`${address}conform.html`));
}

export async function usePhone(page, address) {
  const { see, tab, visit, isInSight } = using(page, address);
  await page.setViewportSize({ width: 360, height: 640 });
  for (const [button, result, text] of [["#run", "#output", "from the file"], ["#verify", "#comparison p", "agree"], ["#share", "#status", "copied"]]) {
    await visit();
    await page.click(button);
    await see(result, text);
    assert.ok((await isInSight(result)) && (await isInSight("#stop")), button);
  }
  for (const name of ["JavaScript", "Steps"]) {
    await tab(name);
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360);
  }
}
