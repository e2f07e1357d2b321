// A job's time limit, as a timer takes it.

/** The longest that a timer can wait. */
const FOREVER_MS = 2 ** 31 - 1;

/** @param {Pick<import("./job.js").Job, "timeout">} job */
export const millisecondsFor = ({ timeout }) => Math.min(timeout ? timeout.secs * 1e3 + timeout.nanos / 1e6 : Infinity, FOREVER_MS);
