// The layout of Node 20's `console.log`, for pages. src/values/ is its twin for the embedded engine.

/* exported logText */

const LINE_WIDTH = 80;

/**
 * @param {unknown} value
 * @returns {string}
 */
function logText(value) {
  return typeof value === "string" ? value : showValue(value, [], []);
}

/**
 * @param {unknown} value
 * @param {object[]} open the arrays and objects that it is inside
 * @param {object[]} circular those found inside themselves
 * @returns {string}
 */
function showValue(value, open, circular) {
  if (typeof value === "string") {
    return showString(value, 2 * open.length);
  }
  if (typeof value === "function") {
    return "[Function (anonymous)]";
  }
  if (typeof value !== "object" || value === null) {
    return Object.is(value, -0) ? "-0" : String(value);
  }
  const array = Array.isArray(value) ? value : null;
  if (!array && (Object.getPrototypeOf(value) ?? Object.prototype) !== Object.prototype) {
    return String(value);
  }
  if (open.includes(value)) {
    return `[Circular *${circular.indexOf(value) + 1 || circular.push(value)}]`;
  }
  const [start, end] = array ? "[]" : "{}";
  const { length } = array ?? Object.keys(value);
  if (length === 0 || open.length > 2) {
    return length === 0 ? start + end : `[${array ? "Array" : "Object"}]`;
  }

  const show = (/** @type {unknown} */ item) => showValue(item, [...open, value], circular);
  const entries = array?.slice(0, 100).map(show) ?? Object.entries(value).map(([key, item]) => `${showKey(key)}: ${show(item)}`);
  const indent = 2 * open.length;
  const mark = circular.includes(value) ? `<ref *${circular.indexOf(value) + 1}>` : "";
  const opening = mark ? `${mark} ${start}` : start;
  const rows = array && inColumns(entries, array, indent);
  const line = entries.join(", ");
  if (!rows && line.length + indent + mark.length + 13 <= LINE_WIDTH && !line.includes("\n")) {
    return `${opening} ${line} ${end}`;
  }
  const lines = rows ?? entries;
  if (length > entries.length) {
    lines.push(more(length - entries.length, "item"));
  }
  const margin = `\n${" ".repeat(indent)}`;
  return `${opening}${margin}  ${lines.join(`,${margin}  `)}${margin}${end}`;
}

/** @param {string} key */
function showKey(key) {
  if (key === "__proto__") {
    return "['__proto__']";
  }
  return /^[a-z_]\w*$/i.test(key) ? key : quote(key);
}

/**
 * The rows of a roughly square table, or null when the entries should stay as they are.
 * @param {string[]} entries
 * @param {unknown[]} array
 * @param {number} indent
 */
function inColumns(entries, array, indent) {
  const widths = entries.map(displayWidth);
  const widest = Math.max(...widths) + 2;
  const total = widths.reduce((sum, width) => sum + width + 2, 0);
  const mean = total / Math.min(array.length, 101);
  const cell = Math.max(widest - 3 - Math.sqrt(widest - mean), 1);
  const square = Math.round(Math.sqrt(2.5 * cell * entries.length) / cell);
  const columns = Math.min(square, Math.floor((LINE_WIDTH - indent) / widest), 12);
  const isEvenEnough = total > 5 * widest || widest <= 8;
  if (entries.length <= 6 || 3 * widest + indent >= LINE_WIDTH || !isEvenEnough || columns <= 1) {
    return null;
  }

  const alignRight = array.slice(0, 101).every((item) => typeof item === "number");
  const cells = entries.map((entry, index) => {
    const column = widths.filter((_, other) => other % columns === index % columns);
    const padding = " ".repeat(Math.max(...column) - widths[index]);
    if (index % columns === columns - 1 || index === entries.length - 1) {
      return alignRight ? padding + entry : entry;
    }
    return alignRight ? `${padding}${entry}, ` : `${entry}, ${padding}`;
  });
  const rowCount = Math.ceil(cells.length / columns);
  return Array.from({ length: rowCount }, (_, row) => cells.slice(row * columns, (row + 1) * columns).join(""));
}

/**
 * Browsers do not tell a character's East Asian width, so these are the main wide blocks.
 * @param {string} text
 */
function displayWidth(text) {
  const wide =
    /[\u1100-\u115f\u2e80-\u303e\u3041-\u4dbf\u4e00-\ua4c6\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6b\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;
  const hidden = /(?!\u00ad)[\p{Cc}\p{Cf}\p{Me}\p{Mn}]/u;
  let width = 0;
  for (const character of text.normalize("NFC")) {
    width += wide.test(character) ? 2 : Number(!hidden.test(character));
  }
  return width;
}

/**
 * @param {string} text
 * @param {number} indent
 */
function showString(text, indent) {
  const shown = text.slice(0, 10000);
  const lines = shown.length > LINE_WIDTH - indent - 4 ? shown.split(/(?<=\n)/) : [shown];
  const rest = text.length > shown.length ? more(text.length - shown.length, "character") : "";
  return lines.map(quote).join(` +\n${" ".repeat(indent + 2)}`) + rest;
}

/** @param {string} text */
function quote(text) {
  const marks = text.includes("${") ? ["'", '"'] : ["'", '"', "`"];
  const mark = marks.find((candidate) => !text.includes(candidate)) ?? "'";
  const escaped = text.replace(/[\p{Cc}\p{Cs}\\']/gu, (character) => {
    const code = character.charCodeAt(0);
    if (character === "'") {
      return mark === "'" ? "\\'" : "'";
    }
    if ("\b\t\n\f\r\\".includes(character) || code > 0xff) {
      return JSON.stringify(character).slice(1, -1);
    }
    return `\\x${code.toString(16).toUpperCase().padStart(2, "0")}`;
  });
  return mark + escaped + mark;
}

/**
 * @param {number} count
 * @param {string} noun
 */
function more(count, noun) {
  return `... ${count} more ${noun}${count > 1 ? "s" : ""}`;
}
