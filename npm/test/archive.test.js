import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { test } from "node:test";
import { COMMAND, archive, execute, read, repository, succeed, write } from "./project.js";

test("it is small, runs nothing when installed, and passes publint", () => {
  assert.ok(statSync(archive).size <= 2_000_000, `${statSync(archive).size} bytes`);
  assert.equal(JSON.parse(read("node_modules/eggc/package.json")).scripts, undefined);
  succeed(repository("node_modules/.bin/publint"), "run", archive, "--strict");
});

test("its types accept right uses and refuse a wrong one", () => {
  write({
    "use.ts": `import { compile, run, EggError } from "eggc";
      export const code: string = compile("1", { format: "esm", loader: (path) => path }).code;
      export const line: number | undefined = (await run("1")).error?.line ?? new EggError().diagnostics[0].line;
      // @ts-expect-error
      compile("1", { format: "amd" });`,
  });
  succeed(repository("node_modules/.bin/tsc"), "--strict", "--noEmit", "--module", "nodenext", "use.ts");
});

test("TypeScript imports an Egg file, loosely or with exact types", () => {
  const check = (...args) => execute(repository("node_modules/.bin/tsc"), ["--strict", "--noEmit", "--module", "nodenext", ...args]);
  write({ "hens.egg": "define(count, 3)", "hens.ts": 'import { count } from "./hens.egg"; export const name: string = count;' });
  assert.equal(check("--types", "eggc/client", "hens.ts").stdout, "");
  succeed(COMMAND, "build", "hens.egg", "-o", "hens.d.egg.ts");
  assert.match(check("--types", "eggc/client", "--allowArbitraryExtensions", "hens.ts").stdout, /^hens.ts.*'number' is not assignable.*\n$/);
});
