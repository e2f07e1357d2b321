// Which JavaScript comes from which part of the source, read from the source map.

/** @typedef {import("./server.js").SyntaxNode} SyntaxNode */

/**
 * A stretch of the JavaScript, and the source offset that it maps to. An operator has its whole expression.
 * @typedef {{ start: number, end: number, origin: number, operation?: SyntaxNode }} Link
 */

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/**
 * The offset at which each line starts.
 * @param {string} text
 */
export function lineStarts(text) {
  return [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
}

/** @type {WeakMap<object, Link[]>} */
const known = new WeakMap();

/**
 * @param {import("./server.js").Answer?} answer
 * @param {string} source what it is about
 */
export function linksOf(answer, source) {
  if (answer?.map && !known.has(answer)) {
    known.set(answer, withOperators(readLinks(answer.map, answer.code ?? "", source), answer));
  }
  return (answer && known.get(answer)) ?? [];
}

/**
 * A map has no point for an operator, so in `n > 0` the `>` would count as a part of `n`. It belongs
 * to the smallest expression that has both of its operands.
 * @param {Link[]} links
 * @param {import("./server.js").Answer} answer
 */
function withOperators(links, { code = "", tokens = [], nodes = [] }) {
  const operators = tokens.filter(([, , className]) => className === "operator");
  let passed = 0;
  return links.flatMap((link, index) => {
    const next = links[index + 1];
    while (operators[passed + 1]?.[0] < link.end) {
      passed++;
    }
    const [start, end] = operators[passed] ?? [-1, -1];
    if (!next || start <= link.start || start >= link.end || /[^\s(!]/.test(code.slice(end, next.start))) {
      return link;
    }
    let operation = nodeAt(nodes, next.origin);
    while (operation && !(operation.start <= link.origin && link.origin < operation.end)) {
      operation = nodes[operation.parent ?? -1];
    }
    return operation ? [{ ...link, end: start }, { start, end: link.end, origin: link.origin, operation }] : link;
  });
}

/**
 * @param {string} map a version 3 source map with one source
 * @param {string} code
 * @param {string} source
 * @returns {Link[]} in the order of the code
 */
function readLinks(map, code, source) {
  const codeLines = [...lineStarts(code), code.length + 1];
  const sourceLines = lineStarts(source);
  const mappings = String(JSON.parse(map).mappings);
  let [line, column] = [0, 0];
  return mappings.split(";").flatMap((segments, codeLine) => {
    let start = codeLines[codeLine];
    const points = segments.split(",").filter(Boolean).map((segment) => {
      const [step, source, lineStep = 0, columnStep = 0] = decodeNumbers(segment);
      [start, line, column] = [start + step, line + lineStep, column + columnStep];
      return { start, origin: source === undefined ? -1 : sourceLines[line] + column };
    });
    const lineEnd = codeLines[codeLine + 1] - 1;
    const links = points.map((point, index) => ({ ...point, end: points[index + 1]?.start ?? lineEnd }));
    return links.filter(({ origin }) => origin >= 0);
  });
}

/**
 * Each base-64 digit holds five bits and a flag for more. A number's lowest bit is its sign.
 * @param {string} segment
 */
function decodeNumbers(segment) {
  const numbers = [];
  let [bits, shift] = [0, 0];
  for (const character of segment) {
    const digit = BASE64.indexOf(character);
    [bits, shift] = [bits | ((digit & 31) << shift), shift + 5];
    if (digit < 32) {
      numbers.push(bits & 1 ? -(bits >>> 1) : bits >>> 1);
      [bits, shift] = [0, 0];
    }
  }
  return numbers;
}

/**
 * The one at an offset in the code.
 * @param {Link[]} links
 * @param {number} offset
 */
export function linkAt(links, offset) {
  let [low, high] = [0, links.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    [low, high] = links[middle].end <= offset ? [middle + 1, high] : [low, middle];
  }
  return links[low]?.start <= offset ? links[low] : undefined;
}

/**
 * Whether that code comes from within an expression.
 * @param {Link | undefined} link
 * @param {{ start: number, end: number }?} expression
 */
export function isInside(link, expression) {
  const { start, end } = link?.operation ?? { start: link?.origin ?? -1, end: (link?.origin ?? -1) + 1 };
  return expression !== null && expression.start <= start && end <= expression.end;
}

/**
 * The smallest expression around a source offset. An operator stands for its whole application.
 * @param {SyntaxNode[]} nodes parents before children
 * @param {number} offset
 */
export function nodeAt(nodes, offset) {
  const node = nodes.findLast(({ start, end }) => start <= offset && offset < end);
  const parent = nodes[node?.parent ?? -1];
  return parent?.type === "apply" && node?.type === "word" && parent.start === node.start ? parent : node;
}
