// Starts eggc's language server, which is the npm package's command, on the editor's own Node.

import { workspace } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node.js";

/** @type {LanguageClient | undefined} */
let client;

/** @param {import("vscode").ExtensionContext} context */
export function activate(context) {
  const args = workspace.getConfiguration("eggc").get("book") ? ["lsp", "--book"] : ["lsp"];
  const server = { module: context.asAbsolutePath("command.cjs"), args, transport: TransportKind.stdio };
  const fileEvents = workspace.createFileSystemWatcher("**/*.egg");
  context.subscriptions.push(fileEvents);
  client = new LanguageClient("eggc", "Egg", server, {
    documentSelector: ["egg", "webtongue", "tasarim"].map((language) => ({ language })),
    synchronize: { fileEvents },
  });
  return client.start();
}

export function deactivate() {
  return client?.stop();
}
