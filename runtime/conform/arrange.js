// Which of a reader's files make up the Egg, and in what order they load.

/** @typedef {{ name: string, text: string }} File */

const defines = (/** @type {string} */ names) =>
  new RegExp(`\\bfunction\\s+(${names})\\s*\\(|\\b(${names})\\s*[=:]\\s*(async\\s*)?(function\\b|(\\([^)]*\\)|\\w+)\\s*(:[^=]*)?=>)`);

/** @type {[RegExp, number][]} what speaks for a file as the main one */
const SIGNS = [[defines("run|runEgg|interpret"), 8], [defines("compile|transpile"), 4], [defines("evaluate"), 2], [defines("parse|parseExpression"), 1]];
const MENTIONS_EGG = /\b(specialForms|parseExpression|topScope|topEnv|evaluate|parse|egg)\b/i;
const ADDS_TO_EGG = /^\s*(Object\.assign\(\s*)?([\w$]+\.)?(specialForms|topScope|topEnv)\s*([.[][^=\n(]*=[^=]|,)|^(function|const|let|var)?\s*skipSpace\s*[(=]/m;
const IMPORTS = /\brequire\s*\(\s*["']\.|^\s*(import|export)\b[^(]/m;

/**
 * `parts` are plain scripts that share one scope, as in a page, with the main file last. `additions`
 * come after those, as the book's solutions to its exercises do. `rivals` have a `run` of their own.
 * @param {File[]} files
 * @param {string} [preferred] what package.json calls the main file
 */
function arrange(files, preferred) {
  const score = (/** @type {File} */ { name, text }) =>
    SIGNS.reduce((sum, [sign, weight]) => sum + weight * Number(sign.test(code(text))), 0) * Number(MENTIONS_EGG.test(text)) +
    0.5 * Number(name === preferred || /^(index|main|egg)\./.test(name)) - 0.01 * name.split("/").length;
  const [main, ...others] = files.map((file) => ({ ...file, score: score(file) })).sort((a, b) => b.score - a.score || b.text.length - a.text.length);
  const parts = main ? withNeeded(main, others, new Set(declared(main))) : [];
  // A file with a `run` or a parser of its own is another copy of the Egg.
  const additions = others.filter((file) => !parts.includes(file) && file.score < 0.9 && ADDS_TO_EGG.test(code(file.text)));
  const rivals = others.filter((file) => !parts.includes(file) && SIGNS[0][0].test(code(file.text)) && file.score >= SIGNS[0][1]);
  return { parts, rivals, additions: additions.sort((a, b) => a.name.localeCompare(b.name)) };
}

/**
 * A script, after those that declare the names which it uses.
 * @param {File} file
 * @param {File[]} others
 * @param {Set<string>} known
 * @returns {File[]}
 */
function withNeeded(file, others, known) {
  const used = new Set(hasImports(file) ? [] : code(file.text).match(/(?<![\w$.])[\w$]{4,}/g));
  const needed = others.flatMap((other) => {
    const names = hasImports(other) ? [] : declared(other);
    const isNeeded = names.some((name) => used.has(name) && MENTIONS_EGG.test(name)) && !names.some((name) => known.has(name));
    if (!isNeeded) {
      return [];
    }
    names.forEach((name) => known.add(name));
    return withNeeded(other, others, known);
  });
  return [...needed, file];
}

/** @param {File} file */
const hasImports = ({ text }) => IMPORTS.test(code(text));

/** @param {File} file */
const declared = ({ text }) => Array.from(code(text).matchAll(/^(?:function|const|let|var|class)\s+([\w$]+)/gm), ([, name]) => name);

/**
 * Roughly without its comments, and with its lines where they were.
 * @param {string} text
 */
const code = (text) => text.replace(/^\s*\/\*[^]*?\*\/|^\s*\/\/.*/gm, (comment) => comment.replace(/.+/g, ""));

/**
 * Of a page, its scripts. All else is blanked, so that the lines keep their numbers.
 * @param {File} file
 */
function asScript({ name, text }) {
  const outsideScripts = /(^|<\/script>)[^]*?(<script[^>]*>|$)/gi;
  const whole = text.replace(/^\ufeff/, "");
  return { name, text: /\.html?$/i.test(name) ? whole.replace(outsideScripts, (markup) => `;${markup.replace(/.+/g, "")}`) : whole };
}

module.exports = { arrange, asScript, code, hasImports };
