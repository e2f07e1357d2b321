// Running a program in a terminal.

import { homedir } from "node:os";
import { basename, dirname } from "node:path";
import * as vscode from "vscode";
import { AS_NODE, COMMAND, bookFlag } from "./eggc.js";

/** @typedef {[program: string, args: string[]]} Command */

/**
 * In a window with no folder, the editor starts a terminal only in the home folder.
 * @param {string} path
 */
const placeOf = (path) => (vscode.workspace.workspaceFolders?.length ? { cwd: dirname(path), file: basename(path) } : { cwd: homedir(), file: path });

/**
 * Saves every file first, since the program may import the others.
 * @param {vscode.Uri} [uri]
 * @returns {Promise<vscode.TextDocument | undefined>} nothing if it must not run, or was not saved
 */
export async function readyToRun(uri = vscode.window.activeTextEditor?.document.uri) {
  if (!vscode.workspace.isTrusted) {
    vscode.window.showWarningMessage("Egg programs run only in a workspace that you trust.");
    return undefined;
  }
  const saved = uri?.scheme === "untitled" ? await vscode.workspace.save(uri) : uri;
  return saved && (await vscode.workspace.saveAll()) ? vscode.workspace.openTextDocument(saved) : undefined;
}

/**
 * @param {string} path
 * @param {string} language
 * @param {string[]} args
 * @returns {Command}
 */
export const runCommand = (path, language, args = []) => [
  process.execPath,
  [COMMAND, "run", ...bookFlag(), "--lang", language, "--", placeOf(path).file, ...args],
];

/**
 * A task needs no shell, and keeps its terminal open.
 * @param {string} path
 * @param {Command} command
 * @param {string} id the editor takes tasks with one id for the same
 */
export function taskFor(path, [program, args], id) {
  const execution = new vscode.ProcessExecution(program, args, { cwd: placeOf(path).cwd, env: AS_NODE });
  const scope = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(path)) ?? vscode.TaskScope.Workspace;
  const task = new vscode.Task({ type: "process" }, scope, basename(path), "Egg", execution, []);
  // The constructor makes an id of the command, without its folder.
  task.definition = { type: "process", id };
  task.presentationOptions = { echo: false, clear: true, focus: true };
  return task;
}

/** @param {vscode.Uri} [uri] */
export async function runFile(uri) {
  const document = await readyToRun(uri);
  if (document) {
    const command = runCommand(document.fileName, document.languageId);
    await vscode.tasks.executeTask(taskFor(document.fileName, command, JSON.stringify([document.fileName, command])));
  }
}
