// Uses the playground as a person would, whichever way it is served. It must have been started with a file.

import assert from "node:assert/strict";
import { useAnswers } from "./answers.mjs";
import { useCheck } from "./check.mjs";
import { useEditor } from "./editing.mjs";
import { useManual, usePhone } from "./layout.mjs";
import { usePrograms } from "./programs.mjs";
import { useSteps } from "./steps.mjs";

export async function usePlayground(page, address) {
  const [context, faults] = [page.context(), []];
  context.on("weberror", (fault) => faults.push(fault.error()));
  context.on("request", (request) => request.url().includes(new URL(address).origin) || request.url().startsWith("blob:") || faults.push(request.url()));
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  for (const use of [usePrograms, useEditor, useAnswers, useSteps, useCheck, useManual, usePhone]) {
    const own = await context.newPage();
    await use(own, address);
    await own.close();
  }
  assert.deepEqual(faults, []);
}
