// The page that checks a reader's own Egg.

import { bringIntoView, byId, onClick } from "./dom.js";
import { examine } from "./examiner.js";

/**
 * @typedef {import("./examiner.js").File} File
 * @typedef {{ pasted: string, opened: File[], entry: string, skips: boolean }} Work opened files go before the pasted text
 */

const KEY = "eggc-own-egg-1";

const code = byId("code", HTMLTextAreaElement);
const entry = byId("entry", HTMLInputElement);
const noSkip = byId("no-skip", HTMLInputElement);
const chooser = byId("files", HTMLInputElement);
const report = byId("report", HTMLElement);

const state = {
  work: stored(),
  isKept: true,
  /** @type {AbortController?} */
  check: null,
  status: "",
  /** @type {{ report: string, work: Work }?} */
  result: null,
};

/** @returns {Work} */
function stored() {
  const empty = { pasted: "", opened: [], entry: "", skips: true };
  try {
    return { ...empty, ...JSON.parse(localStorage.getItem(KEY) ?? "{}") };
  } catch {
    return empty;
  }
}

/** @param {Partial<typeof state>} change */
function update(change) {
  const { work, isKept, check, status, result } = Object.assign(state, change);
  if (code.value !== work.pasted) {
    code.value = work.pasted;
  }
  [entry.value, noSkip.checked, code.hidden] = [work.entry, !work.skips, work.opened.length > 0];
  byId("opened", HTMLElement).hidden = !code.hidden;
  byId("names", HTMLElement).textContent = work.opened.map(({ name }) => name).join(", ");
  byId("stop", HTMLButtonElement).disabled = !check;
  byId("unkept", HTMLElement).hidden = isKept;
  const isOld = result !== null && result.work !== work;
  byId("status", HTMLElement).textContent = status || (isOld ? "The report below is from before your last change." : "");
  report.textContent = result?.report ?? "";
  report.classList.toggle("quiet", isOld);
}

/** @param {Partial<Work>} change */
function edit(change) {
  const work = { ...state.work, ...change };
  let isKept = true;
  try {
    localStorage.setItem(KEY, JSON.stringify(work));
  } catch {
    isKept = false;
  }
  stop("", { work, isKept });
}

/** @type {(status: string, change?: Partial<typeof state>) => void} */
function stop(status, change) {
  state.check?.abort();
  update({ check: null, status, ...change });
}

async function check() {
  const { work } = state;
  const files = work.opened.length > 0 ? work.opened : [{ name: /^\s*</.test(work.pasted) ? "your-egg.html" : "your-egg.js", text: work.pasted }];
  if (work.opened.length === 0 && !work.pasted.trim()) {
    return stop("Paste your JavaScript first, or open its files.");
  }
  const own = new AbortController();
  stop("Checking…", { check: own, result: null });
  const whileWanted = (/** @type {Partial<typeof state>} */ change) => own.signal.aborted || update(change);
  try {
    const options = { entry: work.entry.trim() || null, skips: work.skips };
    const found = await examine(files, options, own.signal, (count) => whileWanted({ status: `Checking… ${count} runs so far` }));
    const status = found.hasFailed ? "There is something to mend." : "All that you have attempted passes.";
    whileWanted({ check: null, status, result: { report: found.report, work } });
    bringIntoView(byId("status", HTMLElement));
  } catch (error) {
    whileWanted({ check: null, status: /** @type {Error} */ (error).message });
  }
}

onClick("check", check);
onClick("stop", () => stop("Stopped."));
onClick("open", () => chooser.click());
onClick("close", () => edit({ opened: [] }));
code.addEventListener("input", () => edit({ pasted: code.value }));
entry.addEventListener("input", () => edit({ entry: entry.value }));
noSkip.addEventListener("change", () => edit({ skips: !noSkip.checked }));
chooser.addEventListener("change", async () => {
  try {
    const opened = await Promise.all(Array.from(chooser.files ?? [], async (file) => ({ name: file.name, text: await file.text() })));
    edit({ opened });
  } catch (error) {
    stop(`That cannot be read: ${/** @type {Error} */ (error).message}`);
  }
  // Otherwise the same file, once mended, could not be opened again.
  chooser.value = "";
});
addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    void check();
  } else if (event.key === "Escape" && state.check) {
    stop("Stopped.");
  }
});
// Every tab shows the same work, so none can overwrite an edit that it has not seen.
addEventListener("storage", ({ key }) => key === KEY && stop("", { work: stored() }));
update({});
