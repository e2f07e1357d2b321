// Sets a breakpoint on every line of Egg programs as VS Code does, and prints those that stop wrongly.
//
//   breakpoints.mjs EGGC FILE...           checks each, with the files that it imports from its folder
//   breakpoints.mjs EGGC --stops FILE      prints each stop, with its calls
//
// How often a line runs is found without the source map, from a copy in which each expression prints its place.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { Session } from "node:inspector";
import { basename, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { TraceMap, allGeneratedPositionsFor, originalPositionFor } from "@jridgewell/trace-mapping";
import { BUILD_FLAGS, adapt } from "../../editors/vscode/debug/build.js";

/** Stops are slow, so no more than this are counted for a line. */
const MOST = 12;
const INPUT = ["one line", "and a second"];
const [eggc, ...files] = process.argv.slice(2);
const print = console.log;
const scratch = () => fs.realpathSync(fs.mkdtempSync("built-"));
const build = (...args) => execFileSync(eggc, ["build", ...args], { stdio: "pipe" });

/** Gives what it printed and how it failed. */
async function run(start, heard = () => false) {
  const [printed, input] = [[], [...INPUT]];
  globalThis.eggcHost = { readLine: () => input.shift() ?? null, args: () => [], write() {} };
  console.log = (value) => heard(value) || printed.push(value);
  await start().catch((error) => printed.push(error.message));
  return inspect(printed, { depth: 4 });
}

async function debug(file) {
  const output = join(scratch(), "program.mjs");
  build(file, "-o", output, ...BUILD_FLAGS);
  const [map, url] = [new TraceMap((await adapt(output, [])).map), pathToFileURL(output).href];
  const [session, breakpoints, stops] = [new Session(), new Map(), []];
  const placeOf = (source, line) => `${basename(fileURLToPath(source))}:${line}`;
  session.connect();
  session.post("Debugger.enable");
  map.resolvedSources.forEach((source, index) => {
    map.sourcesContent[index].split("\n").forEach((_, before) => {
      const leftmost = allGeneratedPositionsFor(map, { source, line: before + 1, column: 0 });
      const [{ line, column } = {}] = leftmost.sort((a, b) => a.line - b.line || a.column - b.column);
      const keep = (_, set) => breakpoints.set(set.breakpointId, { place: placeOf(source, before + 1), hits: 0 });
      if (line) {
        session.post("Debugger.setBreakpointByUrl", { url, lineNumber: line - 1, columnNumber: column }, keep);
      }
    });
  });
  session.on("Debugger.paused", ({ params: { hitBreakpoints, callFrames } }) => {
    const { lineNumber, columnNumber, scriptId } = callFrames[0].location;
    const { source, line } = originalPositionFor(map, { line: lineNumber + 1, column: columnNumber });
    const calls = callFrames.filter((it) => it.location.scriptId === scriptId).map((it) => it.functionName);
    for (const breakpointId of hitBreakpoints) {
      const breakpoint = breakpoints.get(breakpointId);
      stops.push({ place: breakpoint.place, shown: source && placeOf(source, line), calls: calls.slice(0, -1) });
      if (++breakpoint.hits === MOST) {
        session.post("Debugger.removeBreakpoint", { breakpointId });
      }
    }
  });
  const printed = await run(async () => (await import(url)).default());
  session.disconnect();
  return { stops, printed, sources: map.resolvedSources.map((source) => fileURLToPath(source)) };
}

/** `mark` gives the text to print for an expression that starts on a line. */
function instrument(text, mark) {
  const tokens = [...text.matchAll(/#.*|"[^"]*"|[(),]|[^\s(),#"]+/g)].filter(([it]) => it[0] !== "#");
  let next = 0;
  function parse() {
    const { 0: word, index } = tokens[next++];
    let node = { word, line: text.slice(0, index).split("\n").length };
    for (let token; (token = tokens[next]?.[0]) === "(" || token?.[0] === "."; ) {
      next++;
      node = { line: node.line, head: node, args: [], key: token === "(" ? "" : token };
      while (token === "(" && tokens[next][0] !== ")") {
        node.args.push(parse());
        next += tokens[next][0] === ",";
      }
      next += token === "(";
    }
    return node;
  }
  const plain = ({ word, head, args, key }) => word ?? plain(head) + (key || `(${args.map(plain)})`);
  function inside({ word, head, args, key }) {
    if (head?.word === "become") {
      return `become(${inside(args[0])})`;
    }
    const isFun = /^(fun|->)$/.test(head?.word);
    const names = isFun ? args.length - 1 : Number(/^(define|def|:=|set|=)$/.test(head?.word));
    return word ?? inside(head) + (key || `(${args.map((arg, index) => (index < names ? plain(arg) : marked(arg, isFun)))})`);
  }
  function marked(node, isBody) {
    const report = `print("${mark(node.line, isBody)}")`;
    return /^(import|export)$/.test(node.head?.word) ? `${report}, ${plain(node)}` : `do(${report}, ${inside(node)})`;
  }
  const root = parse();
  return root.head?.word === "do" ? `do(print("${mark(root.line)}"), ${root.args.map((step) => marked(step))})` : marked(root);
}

/** For each line, how often each expression that starts on it is evaluated. */
async function count(file, sources) {
  const [folder, marks] = [scratch(), new Map()];
  for (const source of sources) {
    const mark = (line, isBody) => {
      marks.set(`@@${marks.size}`, { place: `${basename(source)}:${line}`, isBody, times: 0 });
      return `@@${marks.size - 1}`;
    };
    fs.writeFileSync(join(folder, basename(source)), instrument(fs.readFileSync(source, "utf8"), mark));
  }
  build(join(folder, basename(file)), "-o", join(folder, "counted.mjs"));
  const printed = await run(() => import(pathToFileURL(join(folder, "counted.mjs"))), (value) => marks.has(value) && ++marks.get(value).times);
  const lines = new Map();
  marks.forEach((mark) => lines.set(mark.place, [...(lines.get(mark.place) ?? []), mark]));
  return { lines, printed };
}

async function check(file) {
  const { stops, printed, sources } = await debug(file);
  const expected = await count(file, sources);
  const complain = (text) => print(`${join(basename(dirname(file)), text)}`);
  if (printed !== expected.printed) {
    complain(`${basename(file)} prints ${printed}, not ${expected.printed}`);
  }
  for (const [place, marks] of expected.lines) {
    const [hits, counts] = [stops.filter((it) => it.place === place).length, marks.map(({ times }) => Math.min(times, MOST))];
    const isNeverCalled = marks.some(({ isBody, times }) => isBody && times === 0);
    if (!counts.includes(hits) || (hits === 0 && counts.some(Boolean) && !isNeverCalled)) {
      complain(`${place} stops ${hits} times, but its expressions run ${counts} times`);
    }
  }
  stops.filter(({ place, shown }) => place !== shown).forEach(({ place, shown }) => complain(`${place} stops at ${shown}`));
}

if (files[0] === "--stops") {
  (await debug(files[1])).stops.forEach(({ place, calls }) => print([place, ...calls].join(" ")));
} else {
  for (const file of files) {
    await check(file);
  }
}
