// The binary for Windows, whose path is the argument.

import assert from "node:assert/strict";
import { dirname, resolve } from "node:path";
import { checkCommand } from "../../npm/test/runner-table.js";
import { check, checkConform, checkSamples, command, scratch, succeeds, write } from "./checks.js";
import { checkWindows } from "./windows.js";

const eggc = command(resolve(process.argv[2]));
const system = process.env.PATH;
process.env.PATH = `${dirname(process.execPath)};${system}`;

for (const engine of ["boa", "interp", "node"]) {
  await check(`the binary on ${engine}`, () => checkCommand(eggc, engine));
  await check(`the binary on ${engine}, under a limit`, () => checkCommand(eggc, engine, 100));
}
await checkSamples(eggc, "--timeout", "60");
await checkConform(eggc);
await checkWindows(eggc);

await check("a node.cmd is found", () => {
  write({ "shims/node.cmd": `@"${process.execPath}" %*\r\n` });
  process.env.PATH = `${resolve(scratch, "shims")};${system}`;
  assert.equal(succeeds(eggc(["run", "--engine", "node", "-e", "print(1)"])), "1\n");
});
