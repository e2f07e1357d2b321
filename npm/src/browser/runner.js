import { workerRunner } from "../../../runtime/runners/browser-page.js";
import { queued } from "../jobs.js";

/** As text, the worker can start from a page on any origin, and needs nothing of a bundler. */
const workerUrl = URL.createObjectURL(new Blob([BROWSER_WORKER_SOURCE], { type: "text/javascript" }));

/** @param {import("../instance.js").Compiler} compiler */
export const runnerFor = ({ module }) => queued(workerRunner(workerUrl, { module }), navigator.hardwareConcurrency || 1);
