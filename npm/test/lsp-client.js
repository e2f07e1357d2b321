// As much of an editor as a test of the language server needs.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createMessageConnection } from "vscode-jsonrpc/node.js";

export async function connect(test, program, args) {
  const server = spawn(program, args, { stdio: ["pipe", "pipe", "inherit"] });
  test.after(() => server.kill());
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, capabilities: {} });
  return {
    ask: (method, uri, params) => connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...params }),
    /** Gives the document's diagnostics. */
    open(uri, text) {
      const published = new Promise((resolve) => connection.onNotification("textDocument/publishDiagnostics", resolve));
      connection.sendNotification("textDocument/didOpen", { textDocument: { uri, languageId: "egg", version: 1, text } });
      return published.then(({ diagnostics }) => diagnostics);
    },
    async close() {
      await connection.sendRequest("shutdown");
      connection.sendNotification("exit");
      assert.deepEqual(await once(server, "exit"), [0, null]);
    },
  };
}
