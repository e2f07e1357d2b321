// Which program is open, and keeping it. To open one replaces nothing: it joins the list when it is
// first edited, and each edit is saved at once.

import { EXTENSIONS } from "./files.js";
import { readLink } from "./sharing.js";
import { state, update } from "./state.js";
import * as storage from "./storage.js";
import { newEdition } from "./tasks.js";

/** @typedef {import("./server.js").Program} Program */

export const UNTITLED = { name: "untitled.egg", language: "egg", source: "", input: "" };

export const openProgram = () => ({ name: state.name, ...state.edition });

/** @param {Program & { id?: string }} program with its `id` if it is from the list */
export function open(program, hash = "") {
  const { name, id = null } = program;
  newEdition(asTyped(program));
  update({ name, id, opened: state.opened + 1, programs: null, news: "", storageTrouble: storage.trouble() });
  markPlace(hash);
}

/** @param {Partial<Program>} changes */
export function edit(changes) {
  // A browser also tells of input that leaves the text as it was.
  if (isSame({ ...openProgram(), ...changes }, openProgram())) {
    return;
  }
  followOtherTabs();
  newEdition(changes, true);
  const { name, language, source, input } = openProgram();
  if (state.id === null) {
    keepAsNew();
  } else {
    storage.write({ id: state.id, name, language, source, input, savedAt: Date.now() });
  }
  showStorage();
  // The link in the address bar no longer carries this program, and must not win on a reload.
  if (location.hash) {
    markPlace();
  }
}

/** A link comes first. Then what this tab had before a reload, the server's file, and the latest program. */
export function openFirst() {
  storage.adoptFirstVersion();
  const isReturn = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"))[0]?.type !== "navigate";
  const place = isReturn && history.state?.file === JSON.stringify(state.start?.file) ? history.state : null;
  const kept = storage.list().filter((entry) => !entry.isDeleted);
  const own = kept.find(({ id }) => id === place?.id);
  if (!openLink(own)) {
    open(own ?? place?.program ?? state.start?.file ?? kept[0] ?? state.start?.samples[0] ?? UNTITLED);
  }
}

/** @param {import("./storage.js").Entry} [own] what the link may have been made from */
export function openLink(own) {
  const link = readLink();
  if (link) {
    open(own && isSame(own, link.program) ? own : link.program, location.hash);
    newEdition({ optimize: link.optimize });
    update({ news: link.isCut ? "This link has been cut short, so the end of its program is missing." : "" });
    update(link.step ? { step: link.step, resultTab: "steps" } : {});
  }
  return link !== null;
}

/** Notes in the tab's history what a reload is to open. */
export function markPlace(hash = "") {
  const place = { id: state.id, program: state.id === null ? openProgram() : null, file: JSON.stringify(state.start?.file) };
  history.replaceState(place, "", location.pathname + location.search + hash);
}

/** If another tab has changed the open program, both versions are kept. */
export function followOtherTabs() {
  const entry = state.id === null ? undefined : storage.read(state.id);
  if (entry === null || entry?.isDeleted) {
    update({ id: null, news: `Another tab has deleted ${state.name}. If you edit it here, it joins the list again.` });
    markPlace(location.hash);
  } else if (entry && !isSame(entry, openProgram())) {
    keepAsNew();
    update({ news: `Another tab has changed ${entry.name}, so this tab's version is kept as ${state.name}.` });
  } else if (entry) {
    update({ name: entry.name });
  }
  showStorage();
}

/** Tabs that make copies at the same moment all find the same name free. The lowest id keeps it. */
export function yieldName() {
  const entries = storage.list().filter(({ isDeleted }) => !isDeleted);
  const own = entries.find(({ id }) => id === state.id);
  if (own && entries.some(({ id, name }) => name === own.name && id < own.id)) {
    const name = storage.freeName(own.name, own.id);
    storage.write({ ...own, name });
    update({ name, news: state.news.replace(own.name, () => name) });
    showStorage();
  }
}

export function showStorage() {
  update({ storageTrouble: storage.trouble(), programs: state.programs && storage.list() });
}

function keepAsNew() {
  const { id, name } = storage.add(openProgram());
  update({ id, name });
  markPlace();
}

/**
 * A text area has only one kind of line end, and the page knows only its own languages.
 * @param {Program} program
 */
function asTyped({ language, source, input }) {
  const lines = (/** @type {string} */ text) => text.replaceAll(/\r\n?/g, "\n");
  return { language: Object.hasOwn(EXTENSIONS, language) ? language : "egg", source: lines(source), input: lines(input) };
}

/** @type {(a: Program, b: Program) => boolean} */
function isSame(a, b) {
  const [first, second] = [a, b].map(asTyped);
  return first.source === second.source && first.input === second.input && first.language === second.language;
}
