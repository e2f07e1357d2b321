// "Show JavaScript": a read-only document beside the source, which follows its edits.

import * as vscode from "vscode";
import { build, folderOf } from "./eggc.js";

export const SCHEME = "eggc-javascript";
const TYPING_PAUSE_MS = 300;

/** @param {vscode.Uri} source */
const previewOf = (source) => vscode.Uri.from({ scheme: SCHEME, path: `${source.path}.js`, query: source.toString() });

/** @param {vscode.Uri} preview */
const sourceOf = (preview) => vscode.Uri.parse(preview.query);

/** @param {vscode.Uri} uri */
const ifOpen = (uri) => vscode.workspace.textDocuments.find((it) => it.uri.toString() === uri.toString());

/** @param {vscode.Uri} [source] */
export async function showJavaScript(source = vscode.window.activeTextEditor?.document.uri) {
  if (source) {
    await vscode.window.showTextDocument(previewOf(source), { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true, preview: false });
  }
}

/**
 * No event tells which file an untitled one has become. It has the same text, but for what a formatter does.
 * @param {vscode.TextDocument} saved
 */
export function followSaved(saved) {
  const essence = (/** @type {vscode.TextDocument | undefined} */ document) => document?.getText().replace(/[\s,]/g, "");
  return follow((source) => (source.scheme === "untitled" && essence(ifOpen(source)) === essence(saved) ? saved.uri : undefined));
}

/** @param {vscode.FileRenameEvent} event */
export function followRenamed({ files }) {
  return follow(({ path }) => {
    const moved = files.find(({ oldUri }) => `${path}/`.startsWith(`${oldUri.path}/`));
    return moved && vscode.Uri.joinPath(moved.newUri, path.slice(moved.oldUri.path.length));
  });
}

/**
 * Replaces each preview whose source has a new name.
 * @param {(source: vscode.Uri) => vscode.Uri | undefined} newName
 */
function follow(newName) {
  const replacements = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).map(async (tab) => {
    const { input, group } = tab;
    const source = input instanceof vscode.TabInputText && input.uri.scheme === SCHEME && newName(sourceOf(input.uri));
    if (source) {
      await vscode.window.showTextDocument(previewOf(source), { viewColumn: group.viewColumn, preserveFocus: true, preview: false });
      await vscode.window.tabGroups.close(tab, true);
    }
  });
  return Promise.all(replacements);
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
  async provideTextDocumentContent(preview) {
    const source = sourceOf(preview);
    // Opening an untitled file that has been closed would make a new one.
    const document = source.scheme === "untitled" ? ifOpen(source) : await vscode.workspace.openTextDocument(source);
    if (!document) {
      return "// The source has been closed.\n";
    }
    const compile = (/** @type {string} */ format) => build(["-", "--lang", document.languageId, "--format", format], folderOf(document), document.getText());
    const asComment = (/** @type {Error} */ { message }) => message.replaceAll("<stdin>", document.fileName).replace(/^(?=.)/gm, "// ");
    // Only a module can import JavaScript.
    return compile("script").catch(() => compile("esm")).catch(asComment);
  }
}
