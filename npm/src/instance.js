// Asks eggc's WebAssembly a question, and answers its calls. The other half is src/system/bridge.rs.

/**
 * What the WebAssembly may call while it works on a task. Each function gets the call's
 * arguments and then its bytes, which last only until it returns.
 * @typedef {Record<string, (...args: any[]) => unknown>} Services
 * @typedef {import("../types/index.js").Diagnostic} Diagnostic
 */

const NO_BYTES = new Uint8Array();

/** WebAssembly's memory never shrinks, so an instance that has grown beyond this is let go. */
const KEPT_BYTES = 256 << 20;

/** The result of a service that has bytes to hand over. */
export class WithBytes {
  /**
   * @param {unknown} value
   * @param {Uint8Array} bytes
   */
  constructor(value, bytes) {
    this.value = value;
    this.bytes = bytes;
  }
}

export class EggError extends Error {
  name = "EggError";

  /**
   * @param {string} message
   * @param {Diagnostic[]} diagnostics
   * @param {ErrorOptions} [options]
   */
  constructor(message, diagnostics = [], options = undefined) {
    super(message, options);
    this.diagnostics = diagnostics;
  }
}

export class Compiler {
  /** @type {Instance?} */
  #idle = null;

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.module = module;
  }

  /**
   * @param {object} task a `Task` of src/wasm/mod.rs
   * @param {Services} services
   * @param {Uint8Array} source
   * @returns {any}
   */
  ask(task, services = {}, source = NO_BYTES) {
    // A loader may compile while it is called, and an instance that crashes must not be used again.
    const instance = this.#idle ?? new Instance(this.module);
    this.#idle = null;
    const answer = instance.serve(new WithBytes(task, source), services);
    this.#idle = instance.memory.buffer.byteLength <= KEPT_BYTES ? instance : null;
    if ("message" in answer) {
      throw new EggError(answer.message, answer.diagnostics ?? []);
    }
    return answer.value;
  }
}

class Instance {
  /** @type {Services} */
  #services = {};
  /** @type {Uint8Array[]} */
  #reply = [];

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    const eggc = { call: this.#call.bind(this), take_reply: this.#takeReply.bind(this) };
    const { memory, serve } = new WebAssembly.Instance(module, { eggc }).exports;
    this.memory = /** @type {WebAssembly.Memory} */ (memory);
    this.start = /** @type {() => void} */ (serve);
  }

  /**
   * @param {WithBytes} task
   * @param {Services} services
   * @returns {{ value: unknown } | { message: string, diagnostics: Diagnostic[]? }}
   */
  serve(task, services) {
    let [answer, panic] = [{ value: null }, ""];
    this.#services = {
      ...services,
      isWindows: () => Reflect.get(globalThis, "process")?.platform === "win32",
      task: () => task,
      answer: (given) => void (answer = given),
      panicked: (message) => void (panic = message),
    };
    try {
      this.start();
      return answer;
    } catch (cause) {
      // Rust traps without a panic only when an allocation fails.
      const exhausted = cause instanceof WebAssembly.RuntimeError ? "memory" : "stack";
      throw new Crash(panic ? null : exhausted, panic, cause);
    } finally {
      this.#services = {};
    }
  }

  /** @param {number[]} pointers */
  #call(...[json, jsonLength, bytes, length, lengths]) {
    const [name, args] = JSON.parse(new TextDecoder().decode(this.#view(json, jsonLength)));
    const reply = attempt(() => this.#services[name](...args, this.#view(bytes, length)));
    this.#reply = [new TextEncoder().encode(JSON.stringify(reply.value, wellFormed)), reply.bytes];
    new Uint32Array(this.memory.buffer, lengths >>> 0, 2).set(this.#reply.map((part) => part.length));
  }

  /** @param {number[]} pointers */
  #takeReply(...pointers) {
    this.#reply.splice(0).forEach((part, index) => this.#view(pointers[index], part.length).set(part));
  }

  /**
   * @param {number} pointer
   * @param {number} length
   */
  #view(pointer, length) {
    return new Uint8Array(this.memory.buffer, pointer >>> 0, length >>> 0);
  }
}

/** The WebAssembly stopped before it had answered. */
export class Crash extends EggError {
  /**
   * @param {"memory" | "stack" | null} exhausted
   * @param {string} panic
   * @param {unknown} cause
   */
  constructor(exhausted, panic, cause) {
    super(exhausted ? `eggc ran out of ${exhausted}` : `this is a fault in eggc: it ${panic}`, [], { cause });
    this.exhausted = exhausted;
  }
}

/**
 * @param {() => unknown} call
 * @returns {WithBytes} whose value is a `Reply` of src/system/bridge.rs
 */
function attempt(call) {
  try {
    const result = call();
    const { value, bytes } = result instanceof WithBytes ? result : new WithBytes(result, NO_BYTES);
    return new WithBytes({ value: value ?? null }, bytes);
  } catch (/** @type {any} */ error) {
    return new WithBytes({ error: { code: String(error?.code), message: String(error?.message ?? error) } }, NO_BYTES);
  }
}

/**
 * Rust's strings cannot hold half of a surrogate pair.
 * @param {string} _key
 * @param {unknown} value
 */
function wellFormed(_key, value) {
  return typeof value === "string" ? value.toWellFormed() : value;
}
