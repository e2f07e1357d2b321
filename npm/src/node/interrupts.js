// Makes Ctrl-C wait while a command is writing files, and go to a program that is running.
// The binary's is src/system/interrupts.rs.

/** @typedef {Int32Array} Lock shared by the main thread, which hears signals, and the command's */

const [FREE, TAKEN] = [0, 1];

/** @type {NodeJS.Signals[]} */
const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP", ...(process.platform === "win32" ? [] : /** @type {const} */ (["SIGQUIT", "SIGUSR2"]))];

/** @type {{ receiver: import("./supervise.js").Supervisor? }} the program that they are meant for */
export const interrupts = { receiver: null };

/** For the main thread. */
export function watchInterrupts() {
  const lock = new Int32Array(new SharedArrayBuffer(4));
  for (const signal of INTERRUPTS) {
    process.on(signal, () => (interrupts.receiver ? interrupts.receiver.passOn(signal) : (take(lock), dieOf(signal))));
  }
  return lock;
}

/**
 * Does nothing unless the signal is an interrupt.
 * @param {NodeJS.Signals} signal
 */
export function dieOf(signal) {
  if (INTERRUPTS.includes(signal)) {
    process.removeAllListeners(signal).kill(process.pid, signal);
  }
}

/**
 * @param {Lock} lock
 * @param {boolean} holds
 */
export function holdInterrupts(lock, holds) {
  if (holds) {
    take(lock);
  } else {
    Atomics.store(lock, 0, FREE);
    Atomics.notify(lock, 0);
  }
}

/** @param {Lock} lock */
function take(lock) {
  while (Atomics.compareExchange(lock, 0, FREE, TAKEN) === TAKEN) {
    Atomics.wait(lock, 0, TAKEN);
  }
}
