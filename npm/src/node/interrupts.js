// Makes Ctrl-C wait while a command is writing files. The binary's is src/system/interrupts.rs.

/** @typedef {Int32Array} Lock shared by the main thread, which hears signals, and the command's */

const [FREE, TAKEN] = [0, 1];

/** @type {Set<() => void>} */
export const beforeInterrupt = new Set();

/** For the main thread. */
export function watchInterrupts() {
  const lock = new Int32Array(new SharedArrayBuffer(4));
  for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"])) {
    process.once(signal, () => {
      take(lock);
      beforeInterrupt.forEach((action) => action());
      process.kill(process.pid, signal);
    });
  }
  return lock;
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
