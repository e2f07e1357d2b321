// Running a file in a terminal, and debugging it with the editor's own JavaScript debugger.

import { createHash } from "node:crypto";
import { basename, dirname, join } from "node:path";
import * as vscode from "vscode";
import { AS_NODE, COMMAND, bookFlag, build } from "./eggc.js";

/**
 * Saves every file first, since the program may import the others.
 * @param {vscode.Uri} [uri]
 * @returns {Promise<vscode.TextDocument | undefined>} nothing if it must not run, or was not saved
 */
async function readyToRun(uri = vscode.window.activeTextEditor?.document.uri) {
  if (!vscode.workspace.isTrusted) {
    vscode.window.showWarningMessage("Egg programs run only in a workspace that you trust.");
    return undefined;
  }
  const saved = uri?.scheme === "untitled" ? await vscode.workspace.save(uri) : uri;
  return saved && (await vscode.workspace.saveAll()) ? vscode.workspace.openTextDocument(saved) : undefined;
}

/**
 * As a task, which needs no shell and keeps its terminal open.
 * @param {vscode.Uri} [uri]
 */
export async function runFile(uri) {
  const document = await readyToRun(uri);
  if (document) {
    const [file, cwd] = [basename(document.fileName), dirname(document.fileName)];
    const args = [COMMAND, "run", ...bookFlag(), "--lang", document.languageId, "--", file];
    const execution = new vscode.ProcessExecution(process.execPath, args, { cwd, env: AS_NODE });
    const scope = vscode.workspace.getWorkspaceFolder(document.uri) ?? vscode.TaskScope.Workspace;
    const task = new vscode.Task({ type: "process" }, scope, file, "Egg", execution, []);
    task.presentationOptions = { echo: false, clear: true, focus: true };
    await vscode.tasks.executeTask(task);
  }
}

/**
 * Turns a launch of type `egg` into one of Node on the built file.
 * @param {string} storage the extension's own folder
 * @returns {vscode.DebugConfigurationProvider}
 */
export const debugProvider = (storage) => ({
  // With no launch.json, the configuration is empty.
  resolveDebugConfiguration: (_, given) => Object.assign({ type: "egg", request: "launch", name: "Debug Egg File", program: "${file}" }, given),

  async resolveDebugConfigurationWithSubstitutedVariables(folder, { name, program, args, noDebug }) {
    if (!(await readyToRun(vscode.Uri.file(program)))) {
      return undefined;
    }
    const outputs = join(storage, createHash("sha256").update(program).digest("hex").slice(0, 16));
    const output = join(outputs, `${basename(program)}.mjs`);
    await vscode.workspace.fs.createDirectory(vscode.Uri.file(outputs));
    // The optimiser would remove lines and variables. Helpers in a file of their own can be skipped.
    await build([program, "--lang", "egg", "-o", output, "--source-map", "--no-optimize", "--runtime", "shared"]);
    await vscode.debug.startDebugging(folder, {
      type: "node",
      request: "launch",
      name,
      program: output,
      args,
      noDebug,
      cwd: dirname(program),
      runtimeExecutable: process.execPath,
      env: AS_NODE,
      console: "integratedTerminal",
      outFiles: [join(outputs, "*.mjs")],
      resolveSourceMapLocations: null,
      skipFiles: ["<node_internals>/**", "**/eggc-runtime-*.mjs"],
      smartStep: true,
    });
    return undefined;
  },
});
