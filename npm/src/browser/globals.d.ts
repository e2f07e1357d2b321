/** The bundle of `worker.js`, which `npm/scripts/bundle.js` puts here. */
declare const BROWSER_WORKER_SOURCE: string;
