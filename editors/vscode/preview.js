// "Show JavaScript": a read-only document beside the source, which follows its edits.

import * as vscode from "vscode";
import { build, folderOf } from "./eggc.js";

export const SCHEME = "eggc-javascript";
const TYPING_PAUSE_MS = 300;

/** @param {vscode.Uri} source */
const previewOf = (source) => vscode.Uri.from({ scheme: SCHEME, path: `${source.path}.js`, query: source.toString() });

/** @param {vscode.Uri} [source] */
export async function showJavaScript(source = vscode.window.activeTextEditor?.document.uri) {
  if (source) {
    await vscode.window.showTextDocument(previewOf(source), { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true, preview: false });
  }
}

/** @implements {vscode.TextDocumentContentProvider} */
export class Previews {
  #changes = new vscode.EventEmitter();
  onDidChange = this.#changes.event;
  /** @type {NodeJS.Timeout | undefined} */
  #pause;

  /** Any file may be one that a shown program imports, so all are made again. */
  refresh() {
    clearTimeout(this.#pause);
    const shown = () => vscode.workspace.textDocuments.filter(({ uri }) => uri.scheme === SCHEME);
    this.#pause = setTimeout(() => shown().forEach(({ uri }) => this.#changes.fire(uri)), TYPING_PAUSE_MS);
  }

  /** @param {vscode.Uri} preview */
  async provideTextDocumentContent({ query }) {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(query));
    const compile = (/** @type {string} */ format) => build(["-", "--lang", document.languageId, "--format", format], folderOf(document), document.getText());
    const asComment = (/** @type {Error} */ { message }) => message.replaceAll("<stdin>", document.fileName).replace(/^(?=.)/gm, "// ");
    // Only a module can import JavaScript.
    return compile("script").catch(() => compile("esm")).catch(asComment);
  }
}
