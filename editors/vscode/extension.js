// Starts eggc's language server, which is the npm package's command, on the editor's own Node.

import { workspace } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node.js";

/** @type {LanguageClient | undefined} */
let client;

/** @param {import("vscode").ExtensionContext} context */
export function activate(context) {
  const args = workspace.getConfiguration("eggc").get("book") ? ["lsp", "--book"] : ["lsp"];
  const server = { module: context.asAbsolutePath("command.cjs"), args, transport: TransportKind.stdio };
  // The old side of a Git diff has no folder, so its imports could not be read.
  const inFilesAndNewBuffers = (/** @type {string} */ language) => ["file", "untitled"].map((scheme) => ({ language, scheme }));
  client = new LanguageClient("eggc", "Egg", server, { documentSelector: ["egg", "webtongue", "tasarim"].flatMap(inFilesAndNewBuffers) });
  return client.start();
}

export function deactivate() {
  return client?.stop();
}
