// Enough of each source language's tokens to colour it at each key. JavaScript's come with the code.

/** @typedef {{ start: number, end: number, className?: string }} Stretch */

/**
 * The name of the group that matches is the class. The last alternative steps over other words.
 * @type {Record<string, RegExp>}
 */
const PATTERNS = {
  egg: /(?<comment>#.*)|(?<string>"[^"]*"?)|(?<keyword>(?:if|while|do|define|set|fun|and|or|import|try|\?\?|export|as|await|become|def|:=|=|->)(?=\s*\())|(?<number>(?:-?\d+(?:\.\d+)?(?:e[+-]?\d+)?|true|false|undefined|newline|tab|quote)(?![^\s(),#"]))|[^\s(),#"]+/g,
  webtongue:
    /(?<comment>\*\*(?!\S)[^]*?(?:\s\*\*(?!\S)|$))|(?<keyword>(?:let|get|run|if|loop|exit|error)(?!\S))|(?<number>-?\d\S*)|\S+/gi,
  tasarim:
    /(?<comment>\/\/.*|\/\*[^]*?(?:\*\/|$))|(?<string>"(?:\\.|[^"\\\n])*"?)|(?<keyword>(?:var|const|def|if|else|for|do|while|until|loop|break|return|switch|match|try|except)\b)|(?<number>\d[\w.]*|(?:true|false|null)\b)|\w+/g,
};

/**
 * @param {string} text
 * @param {string} language
 * @returns {Stretch[]}
 */
export function tokens(text, language) {
  return Array.from(text.matchAll(PATTERNS[language]), ({ 0: token, index, groups = {} }) => ({
    start: index,
    end: index + token.length,
    className: Object.keys(groups).find((name) => groups[name] !== undefined),
  }));
}

/** @param {import("./server.js").Token[]} found */
export const asStretches = (found) => found.map(([start, end, className]) => ({ start, end, className }));

/**
 * Each parenthesis's offset with its partner's, both ways round.
 * @param {string} text
 * @param {Stretch[]} coloured its tokens, of which strings and comments do not count
 */
export function parenthesisPairs(text, coloured) {
  /** @type {Map<number, number>} */
  const pairs = new Map();
  /** @type {number[]} */
  const open = [];
  let next = 0;
  for (const { 0: parenthesis, index } of text.matchAll(/[()]/g)) {
    while (coloured[next]?.end <= index) {
      next++;
    }
    if (coloured[next]?.className && coloured[next].start <= index) {
      continue;
    }
    if (parenthesis === "(") {
      open.push(index);
    } else {
      open.splice(-1).forEach((partner) => pairs.set(index, partner).set(partner, index));
    }
  }
  return pairs;
}
