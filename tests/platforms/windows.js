// What Windows does differently, for the package's command and for the binary.
// .ci/platforms makes the share and the second drive.

import assert from "node:assert/strict";
import fs from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { check, read, runtime, scratch, succeeds, write } from "./checks.js";

const PROGRAM = {
  "src/a.egg": 'do(import("../js/util.mjs", one), import(".\\lib.egg", two), print(+(one, two)))',
  "src/lib.egg": "define(two, 2)",
  "js/util.mjs": "export const one = 1;",
};

export async function checkWindows(eggc) {
  write(PROGRAM);
  const run = (file) => succeeds(eggc(["run", "--engine", "node", file]));

  await check("a full path finds its imports, and is shown as it was written", () => {
    assert.equal(run(join(scratch, "src/a.egg")), "3\n");
    write({ "src/bad.egg": "1(2)" });
    assert.ok(eggc(["run", join(scratch, "src/bad.egg")]).stderr.includes(`--> ${join(scratch, "src/bad.egg")}:1:1`));
  });

  await check("JavaScript is imported by any of Windows's paths", () => {
    const util = join(scratch, "js/util.mjs");
    for (const specifier of ["..\\js\\util.mjs", util, util.replaceAll("\\", "/"), pathToFileURL(util).href]) {
      write({ "src/b.egg": `do(import("${specifier}", one), print(one))` });
      assert.equal(run("src\\b.egg"), "1\n");
      for (const output of ["b.mjs", "b.cjs"]) {
        succeeds(eggc(["build", "src\\b.egg", "-o", output]));
        assert.equal(succeeds(runtime([output])), "1\n");
      }
    }
  });

  await check("a share is read and written", () => {
    const folder = "\\\\srv\\share\\p";
    fs.rmSync(folder, { recursive: true, force: true });
    write({ "m.egg": 'do(import("./n.egg", n), print(n))', "n.egg": "define(n, 4)" }, folder);
    succeeds(eggc(["build", `${folder}\\m.egg`, "--out-dir", `${folder}\\out`, "--source-map"]));
    assert.deepEqual(JSON.parse(read(`${folder}\\out\\m.js.map`)).sources, ["../m.egg", "../n.egg"]);
  });

  await check("an output on another drive finds its import and its source", () => {
    for (const output of ["D:\\a.mjs", "D:\\a.cjs"]) {
      succeeds(eggc(["build", "src\\a.egg", "-o", output, "--source-map"]));
      assert.equal(succeeds(runtime([output])), "3\n");
      assert.equal(fileURLToPath(JSON.parse(read(`${output}.map`)).sources[0]), join(scratch, "src/a.egg"));
    }
  });

  await check("names that differ only in case are one output", () => {
    write({ "x/Foo.egg": "1", "y/foo.egg": "2" });
    const { status, stderr } = eggc(["build", "x\\Foo.egg", "y\\foo.egg", "--out-dir", "both"]);
    assert.ok(status === 2 && stderr.includes("x\\Foo.egg and y\\foo.egg would both write") && !fs.existsSync(join(scratch, "both")), stderr);
  });

  await check("wildcards are expanded", () => {
    write({ "all/1/a.egg": "1", "all/1/B.EGG": "2", "all/2/c.egg": "print(3)", "all/2/d.txt": "" });
    assert.match(succeeds(eggc(["verify", "all\\*\\*.egg"])), /total: 3 files/);
    assert.equal(run("all\\2\\?.egg"), "3\n");
    assert.match(eggc(["check", "*.none"]).stderr, /no file matches/);
  });

  await check("NUL discards, and errors are in words", () => {
    const before = fs.readdirSync(scratch);
    assert.equal(succeeds(eggc(["build", "src\\lib.egg", "-o", "NUL", "--source-map"])), "");
    assert.deepEqual(fs.readdirSync(scratch), before);
    assert.match(eggc(["check", "src\\none.egg"]).stderr, /cannot read src\\none\.egg: \D+( 2\)\s*)?$/);
  });

  await check("the language server's URIs lead to the files", () => {
    const [textDocument, text] = [{ uri: pathToFileURL(join(scratch, "src/a.egg")).href }, PROGRAM["src/a.egg"]];
    const messages = [
      { id: 1, method: "initialize", params: { capabilities: {}, processId: null, rootUri: null } },
      { method: "textDocument/didOpen", params: { textDocument: { ...textDocument, languageId: "egg", version: 1, text } } },
      { id: 2, method: "textDocument/definition", params: { textDocument, position: { line: 0, character: text.lastIndexOf("two") } } },
    ].map((it) => JSON.stringify({ jsonrpc: "2.0", ...it }));
    const { stdout } = eggc(["lsp"], messages.map((it) => `Content-Length: ${Buffer.byteLength(it)}\r\n\r\n${it}`).join(""));
    assert.equal(fileURLToPath(stdout.match(/file:[^"]*lib\.egg/)?.[0] ?? stdout), join(scratch, "src/lib.egg"));
  });

  await check("a limit ends what the program has started", async () => {
    write({ "beat.cjs": 'setInterval(() => require("fs").appendFileSync("beats", "."), 20);' });
    const source = `do(import("node:child_process", execFileSync), import("globalThis", process), execFileSync(process.execPath, array("beat.cjs")))`;
    assert.match(eggc(["run", "--engine", "node", "--timeout", "5", "-e", source]).stderr, /time limit/);
    await sleep(1000);
    const beats = read("beats");
    await sleep(500);
    assert.equal(read("beats"), beats);
  });
}
