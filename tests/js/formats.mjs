// Opens the files that tests/suite/modules.rs has built in the current folder.

import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { withPage } from "./browser.mjs";

const head = '<!doctype html><meta charset="utf-8">';
writeFileSync("linked.html", `${head}<script src="script.js"></script>`);
writeFileSync("pasted.html", `${head}<script>${readFileSync("script.js")}</script>`);
writeFileSync("empty.html", `${head}<script src="webtongue.js"></script>`);

const server = createServer(({ url }, response) => {
  response.setHeader("Content-Type", url.endsWith("html") ? "text/html" : "text/javascript");
  response.end(existsSync(`.${url}`) ? readFileSync(`.${url}`) : "");
}).listen(0, "127.0.0.1");
await once(server, "listening");
server.unref();

await withPage(async (page) => {
  const open = (name) => page.goto(`http://127.0.0.1:${server.address().port}/${name}`);
  const markup = "</script><!--<script><b>é";

  await open("page.html");
  assert.equal(await page.title(), "a<b>.egg");
  assert.equal(await page.textContent("#output"), `${markup}\n[ 1, 'a', [] ]\n`);
  assert.equal(await page.textContent("#error"), "ReferenceError: Undefined binding: nowhere");

  await open("webtongue.html");
  assert.equal(await page.textContent("#output"), "12");

  const questions = [];
  page.on("dialog", (dialog) => dialog.accept(`answer ${questions.push(dialog.message())}`));
  await open("questions.html");
  assert.deepEqual(questions, ["Hello.\nYour name?", "answer 1\nAge?"]);
  assert.equal(await page.textContent("#output"), "Hello.\nYour name?\nanswer 1\nAge?\nanswer 2\n");

  for (const name of ["linked.html", "pasted.html"]) {
    const [line, error] = await Promise.all([page.waitForEvent("console"), page.waitForEvent("pageerror"), open(name)]);
    assert.equal(line.text(), markup);
    assert.equal(error.message, "Undefined binding: nowhere");
    assert.equal(await page.evaluate("document.body.textContent + typeof x"), "undefined");
  }

  await open("empty.html");
  assert.deepEqual(await page.evaluate("import('./lib.mjs').then((lib) => [2, 3].map(lib.square))"), [4, 9]);
  assert.equal(await page.evaluate("evalWebtongue('push 1 ** a note ** print run sqrt 81')"), "9");
  assert.equal(await page.evaluate("evalWebtongue('print top')"), "-1");
});
