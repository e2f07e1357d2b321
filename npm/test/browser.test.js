import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cpSync, readFileSync } from "node:fs";
import { test } from "node:test";
import * as vite from "vite";
import { usePlayground } from "../../tests/js/playground/all.mjs";
import { newPage, root, routes } from "./pages.js";
import { eventually, load, needsChromium, path, read, repository, start, write } from "./project.js";

const FILE = { name: "start.egg", language: "egg", source: 'print("from the file")', input: "" };

test("the site is the whole playground", needsChromium, async (t) => {
  cpSync(repository("target/site"), path("site"), { recursive: true });
  write({ "site/start.json": JSON.stringify({ ...JSON.parse(read("site/start.json")), file: FILE }) });
  const { page } = await newPage(t);
  await usePlayground(page, `${root}site/`);
});

test("npx eggc play serves it too", needsChromium, async (t) => {
  write({ [FILE.name]: FILE.source });
  const [started, { page }] = [start(t, "play", FILE.name, "--port", "0", "--no-open"), await newPage(t)];
  await eventually(() => started.printed.endsWith("\n"));
  await usePlayground(page, started.printed.trim());
  assert.equal((await fetch(`${started.printed.trim()}eggc/eggc.wasm`, { headers: { Origin: "null" } })).status, 403);
});

for (const type of ["text/javascript", "module"]) {
  test(`page.js runs Egg tags in order, loaded as ${type}`, needsChromium, async (t) => {
    write({
      "tags.html": `<script type="${type}" src="node_modules/eggc/page.js"></script>
        <script type="text/egg" src="lib/first.egg"></script>
        <script type="text/egg">print(1 2)</script>
        <script type="text/egg" src="missing.egg"></script>
        <script type="text/egg">do(import("./lib/two.egg", two), print(+("é", two)))</script>`,
      "lib/first.egg": 'do(import("./two.egg", two), import("./three.js", three), print(*(two, three)))',
      "lib/two.egg": "define(two, 2)",
      "lib/three.js": "export const three = 3;",
    });
    const { page, printed } = await newPage(t);
    await page.goto(`${root}tags.html`);
    await eventually(() => printed.length === 4);
    assert.match(printed.join("\0"), /^6\0.*tags\.html:1:9.*\0cannot fetch .*missing\.egg: 404.*\0é2$/s);
  });
}

test("page.js fetches as a browser does, under the policy that the manual gives", needsChromium, async (t) => {
  const [policy] = readFileSync(repository("docs/javascript.md"), "utf8").match(/(?<=^Content-Security-Policy: ).*/m);
  const hashed = 'print("hashed")';
  write({
    "fetching.html": `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; ${policy}">
      <script src="node_modules/eggc/page.js"></script>
      <script type="text/egg" src="old/main.egg"></script>
      <script type="text/egg" src="hashed.egg" integrity="sha256-${createHash("sha256").update(hashed).digest("base64")}"></script>
      <script type="text/egg" src="hashed.egg" integrity="sha256-${"A".repeat(43)}="></script>
      <script type="text/egg">print(+(1, 2))</script>`,
    "hashed.egg": hashed,
    "new/main.egg": 'do(import("./a.egg", a), import("./b.egg", b), print(+(a, b)))',
  });
  routes.set("old/main.egg", (reply) => reply.writeHead(302, { Location: "../new/main.egg" }).end());
  // Neither is answered until both have been asked for.
  const waiting = [];
  for (const name of ["a", "b"]) {
    const answer = (reply) => () => reply.end(`define(${name}, "${name}")`);
    routes.set(`new/${name}.egg`, (reply) => waiting.push(answer(reply)) === 2 && waiting.forEach((send) => send()));
  }
  const { page, printed } = await newPage(t);
  await page.goto(`${root}fetching.html?file=a.wt`);
  await eventually(() => printed.length === 4);
  assert.match(printed.join("\n"), /^ab\nhashed\n.*integrity check\n3$/);
});

test("the API works in a page, under Vite's server and from its build", needsChromium, async (t) => {
  write({
    "index.html": '<script type="module" src="main.js"></script>',
    "answer.egg": "define(answer, 42)",
    "main.js": `import { compile, run, verify } from "eggc";
      import { answer } from "./answer.egg";
      const { error } = await run("do(1,\\n   2(3))");
      const { verdict } = await verify("print([1, 2]);", { lang: "tasarim" });
      const { stopped } = await run("while(true, print(1))", { timeout: 0.3 });
      const deep = compile("fun(x, ".repeat(499) + 1 + ")".repeat(499)).code.length > 0;
      console.log([answer, error.line, error.column, verdict, /time/.test(stopped), deep].join());`,
  });
  await underVite(t, "", "42,2,4,match,true,true");
});

test("Vite's server and its build take Egg in dependencies, in workers and under any name", needsChromium, async (t) => {
  const worker = (text) => `do(import("globalThis", postMessage), import("./c#/m.egg", c), postMessage(+("${text}", c)))`;
  write({
    "app/index.html": '<script type="module" src="main.js"></script>',
    "app/node_modules/hen/package.json": '{ "name": "hen", "type": "module", "main": "index.js" }',
    "app/node_modules/hen/index.js": 'export { eggs } from "./eggs.egg";',
    "app/node_modules/hen/eggs.egg": "define(eggs, 12)",
    "app/lib.egg": 'do(import("./50%.egg", b), import("./c#/m.egg", c), define(sum, +(b, c)))',
    "app/50%.egg": "define(b, 2)",
    "app/c#/m.egg": 'import("./n.egg", c)',
    "app/c#/n.egg": "define(c, 3)",
    "app/a.egg": worker("a"),
    "app/b.egg": worker("b"),
    "app/c.egg": worker("c"),
    "app/main.js": `import { eggs } from "hen";
      import { sum } from "./lib.egg?v=1";
      import text from "./50%.egg?raw";
      import Imported from "./a.egg?worker";
      const classic = new Worker(new URL("./b.egg", import.meta.url));
      const module = new Worker(new URL("./c.egg", import.meta.url), { type: "module" });
      const heard = [new Imported(), classic, module].map((worker) => new Promise((hear) => (worker.onmessage = worker.onerror = hear)));
      console.log([eggs, sum, text, ...(await Promise.all(heard)).map(({ data }) => data)].join());`,
  });
  await underVite(t, "app/", "12,5,define(b, 2),a3,b3,c3");
});

async function underVite(t, folder, expected) {
  const { default: eggc } = await load("eggc/vite");
  const options = { root: path(folder), plugins: [eggc()], configFile: false, logLevel: "silent" };
  await vite.build({ ...options, base: "./" });
  const development = await vite.createServer({ ...options, server: { host: "127.0.0.1", port: 0 } });
  t.after(() => development.close());
  await development.listen();
  for (const url of [`${root}${folder}dist/`, development.resolvedUrls.local[0]]) {
    const { page, printed } = await newPage(t);
    await page.goto(url);
    await eventually(() => printed.length > 0);
    assert.deepEqual(printed, [expected]);
  }
}
