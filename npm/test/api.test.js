import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { BINARY, execute, load, path, read, repository, succeed, write } from "./project.js";

const { EggError, check, compile, format, run, verify } = await load("eggc");

test("compile gives the code, a map, declarations and warnings", async () => {
  const files = { "lib/two.egg": "define(two, 2)" };
  const source = 'do(import("../lib/two.egg", two), define(double, fun(n, *(n, two))), fun(nowhere))';
  const options = { filename: "src/a.egg", format: "esm", sourceMap: true, dts: true, loader: (name) => files[name] };
  const { code, map, declarations, warnings } = compile(source, options);
  assert.equal((await import(`data:text/javascript,${encodeURIComponent(code)}`)).double(21), 42);
  assert.deepEqual(JSON.parse(map).sources.sort(), ["lib/two.egg", "src/a.egg"]);
  assert.match(declarations, /double/);
  assert.deepEqual(warnings.map(({ file, column }) => [file, column]), [["src/a.egg", source.indexOf("nowhere") + 1]]);
});

test("hints and exact declarations come on request", () => {
  const source = 'define(lines, fun(text, split(text, "\\n")))';
  const severities = (diagnostics) => diagnostics.map((it) => it.severity);
  assert.deepEqual([check(source), check(source, { hints: true })].map(severities), [[], ["hint"]]);
  const { declarations, warnings } = compile(source, { format: "esm", dts: "exact", hints: true });
  assert.match(declarations, /\(text: string\) => string\[\]/);
  assert.deepEqual([warnings, compile(source).warnings].map(severities), [["hint"], []]);
  assert.throws(() => compile(source, { format: "esm", dts: "strict" }), /`dts` must be true, false or "exact"/);
});

test("a rejected program and a wrong option throw", () => {
  const [diagnostic] = check("do(1,\n  2 3)");
  assert.deepEqual([diagnostic.severity, diagnostic.line, diagnostic.column], ["error", 2, 5]);
  assert.throws(() => compile("do(1,\n  2 3)"), { constructor: EggError, diagnostics: [diagnostic] });
  assert.throws(() => compile('import("./a.egg", a)'), /`loader`/);
  const resolving = (resolve) => () => compile('do(1,\n   import("hens"))', { format: "esm", resolve });
  assert.throws(resolving(() => assert.fail("no hens")), ({ diagnostics: [it] }) => it.line === 2 && it.message.includes("no hens"));
  assert.throws(resolving(async () => "./hens.js"), /not a promise/);
  assert.throws(() => compile("1", { format: "amd" }), /`format` must be one of script, /);
  assert.throws(() => compile("1", { minified: true }), /minified/);
  assert.throws(() => compile(1), TypeError);
});

test("`encoding` is for bytes, and leaves strings alone", async () => {
  const texts = ['do(import("./a.egg", a), print(+(a, "è")))', 'define(a, "é")'];
  const [mains, libraries] = texts.map((text) => [text, Buffer.from(text, "latin1")]);
  for (const [main, library] of mains.flatMap((main) => libraries.map((library) => [main, library]))) {
    assert.equal((await run(main, { encoding: "latin1", loader: () => library })).output, "éè\n");
  }
  assert.equal(format(texts[1], { encoding: "latin1" }), `${texts[1]}\n`);
});

test("run and verify give the value, the error and the verdict", async () => {
  assert.deepEqual(await run("do(print(readLine()), array(1))", { input: "é\n" }), { output: "é\n", value: "[ 1 ]" });
  const { error } = await run("do(1,\n   2(3))");
  assert.deepEqual([error.name, error.line, error.column], ["TypeError", 2, 4]);
  const { verdict, reference, compiled } = await verify("print(fun(a, +(a, define(a, 5)))(1))");
  assert.deepEqual([verdict, reference.output, compiled.output], ["match", "6\n", "6\n"]);
});

test("a flood of output is stopped at a limit, and what came before it is kept", async () => {
  const flood = `while(true, print("${"x".repeat(10_000)}"))`;
  for (const engine of ["node", "interp"]) {
    const { output, stopped } = await run(flood, { engine });
    assert.deepEqual([output.length >= 64 << 20, stopped], [true, "stopped at the output limit of 64 MiB"]);
  }
  assert.equal((await verify(flood)).verdict, "stopped");
});

test("the instance survives any input", () => {
  const nested = (open, depth) => `${open.repeat(depth)}1${")".repeat(depth)}`;
  assert.ok(compile(nested("if(readLine(), 1, ", 10_000)).code.length > 0);
  for (const source of [nested("print(", 100_000), "", "\ud800(", new Uint8Array([0xff, 0xfe, 0])]) {
    assert.throws(() => compile(source), (error) => error.constructor === EggError);
  }
  const loader = () => `define(size, ${compile("1").code.length})`;
  assert.match(compile('do(import("./a.egg", size), print(size))', { loader }).code, /console\.log/);
});

test("the deepest nesting fits the stack, with either of V8's compilers", () => {
  write({
    "deep.js": `import { compile } from "eggc";
      const egg = ["array(", "fun(", "set(x, ", "while(x, ", "+(x, ", "x("].map((open) => [open, ")", "egg"]);
      for (const [open, close, lang] of [...egg, ["if(", ", 1, x)", "egg"], ["[", "]", "tasarim"], ["run { ", " }", "webtongue"]]) {
        const nested = open.repeat(498) + 1 + close.repeat(498);
        const source = { egg: \`fun(x, \${nested})\`, tasarim: \`print(\${nested});\`, webtongue: nested }[lang];
        [true, false].forEach((optimize) => compile(source, { lang, optimize, format: "esm", sourceMap: true }));
      }`,
  });
  ["--liftoff", "--no-liftoff"].forEach((flag) => succeed("node", flag, "deep.js"));
});

test("memory does not grow over 10,000 compiles", () => {
  write({
    "many.js": `let memory;
      WebAssembly.Instance = class extends WebAssembly.Instance {
        constructor(...args) { super(...args); memory = this.exports.memory; }
      };
      const { check, compile } = await import("eggc");
      for (let n = 1; n <= 11000; n++) {
        compile(\`do(define(a-name-too-long-to-be-inline-\${n}, fun(x, +(x, "\${n}"))), unknown\${n})\`, { format: "esm", sourceMap: true });
        check(\`broken\${n}(\`);
        if (n % 10000 === 1000) console.log(memory.buffer.byteLength);
      }`,
  });
  const [before, after] = succeed("node", "many.js").split("\n");
  assert.equal(after, before);
});

test("every case and sample compiles to the binary's bytes", () => {
  const extensions = { "egg.txt": "egg", "egg-additions.txt": "egg", "webtongue.txt": "wt", "tasarim.txt": "tas" };
  const cases = Object.entries(extensions).flatMap(([file, extension]) => {
    const texts = readFileSync(repository(`tests/cases/${file}`), "utf8").split("\n=== ").slice(1);
    return texts.map((text, index) => [`${file}-${index}.${extension}`, text.replace(/.*\n/, "").split("\n--- ")[0]]);
  });
  const names = readdirSync(repository("samples"), { recursive: true }).filter((name) => /\.(egg|wt|tas)$/.test(name));
  const samples = names.map((name) => [name, readFileSync(repository(`samples/${name}`))]);
  const programs = Object.fromEntries([...cases, ...samples].map(([name, source]) => [`all/${name}`, source]));
  write(programs);

  for (const [flags, options] of [[[], {}], [["--minify"], { minify: true }], [["--no-optimize"], { optimize: false }]]) {
    const folder = `built${flags}`;
    execute(BINARY, ["build", "all", "--out-dir", folder, ...flags]);
    let compared = 0;
    for (const [filename, source] of Object.entries(programs)) {
      const output = filename.replace(/^all(.*)\.\w+$/, `${folder}$1.js`);
      const reading = { filename, loader: (name) => readFileSync(path(name)) };
      if (!existsSync(path(output))) {
        assert.throws(() => compile(source, { ...reading, ...options }), { name: "EggError" }, filename);
      } else {
        // Only a file has the mark by which a later build knows it.
        const unmarked = read(output).replace(/^\/\/ Built by eggc from .*\n/m, "");
        assert.equal(compile(source, { ...reading, ...options }).code, unmarked, filename);
        compared++;
      }
    }
    assert.ok(compared > 200);
  }
});
