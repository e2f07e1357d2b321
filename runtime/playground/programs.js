// The list of the user's programs, the menu of samples, and the banner that tells of both.

import { button, byId, element, onClick } from "./dom.js";
import { EXTENSIONS, download, readProgram } from "./files.js";
import { UNTITLED, markPlace, open, openProgram, showStorage } from "./keeping.js";
import { state, update, view } from "./state.js";
import * as storage from "./storage.js";

/** @typedef {import("./storage.js").Entry} Entry */

const dialog = byId("programs", HTMLDialogElement);
const listView = byId("program-list", HTMLElement);
const sampleMenu = byId("samples", HTMLSelectElement);
const filePicker = byId("file", HTMLInputElement);

onClick("show-programs", () => update({ programs: storage.list(), renaming: null }));
onClick("close-programs", () => update({ programs: null }));
onClick("new", () => (open(UNTITLED), queueMicrotask(() => byId("source", HTMLElement).focus())));
onClick("open-file", () => filePicker.click());
onClick("download-source", () => downloadSource(openProgram()));
onClick("dismiss", () => update({ news: "" }));
dialog.addEventListener("close", () => dialog.open || update({ programs: null }));

sampleMenu.addEventListener("change", () => {
  const sample = state.start?.samples.find(({ name }) => name === sampleMenu.value);
  if (sample) {
    open(sample);
  }
});

filePicker.addEventListener("change", async () => {
  const [file] = filePicker.files ?? [];
  try {
    open(await readProgram(file));
  } catch (error) {
    update({ programs: null, news: `${file.name} cannot be opened: ${/** @type {Error} */ (error).message}.` });
  }
  filePicker.value = "";
});

view(
  () => [state.start, state.id, state.name, state.opened],
  (start, id, name) => {
    const samples = start?.samples ?? [];
    if (sampleMenu.length === 1) {
      sampleMenu.append(...samples.map((sample) => new Option(sample.name)));
    }
    sampleMenu.value = id === null && samples.some((it) => it.name === name && it.source === state.edition.source) ? name : "";
  },
);

view(
  () => [state.name, state.id === null ? "" : storage.isSaved(state.id) ? "saved" : "not saved"],
  (name, keeping) => {
    byId("name", HTMLElement).replaceChildren(element("b", "", name), " ", element("span", keeping === "saved" ? "quiet" : "failure", keeping));
    document.title = name ? `${name} · eggc playground` : "eggc playground";
  },
);

view(
  () => [state.storageTrouble, state.news],
  (trouble, news) => {
    byId("banner", HTMLElement).hidden = !trouble && !news;
    byId("banner-text", HTMLElement).textContent = `${trouble} ${news}`.trim();
    byId("dismiss", HTMLElement).hidden = !news;
  },
);

view(
  () => [state.programs, state.renaming],
  (programs) => {
    if (!programs) {
      return dialog.close();
    }
    const rows = (/** @type {boolean} */ deleted) => programs.filter(({ isDeleted = false }) => isDeleted === deleted).map(row);
    const [kept, deleted] = [rows(false), rows(true)];
    const focused = listView.querySelector("li:focus-within")?.id;
    listView.replaceChildren(
      kept.length > 0 ? element("ul", "", ...kept) : element("p", "quiet", "None yet. A program joins this list when you edit it."),
      ...(deleted.length > 0 ? [element("h3", "", "Deleted"), element("ul", "", ...deleted)] : []),
    );
    if (!dialog.open) {
      dialog.showModal();
    }
    // The rows are new, so the focus is put back in the one that had it.
    const field = listView.querySelector("input");
    (field ?? document.getElementById(focused ?? "")?.querySelector("button"))?.focus();
    field?.setSelectionRange(0, field.value.replace(/\.\w+$/, "").length);
  },
);

/** @param {Entry} entry */
function row(entry) {
  const { id, name, source, savedAt, isDeleted } = entry;
  const time = storage.isSaved(id) ? new Date(savedAt).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }) : "not saved";
  const title = [element("b", "", name), element("span", "quiet", id === state.id ? ` open now · ${time}` : ` ${time}`), element("code", "quiet", source.trim().slice(0, 120))];
  /** @type {[string, () => unknown][]} */
  const actions = isDeleted
    ? [["Restore", () => restore(entry)], ["Delete for good", () => confirm(`Delete ${name} for good?`) && (storage.erase(id), showStorage())]]
    : [["Rename", () => update({ renaming: id })], ["Download", () => downloadSource(entry)], ["Delete", () => remove(entry)]];
  const buttons = actions.map(([label, action]) => Object.assign(button(label, action), { ariaLabel: `${label} ${name}` }));
  const first = isDeleted ? element("div", "title", ...title) : button(title, () => open(storage.read(id) ?? entry), "title");
  return Object.assign(element("li", "", ...(state.renaming === id ? [renamer(entry)] : [first, ...buttons])), { id: `program-${id}` });
}

/** @param {Entry} entry */
function renamer({ id, name }) {
  const field = Object.assign(document.createElement("input"), { value: name, ariaLabel: "New name", maxLength: 100 });
  const form = element("form", "", field, element("button", "primary", "Save name"), button("Cancel", () => update({ renaming: null })));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const chosen = storage.freeName(field.value.trim() || name, id);
    change(id, { name: chosen });
    update({ renaming: null, name: id === state.id ? chosen : state.name });
  });
  // Escape would close the whole list.
  field.addEventListener("keydown", (event) => event.key === "Escape" && (event.preventDefault(), update({ renaming: null })));
  return form;
}

/** @param {Entry} entry an open one stays on the screen, as a sample would */
function remove({ id }) {
  change(id, { isDeleted: true });
  if (id === state.id) {
    update({ id: null });
    markPlace();
  }
}

/** @param {Entry} entry */
function restore({ id, name, source }) {
  const chosen = storage.freeName(name, id);
  change(id, { isDeleted: false, name: chosen });
  if (state.id === null && state.name === name && state.edition.source === source) {
    update({ id, name: chosen });
    markPlace();
  }
}

/**
 * The entry is read again, since another tab may have saved it after the list was drawn.
 * @param {string} id
 * @param {Partial<Entry>} changes
 */
function change(id, changes) {
  const entry = storage.read(id);
  if (entry) {
    storage.write({ ...entry, ...changes });
  }
  showStorage();
}

/** @param {import("./server.js").Program} program */
function downloadSource({ name, language, source }) {
  download(name, EXTENSIONS[language] ?? EXTENSIONS.egg, source);
}
