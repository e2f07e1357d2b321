// One launch: builds the program, starts it in a terminal, and attaches the JavaScript debugger.
//
// That debugger cannot start it, since it takes ELECTRON_RUN_AS_NODE out of the environment. Its session is
// a child of this one, so Stop and Restart come here. For a restart, the editor makes a new Session.

import { randomUUID } from "node:crypto";
import fs from "node:fs/promises";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";
import { SHELL, withDeepStack } from "../../../npm/src/node/deep-stack.js";
import { build } from "../eggc.js";
import { readyToRun, runCommand, taskFor } from "../running.js";
import { BUILD_FLAGS, adapt, linkPackages } from "./build.js";
import { mentionsIn } from "./names.js";

const DEBUGGEE = join(__dirname, "debuggee.cjs");
/** The first keeps the address out of the terminal. A step cannot skip code that comes from Node's snapshot. */
const NODE_FLAGS = ["--inspect-publish-uid=http", "--no-node-snapshot"];
const POLL_MS = 25;

/** @implements {vscode.DebugAdapter} */
export class Session {
  /** @type {import("./names.js").Mention[]} */
  mentions = [];
  #messages = new vscode.EventEmitter();
  onDidSendMessage = this.#messages.event;
  #sent = 0;
  #id = randomUUID();
  #shown;
  #folder;
  #isOver = false;
  /** @type {number | undefined} */
  #processId;

  /**
   * @param {vscode.DebugSession} shown
   * @param {string} storage
   */
  constructor(shown, storage) {
    this.#shown = shown;
    this.#folder = join(storage, this.#id);
  }

  /** @param {any} request */
  async handleMessage({ seq, command, arguments: given }) {
    const response = { type: "response", request_seq: seq, command };
    try {
      if (command === "launch") {
        await this.#launch(given);
      } else if (command === "disconnect") {
        this.dispose();
      }
      this.#send({ ...response, success: true, body: command === "threads" ? { threads: [] } : {} });
    } catch (/** @type {any} */ { message }) {
      this.#send({ ...response, success: false, message });
      this.#end();
    }
  }

  dispose() {
    this.#isOver = true;
    try {
      // Ending the task would close its terminal, with what the program has printed.
      if (this.#processId) {
        process.kill(this.#processId, "SIGKILL");
      }
    } catch {
      // It has just ended.
    }
    this.#processId = undefined;
    fs.rm(this.#folder, { recursive: true, force: true }).catch(() => {});
  }

  /** @param {object} message */
  #send(message) {
    this.#messages.fire({ ...message, seq: ++this.#sent });
  }

  #end() {
    if (!this.#isOver) {
      this.#send({ type: "event", event: "terminated" });
    }
    this.dispose();
  }

  /** @param {{ program: string, args?: string[], noDebug?: boolean }} configuration */
  async #launch({ program, args = [], noDebug }) {
    if (!(await readyToRun(vscode.Uri.file(program)))) {
      return this.#end();
    }
    if (noDebug) {
      return this.#start(program, runCommand(program, "egg", args), true);
    }
    await fs.mkdir(this.#folder, { recursive: true });
    const output = join(await fs.realpath(this.#folder), "program.mjs");
    await build([program, "-o", output, ...BUILD_FLAGS]);
    const { code, map } = await adapt(output, [program, ...pathsInEditor()]);
    await linkPackages(output, dirname(await fs.realpath(program)));
    this.mentions = mentionsIn(code, map);
    const command = withDeepStack(process.execPath, [...NODE_FLAGS, DEBUGGEE, output, program, ...args]);
    await this.#start(program, await shortened(command, join(this.#folder, "start.sh")), false);
    while (!this.#isOver) {
      const address = await fs.readFile(`${output}.address`, "utf8").catch(() => sleep(POLL_MS, ""));
      if (address) {
        return this.#attach(address, output, program);
      }
    }
  }

  /**
   * @param {string} program
   * @param {import("../running.js").Command} command
   * @param {boolean} focus whether the terminal takes the keyboard
   */
  async #start(program, command, focus) {
    if (this.#isOver) {
      return this.dispose();
    }
    const task = taskFor(program, command, this.#id);
    task.presentationOptions.focus = focus;
    const isOurs = (/** @type {vscode.TaskExecution} */ { task }) => task.definition.id === this.#id;
    const listeners = vscode.Disposable.from(
      vscode.tasks.onDidStartTaskProcess(({ execution, processId }) => {
        if (isOurs(execution)) {
          this.#processId = processId;
          if (this.#isOver) {
            this.dispose();
          }
        }
      }),
      vscode.tasks.onDidEndTask(({ execution }) => {
        if (isOurs(execution)) {
          listeners.dispose();
          this.#processId = undefined;
          this.#end();
        }
      }),
    );
    await vscode.tasks.executeTask(task);
  }

  /**
   * @param {string} websocketAddress
   * @param {string} output
   * @param {string} program
   */
  async #attach(websocketAddress, output, program) {
    const configuration = {
      type: "node",
      request: "attach",
      name: this.#shown.name,
      websocketAddress,
      cwd: dirname(program),
      attachExistingChildren: false,
      autoAttachChildProcesses: false,
      internalConsoleOptions: "neverOpen",
      outFiles: [output],
      pauseForSourceMap: true,
      resolveSourceMapLocations: null,
      // `<node_internals>` leaves modules such as node:events to be stepped through one statement at a time.
      skipFiles: ["<node_internals>/**", "node:*", "node:*/**", "**/eggc-runtime-*.mjs", "**/debuggee.cjs"],
      smartStep: true,
      showAsyncStacks: false,
    };
    const options = { parentSession: this.#shown, lifecycleManagedByParent: true, compact: true, consoleMode: vscode.DebugConsoleMode.MergeWithParent };
    if (!(await vscode.debug.startDebugging(this.#shown.workspaceFolder, configuration, options))) {
      this.#end();
    }
  }
}

/**
 * The editor prints the whole command of a task that fails, which would push the error out of sight.
 * @param {import("../running.js").Command} command
 * @param {string} script where to keep it
 * @returns {Promise<import("../running.js").Command>}
 */
async function shortened(command, script) {
  if (command[0] !== SHELL) {
    return command;
  }
  const quoted = command.flat().map((word) => `'${String(word).replaceAll("'", "'\\''")}'`);
  await fs.writeFile(script, `exec ${quoted.join(" ")}\n`);
  return [SHELL, [script]];
}

function pathsInEditor() {
  const breakpoints = vscode.debug.breakpoints.flatMap((it) => (it instanceof vscode.SourceBreakpoint ? [it.location] : []));
  const places = [...breakpoints, ...(vscode.workspace.workspaceFolders ?? []), ...vscode.workspace.textDocuments];
  return places.filter(({ uri }) => uri.scheme === "file").map(({ uri }) => uri.fsPath);
}
