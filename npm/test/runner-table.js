// Tries a runner on each row of tests/runners.json. It needs no test framework, so any runtime can use it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

export const TABLE = JSON.parse(readFileSync(new URL("../../tests/runners.json", import.meta.url), "utf8"));

/** `run` gives the output, and words for how the program ended. */
export async function checkTable(run, abilities) {
  for (const row of TABLE.filter(({ needs = [] }) => needs.every((it) => abilities.includes(it)))) {
    const expected = row.output.repeat(row.times ?? 1);
    let { output, ending } = await run(row);
    // On a busy machine the time may be up before the program has printed it all.
    for (let { timeout } = row; output.length < expected.length && timeout < 16; ) {
      ({ output, ending } = await run({ ...row, timeout: (timeout *= 4) }));
    }
    assert.ok(ending.includes(row.ending) && ending.includes(row.place ?? ""), `${row.name}: ${ending}`);
    assert.ok(output === expected, `${row.name}: ${output.length} characters: ${output.slice(0, 100)}`);
  }
}

const hasMainThread = process.platform !== "win32" && !process.versions.bun && !process.versions.deno;

const ON_NODE = ["javascript", ...(hasMainThread ? ["main thread"] : []), ...(process.versions.deno ? [] : ["deep stack"])];

export const abilitiesOf = (engine) => ["limits", "memory", ...(engine === "node" ? ON_NODE : [])];

/** `eggc` takes the command's arguments and its input. A `limit` moves each run into a child process. */
export const checkCommand = (eggc, engine, limit) =>
  checkTable(({ source, args = [], input, timeout = limit, maxMemory }) => {
    const flags = [...(timeout ? ["--timeout", `${timeout}`] : []), ...(maxMemory ? ["--max-memory", `${maxMemory}`] : [])];
    const { status, stdout, stderr } = eggc(["run", "--engine", engine, ...flags, "-e", source, "--", ...args], input);
    return { output: stdout, ending: stderr || (status ? `exit status ${status}` : "finished") };
  }, abilitiesOf(engine).slice(limit ? 0 : 1));

export function throughApi(run, engine) {
  return async ({ source, args, input, timeout, maxMemory }) => {
    try {
      const { output, error, stopped, exitStatus } = await run(source, { engine, args, input, timeout, maxMemory });
      return { output, ending: error?.rendered ?? stopped ?? (exitStatus ? `exit status ${exitStatus}` : "finished") };
    } catch ({ message }) {
      return { output: "", ending: message };
    }
  };
}
