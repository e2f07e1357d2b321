// F5: launches of type `egg`, which hand a program to the editor's own JavaScript debugger.

import { dirname, resolve } from "node:path";
import * as vscode from "vscode";
import { expressionAt } from "./names.js";
import { Session } from "./session.js";

/** @param {string} storage the extension's own folder */
export function registerDebugger(storage) {
  /** @type {WeakMap<vscode.DebugSession, Session>} */
  const sessions = new WeakMap();

  /** @type {(session?: vscode.DebugSession) => Session | undefined} */
  const around = (session) => session && (sessions.get(session) ?? around(session.parentSession));

  return vscode.Disposable.from(
    vscode.debug.registerDebugConfigurationProvider("egg", configurations),
    vscode.debug.registerDebugAdapterDescriptorFactory("egg", {
      createDebugAdapterDescriptor(shown) {
        const session = new Session(shown, storage);
        sessions.set(shown, session);
        return new vscode.DebugAdapterInlineImplementation(session);
      },
    }),
    vscode.debug.registerDebugAdapterTrackerFactory("pwa-node", {
      createDebugAdapterTracker: (session) => around(session) && pauseOnUncaughtErrors(session),
    }),
    vscode.languages.registerEvaluatableExpressionProvider("egg", {
      provideEvaluatableExpression: (document, position) => hovered(document, position, around(vscode.debug.activeDebugSession)),
    }),
  );
}

/** @type {vscode.DebugConfigurationProvider} */
const configurations = {
  // With no launch.json, the configuration is empty. The Debug Console would cover the program's terminal.
  resolveDebugConfiguration: (_, given) =>
    Object.assign({ type: "egg", request: "launch", name: "Debug Egg File", program: "${file}", internalConsoleOptions: "neverOpen" }, given),

  resolveDebugConfigurationWithSubstitutedVariables(folder = vscode.workspace.workspaceFolders?.[0], given) {
    const base = folder?.uri.fsPath ?? dirname(vscode.window.activeTextEditor?.document.fileName ?? "");
    return { ...given, program: resolve(base, given.program) };
  },
};

/**
 * The JavaScript debugger has that off at first, and no launch can turn it on.
 * @param {vscode.DebugSession} session
 * @returns {vscode.DebugAdapterTracker}
 */
const pauseOnUncaughtErrors = (session) => ({
  onWillReceiveMessage({ command, arguments: asked }) {
    if (command === "setExceptionBreakpoints" && !asked.filters.includes("uncaught")) {
      session.customRequest(command, { ...asked, filters: [...asked.filters, "uncaught"] }).then(undefined, () => {});
    }
  },

  // A promise that Node itself rejects has no line to show, and would look like a hang.
  async onDidSendMessage({ event, body }) {
    if (event === "stopped" && body.reason === "exception") {
      const thread = { threadId: body.threadId };
      /** @type {{ stackFrames: { source?: { path?: string } }[] }} */
      const { stackFrames } = await session.customRequest("stackTrace", thread);
      if (stackFrames.every(({ source }) => !source?.path || source.path.startsWith("<node_internals>"))) {
        await session.customRequest("continue", thread);
      }
    }
  },
});

/**
 * @param {vscode.TextDocument} document
 * @param {vscode.Position} position
 * @param {Session} [session] there is none when a built file is debugged as JavaScript
 */
function hovered(document, position, session) {
  const word = document.getWordRangeAtPosition(position);
  if (!word || !session) {
    return word && new vscode.EvaluatableExpression(word);
  }
  const { line, character: column } = word.start;
  const found = expressionAt(session.mentions, { path: document.fileName, line, column }, document.getText(word), position.character - column);
  return found && new vscode.EvaluatableExpression(word.with({ end: word.start.translate(0, found.length) }), found.expression);
}
