// The playground, the API, page.js and a built page in Firefox. firefox-page.js drives them and reports
// back, since Verify can hang under a remote driver.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { checkTable, throughApi } from "../../npm/test/runner-table.js";
import { PROJECT, check, repository, runtime, scratch, succeeds, write } from "./checks.js";

const TYPES = { html: "text/html; charset=utf-8", js: "text/javascript", css: "text/css" };

fs.cpSync(repository("target/site"), scratch, { recursive: true });
write({
  "driver.html": '<script type="module" src="driver.js"></script>',
  "driver.js": fs.readFileSync(repository("tests/platforms/firefox-page.js")),
  "tags.html": '<script src="eggc/page.js"></script><script type="text/egg">do(import("globalThis", document), set(document.body.textContent, *(6, 7)))</script><body>',
  "profile/user.js": ["toolkit.telemetry.enabled", "datareporting.policy.dataSubmissionEnabled", "app.update.enabled", "network.captive-portal-service.enabled", "network.connectivity-service.enabled"]
    .map((name) => `user_pref("${name}", false);\n`)
    .join(""),
});
succeeds(runtime([join(PROJECT, "node_modules/eggc/command.cjs"), "build", "-e", 'print(array(1, "a"))', "-o", "built.html"]));

// The page posts each result, and the reply is its next task.
const server = createServer(async (request, reply) => {
  if (request.method === "POST") {
    return server.emit("result", await json(request), reply);
  }
  const path = join(scratch, new URL(request.url, "http://127.0.0.1").pathname);
  const type = TYPES[path.split(".").at(-1)] ?? "application/octet-stream";
  fs.readFile(path, (error, body) => reply.writeHead(error ? 404 : 200, { "Content-Type": type }).end(body));
});
await once(server.listen(0, "127.0.0.1"), "listening");
const url = `http://127.0.0.1:${server.address().port}/driver.html`;
const firefox = spawn("firefox-esr", ["--headless", "--no-remote", "--profile", join(scratch, "profile"), url], { stdio: "ignore" });
process.on("exit", () => firefox.kill());
const nextResult = () => once(server, "result", { signal: AbortSignal.timeout(120_000) });
let [, waiting] = await nextResult();

async function inPage(...task) {
  waiting.end(JSON.stringify(task));
  const [{ value, failure }, reply] = await nextResult();
  waiting = reply;
  return failure ? Promise.reject(new Error(failure)) : value;
}

await check("a page with Egg tags, and a built page", async () => {
  assert.equal(await inPage("textOf", "tags.html"), "42");
  assert.match(await inPage("textOf", "built.html"), /\[ 1, 'a' \]/);
});

for (const engine of ["interp", "node"]) {
  await check(`the API on ${engine}`, () => checkTable(throughApi((...args) => inPage("run", ...args), engine), ["limits"]));
}

await check("the playground runs, and places an error", async () => {
  const source = "do(define(f, fun(x,\n  length(x))), print(f(array(1))), f(element(array(), 0)))";
  assert.match(await inPage("play", "run", source), /^1\nTypeError: can't access property.*\n {2}at line 2, column/);
});

await check("the stepper shortens a deep recursion", async () => {
  assert.match(await inPage("lastStep", "do(define(f, fun(f())), f())"), /calls deep/);
});

const VERDICTS = [
  ["print(+(1, 2))", "agree"],
  ["length(element(array(), 0))", "agree"],
  ["do(define(f, fun(x, element(x, 0))), f(array(1)), f(element(array(), 0)))", "agree"],
  ["try(length(element(array(), 0)), print)", "agree|Inconclusive"],
  ["do(define(f, fun(n, if(==(n, 0), 0, +(1, f(-(n, 1)))))), f(300))", "agree"],
  ["do(define(f, fun(+(1, f()))), f())", "Inconclusive"],
  ['do(define(s, "ab"), while(true, set(s, +(s, s))))', "Inconclusive"],
];
for (const [source, verdict] of VERDICTS) {
  await check(`Verify of ${source}`, async () => assert.match(await inPage("play", "verify", source), new RegExp(verdict)));
}

firefox.kill();
await once(firefox, "exit");
server.closeAllConnections();
server.close();
