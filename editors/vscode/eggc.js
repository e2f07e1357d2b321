// The npm package's command, which is inside the extension and runs on the editor's own Node.

import { execFile } from "node:child_process";
import { dirname, join } from "node:path";
import { workspace } from "vscode";

export const LANGUAGES = ["egg", "webtongue", "tasarim"];
export const COMMAND = join(__dirname, "command.cjs");

/** Makes the editor's executable act as Node. */
export const AS_NODE = { ELECTRON_RUN_AS_NODE: "1" };

export const bookFlag = () => (workspace.getConfiguration("eggc").get("book") ? ["--book"] : []);

/** @param {import("vscode").TextDocument} document */
export const folderOf = ({ uri }) => (uri.scheme === "file" ? dirname(uri.fsPath) : workspace.workspaceFolders?.[0]?.uri.fsPath);

/**
 * Gives what it prints, or fails with its messages.
 * @param {string[]} args
 * @param {string} [cwd]
 * @returns {Promise<string>}
 */
export function build(args, cwd, input = "") {
  const options = { cwd, env: { ...process.env, ...AS_NODE }, maxBuffer: Infinity };
  return new Promise((resolve, reject) => {
    const child = execFile(process.execPath, [COMMAND, "build", ...bookFlag(), ...args], options, (error, stdout, stderr) =>
      error ? reject(new Error(stderr || error.message)) : resolve(stdout),
    );
    child.stdin?.on("error", () => {}).end(input);
  });
}
