// Starts Node with the stack that `eggc run` promises.

import { existsSync } from "node:fs";
import script from "../../../runtime/runners/deep-stack.sh";

export const SHELL = "/bin/sh";
export const hasShell = () => process.platform !== "win32" && existsSync(SHELL);

/**
 * Without a shell to raise the limit, Node keeps its own stack.
 * @param {string} node
 * @param {string[]} args
 * @param {number?} [heapMib]
 * @returns {[program: string, args: string[]]}
 */
export function withDeepStack(node, args, heapMib) {
  return hasShell() ? [SHELL, ["-c", script, node, `${heapMib ?? ""}`, ...args]] : [node, args];
}
