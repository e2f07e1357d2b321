import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { connect } from "./lsp-client.js";
import { COMMAND, load, path, read, repository, succeed, write } from "./project.js";

const [vsix] = readdirSync(repository("target/vscode")).filter((name) => name.endsWith(".vsix"));
write(unzipSync(readFileSync(repository(`target/vscode/${vsix}`))));
const manifest = JSON.parse(read("extension/package.json"));

write({ "my lib/twö.egg": "# Doubles.\ndefine(twice, fun(n, *(2, n)))" });
const [uri, libraryUri] = ["main.egg", "my lib/twö.egg"].map((name) => pathToFileURL(path(name)).href);

const servers = {
  "npx eggc lsp": [COMMAND, ["lsp"]],
  "the extension's server": [process.execPath, [path("extension/command.cjs"), "lsp", "--stdio", "--clientProcessId=1"]],
};
for (const [name, [program, args]] of Object.entries(servers)) {
  test(`${name} speaks the protocol`, async (t) => {
    const editor = await connect(t, program, args);
    const [unbound] = await editor.open(uri, 'do(import("./my lib/twö.egg", twice),\n prnt( twice(1)))');
    assert.match(unbound.message, /did you mean `print`/);
    const position = { line: 1, character: 8 };
    assert.match((await editor.ask("hover", uri, { position })).contents.value, /twice\(n\).*Doubles/s);
    const { changes } = await editor.ask("rename", uri, { position, newName: "double" });
    assert.deepEqual([changes[uri].length, changes[libraryUri].length], [2, 1]);

    const chain = `do(define(x, 1), ${"if(x, 1, ".repeat(10_000)}0${")".repeat(10_001)}`;
    for (const deep of [`${"define(f, fun(".repeat(249)}0${"))".repeat(249)}`, `${"do(define(x, 1), f(".repeat(900)}`, chain]) {
      await editor.open(uri, deep);
      for (const method of ["documentSymbol", "formatting", "completion", "references"]) {
        await editor.ask(method, uri, { position: { line: 0, character: 11 } });
      }
    }
    await editor.close();
  });
}

test("format gives what fmt writes", async () => {
  const { format, EggError } = await load("eggc");
  assert.equal(format("\ufeffdo( 010 , # é\r\nx,)"), "\ufeffdo(010, # é\r\n   x)\r\n");
  assert.throws(() => format("do("), EggError);
});

test("the extension has every file that it names", () => {
  const { languages, grammars } = manifest.contributes;
  const comments = languages.map(({ configuration }) => Object.values(JSON.parse(read(`extension/${configuration}`)).comments)[0]);
  assert.deepEqual(comments, ["#", ["**", "**"], "//"]);
  assert.equal(JSON.parse(read(`extension/${grammars[0].path}`)).scopeName, grammars[0].scopeName);
  assert.match(read(`extension/${manifest.main}`), /"command.cjs"/);
});

test("the extension's command runs a program", () => {
  for (const limit of [[], ["--timeout", "60"]]) {
    assert.equal(succeed("node", "extension/command.cjs", "run", ...limit, "-e", "print(1)"), "1\n");
  }
});

test("the grammar finds whole words, and strings with no escapes", async () => {
  await oniguruma.loadWASM(readFileSync(repository("node_modules/vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => JSON.parse(read("extension/egg.tmLanguage.json")),
  });
  const grammar = await registry.loadGrammar("source.egg");
  let state = textmate.INITIAL;
  const kinds = (line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const named = tokens.map(({ startIndex, endIndex, scopes }) => [line.slice(startIndex, endIndex), scopes[1]?.split(".")[0]]);
    return named.filter(([, kind]) => kind && kind !== "punctuation").map((pair) => pair.join(" "));
  };
  assert.deepEqual(kinds("define(even?, fun(if, 1e3)) # do("), ["define keyword", "even? entity", "fun keyword", "if variable", "1e3 constant", "# do( comment"]);
  assert.deepEqual(kinds("undo(10a, a-1, true?, +(-2.5))"), ["undo entity", "10a variable", "a-1 variable", "true? variable", "+ keyword", "-2.5 constant"]);
  assert.deepEqual(kinds('"#'), ['" string', "# string"]);
  assert.deepEqual(kinds('\\" x'), ["\\ string", '" string', "x variable"]);
});
