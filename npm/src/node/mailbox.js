// Messages from a job's worker to a thread that may never reach its event loop.

import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";

/**
 * @typedef {{ output: string | Uint8Array } | { end: import("../jobs.js").End }} Message
 * @typedef {{ port: import("node:worker_threads").MessagePort, unread: Int32Array }} Mailbox
 */

/** The sender waits when this much is unread, so a slow reader of the output slows the program. */
const MAX_UNREAD = 1 << 20;

/** What a message adds to the unread count: roughly the bytes that it takes. */
const weight = (/** @type {Message} */ message) => 100 + Math.min("output" in message ? message.output.length : 0, MAX_UNREAD);

/** @returns {Mailbox[]} the two ends */
export function makeMailbox() {
  const [{ port1, port2 }, unread] = [new MessageChannel(), new Int32Array(new SharedArrayBuffer(4))];
  return [port1, port2].map((port) => ({ port, unread }));
}

/**
 * @param {Mailbox} mailbox
 * @param {Message} message
 */
export function send({ port, unread }, message) {
  port.postMessage(message);
  if (Atomics.add(unread, 0, weight(message)) <= 0) {
    Atomics.notify(unread, 0);
  }
  for (let count; (count = Atomics.load(unread, 0)) > MAX_UNREAD; ) {
    Atomics.wait(unread, 0, count);
  }
}

/**
 * @param {Mailbox} mailbox
 * @param {number} patience how many milliseconds to wait for the first message
 * @returns {Message[]}
 */
export function receive({ port, unread }, patience) {
  Atomics.wait(unread, 0, 0, patience);
  const messages = [];
  for (let received; (received = receiveMessageOnPort(port)); ) {
    messages.push(received.message);
  }
  Atomics.sub(unread, 0, messages.reduce((sum, message) => sum + weight(message), 0));
  Atomics.notify(unread, 0);
  return messages;
}
