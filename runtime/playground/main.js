// The playground's page: compiles as you type, and keeps its three views of the program in step.

import { byId, element, selectTab, setUpTabs } from "./dom.js";
import { editor, indentOnEnter, respace } from "./editor.js";
import { lineStarts, nodeAt, originOf, readLinks } from "./links.js";
import { COLOURED_LENGTH, Pane } from "./pane.js";
import { showStages } from "./passes.js";
import { disableFixes, listProblems, stretchOf } from "./problems.js";
import { isRunning, run, setStatus, showVerification, stop } from "./runner.js";
import { download, fromLink, linkTo, recall, remember, stepInLink } from "./saving.js";
import { ask, startingPoint } from "./server.js";
import { Stepper } from "./steps.js";
import { parenthesisPairs, tokens } from "./tokens.js";
import { drawTree } from "./tree.js";

/**
 * @typedef {import("./server.js").Diagnostic} Diagnostic
 * @typedef {import("./server.js").SyntaxNode} SyntaxNode
 * @typedef {{ code: string, links: import("./links.js").Link[], nodes: SyntaxNode[] }} Compiled
 */

const TYPING_PAUSE_MS = 150;

const input = byId("input", HTMLTextAreaElement);
const language = byId("language", HTMLSelectElement);
const optimize = byId("optimize", HTMLInputElement);
const sampleMenu = byId("samples", HTMLSelectElement);
const treeView = byId("tree", HTMLElement);
const passesView = byId("passes", HTMLElement);
const sourcePane = new Pane(byId("painted", HTMLElement));
const codePane = new Pane(byId("javascript", HTMLElement));
const stepper = new Stepper(sourcePane);
const { samples, file, vocabulary } = startingPoint;

let name = "program";
/** @type {Compiled?} what the editor's text compiles to, once that is known */
let compiled = null;
/** @type {Map<Element, SyntaxNode>} */
let treeBoxes = new Map();
/** @type {Map<number, number>} */
let pairs = new Map();
/** Counts edits, so that a late answer about older text can be ignored. */
let edition = 0;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let pause;

const program = () => ({ name, language: language.value, source: editor.value });
const question = () => ({ language: language.value, source: editor.value, optimize: optimize.checked });

/** @param {import("./server.js").Program} opened */
function open(opened) {
  [name, language.value, editor.value] = [opened.name, opened.language, opened.source];
  language.value ||= "egg";
  editor.setSelectionRange(0, 0);
  editor.closest(".scroller")?.scrollTo(0, 0);
  changed();
}

/** @param {import("./server.js").Program} otherwise */
function openLink(otherwise) {
  open(fromLink() ?? otherwise);
  if (stepInLink()) {
    stepper.index = stepInLink() - 1;
    selectTab(byId("steps-tab", HTMLElement));
  }
}

function edited() {
  // The link in the address bar no longer carries this program, and must not win on a reload.
  history.replaceState(null, "", location.pathname);
  changed();
}

function changed() {
  [compiled, edition] = [null, edition + 1];
  remember(program(), file);
  stepper.forget();
  paintSource([]);
  disableFixes();
  byId("format", HTMLElement).hidden = language.value !== "egg";
  clearTimeout(pause);
  pause = setTimeout(compile, TYPING_PAUSE_MS);
}

async function compile() {
  clearTimeout(pause);
  const asked = edition;
  const { code, map = "", nodes = [], diagnostics = [], trouble } = await ask({ action: "compile", ...question() });
  if (asked !== edition) {
    return null;
  }
  if (code !== undefined) {
    compiled = { code, nodes, links: readLinks(map, code, editor.value) };
    codePane.show(code, [...tokens(code.slice(0, COLOURED_LENGTH), "javascript"), ...compiled.links]);
    treeBoxes = drawTree(treeView, nodes);
    explain();
  }
  byId("result", HTMLElement).classList.toggle("stale", !compiled);
  paintSource(diagnostics);
  listProblems(diagnostics, trouble);
  record();
  return compiled;
}

/** The passes are many times the size of the program, so they are asked for only when on show. */
async function explain() {
  const asked = edition;
  const { stages } = passesView.hidden ? {} : await ask({ action: "explain", ...question() });
  if (stages && asked === edition) {
    showStages(passesView, stages);
  }
}

/** So are the steps. */
async function record() {
  const asked = edition;
  stepper.show();
  if (!stepper.view.hidden) {
    const answer = language.value === "egg" ? await ask({ action: "steps", ...question(), input: input.value }) : { trouble: "Only Egg can be stepped through." };
    if (asked === edition) {
      stepper.load(answer, editor.value);
    }
  }
}

/** @param {Diagnostic[]} diagnostics */
function paintSource(diagnostics) {
  const text = editor.value;
  const marks = diagnostics.map((diagnostic) => ({ ...stretchOf(diagnostic), className: diagnostic.severity }));
  const coloured = tokens(text.slice(0, COLOURED_LENGTH), language.value);
  pairs = parenthesisPairs(text.slice(0, COLOURED_LENGTH), coloured);
  const parentheses = Array.from(pairs.keys(), (start) => ({ start, end: start + 1 }));
  sourcePane.show(text, [...coloured, ...parentheses, ...(compiled?.nodes ?? []), ...marks]);
  markPair();
  byId("line-numbers", HTMLElement).textContent = text.split("\n").map((_, index) => index + 1).join("\n");
}

function markPair() {
  const { selectionStart: caret, selectionEnd } = editor;
  const own = [caret - 1, caret].find((offset) => caret === selectionEnd && pairs.has(offset)) ?? -1;
  sourcePane.light((offset) => offset === own || offset === pairs.get(own), "paired");
}

async function format() {
  const asked = edition;
  const { text, trouble } = await ask({ action: "format", ...question() });
  if (text === undefined) {
    setStatus(trouble ?? "A program with a syntax error cannot be formatted.");
  } else if (asked === edition) {
    respace(text);
  }
}

/**
 * Lights up an expression in all three views.
 * @param {SyntaxNode} [node]
 */
function light(node) {
  const links = compiled?.links ?? [];
  const isInside = (offset = -1) => node !== undefined && node.start <= offset && offset < node.end;
  sourcePane.light(isInside);
  codePane.light((offset) => isInside(originOf(links, offset)));
  treeBoxes.forEach(({ start, end }, box) => box.classList.toggle("linked", isInside(start) && isInside(end - 1)));
}

/** @param {number} [offset] in the source */
function lightAt(offset = -1) {
  const node = nodeAt(compiled?.nodes ?? [], offset);
  // Between the steps of a program there is only the whole program, which is not worth lighting.
  light(node?.parent === null && node.start !== offset ? undefined : node);
}

/** @param {number} [offset] */
function pointInSource(offset) {
  lightAt(offset);
  codePane.reveal();
}

async function runProgram() {
  const ready = compiled ?? (await compile());
  if (!ready) {
    return stop("The program does not compile.");
  }
  const [source, starts] = [editor.value, lineStarts(ready.code)];
  run(ready.code, input.value, (places) => {
    const origins = places.map(([line, column]) => originOf(ready.links, starts[line - 1] + column - 1));
    const origin = origins.find((offset) => offset !== undefined);
    const lines = source.slice(0, origin).split("\n");
    return origin === undefined ? "" : `\n  at line ${lines.length}, column ${[...lines[lines.length - 1]].length + 1}`;
  });
}

async function verifyProgram() {
  stop("Verifying…");
  showVerification(await ask({ action: "verify", ...question(), input: input.value }));
  setStatus("");
}

async function share() {
  history.replaceState(null, "", linkTo(program(), stepper.view.hidden ? null : stepper.index + 1));
  try {
    await navigator.clipboard.writeText(location.href);
    setStatus("Link copied.");
  } catch {
    setStatus("The link is in the address bar.");
  }
}

async function downloadCode() {
  const ready = compiled ?? (await compile());
  return ready ? download(name, ready.code) : setStatus("The program does not compile.");
}

const stopProgram = () => isRunning() && stop("Stopped.");
const buttons = { run: runProgram, stop: stopProgram, verify: verifyProgram, format, share, download: downloadCode };
Object.entries(buttons).forEach(([id, action]) => byId(id, HTMLElement).addEventListener("click", action));
addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    runProgram();
  } else if (event.code === "KeyF" && event.shiftKey && event.altKey) {
    event.preventDefault();
    format();
  } else if (event.key === "Escape") {
    stopProgram();
  }
});

editor.addEventListener("input", edited);
document.addEventListener("selectionchange", markPair);
indentOnEnter(async (source) => (await ask({ action: "indent", ...question(), source })).text);
language.addEventListener("change", edited);
optimize.addEventListener("change", changed);
addEventListener("hashchange", () => openLink(program()));
input.addEventListener("change", record);
sampleMenu.append(...samples.map((sample, index) => new Option(sample.name, String(index))));
sampleMenu.addEventListener("change", () => {
  if (sampleMenu.value !== "") {
    open(samples[Number(sampleMenu.value)]);
    edited();
  }
});
editor.addEventListener("input", () => (sampleMenu.value = ""));

editor.addEventListener("mousemove", (event) => pointInSource(sourcePane.offsetAt(event)));
editor.addEventListener("keyup", ({ key }) => key.startsWith("Arrow") && pointInSource(editor.selectionStart));
codePane.view.addEventListener("mousemove", (event) => {
  lightAt(originOf(compiled?.links ?? [], codePane.offsetAt(event) ?? -1));
});
treeView.addEventListener("mouseover", ({ target }) => {
  const box = target instanceof Element ? target.closest("g") : null;
  light(box && compiled ? treeBoxes.get(box) : undefined);
});
[editor, codePane.view, treeView].forEach((view) => view.addEventListener("mouseleave", () => light()));

new MutationObserver(explain).observe(passesView, { attributeFilter: ["hidden"] });
new MutationObserver(record).observe(stepper.view, { attributeFilter: ["hidden"] });

const withCode = (/** @type {string} */ text) => text.split("`").map((piece, at) => (at % 2 ? element("code", "", piece) : piece));
byId("vocabulary", HTMLElement).append(...vocabulary.flatMap(([usage, meaning]) => [element("dt", "", usage), element("dd", "", ...withCode(meaning))]));
setUpTabs();
openLink(recall(file) ?? file ?? samples[0]);
