// Starts eggc's language server, and offers the commands and the debugger.

import { commands, workspace } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node.js";
import { registerDebugger } from "./debug/index.js";
import { COMMAND, LANGUAGES, bookFlag } from "./eggc.js";
import { Previews, SCHEME, followRenamed, followSaved, showJavaScript } from "./preview.js";
import { runFile } from "./running.js";

/** @type {LanguageClient | undefined} */
let client;

/** @param {import("vscode").ExtensionContext} context */
export function activate(context) {
  const previews = new Previews();
  context.subscriptions.push(
    commands.registerCommand("eggc.run", runFile),
    commands.registerCommand("eggc.showJavaScript", showJavaScript),
    registerDebugger(context.globalStorageUri.fsPath),
    workspace.registerTextDocumentContentProvider(SCHEME, previews),
    workspace.onDidChangeTextDocument(({ document }) => LANGUAGES.includes(document.languageId) && previews.refresh()),
    workspace.onDidSaveTextDocument(followSaved),
    workspace.onDidRenameFiles(followRenamed),
  );

  const server = { module: COMMAND, args: ["lsp", ...bookFlag()], transport: TransportKind.stdio };
  // The old side of a Git diff has no folder, so its imports could not be read.
  const inFilesAndNewBuffers = (/** @type {string} */ language) => ["file", "untitled"].map((scheme) => ({ language, scheme }));
  client = new LanguageClient("eggc", "Egg", server, { documentSelector: LANGUAGES.flatMap(inFilesAndNewBuffers) });
  return client.start();
}

export function deactivate() {
  return client?.stop();
}
