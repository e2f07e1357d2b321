// The ways in which a reader's functions might run a program. src/conform/approach.rs tries them.

/**
 * @typedef {{ kind: string, name: string, takes: string }} Way
 * @typedef {object} Loaded
 * @property {any} exported
 * @property {(code: string) => any} inFile evaluates code at the file's top level, where a name need not be exported
 * @typedef {(facts: object) => void} Tell
 */

const NAMES = {
  run: ["run", "runEgg", "interpret", "execute", "evalEgg"],
  compile: ["compile", "transpile", "toJS", "toJavaScript", "generate"],
  evaluate: ["evaluate", "evalExpr", "evalExpression", "interpret"],
  parse: ["parse", "parseProgram", "parseExpression"],
};
/** @type {Record<string, string[]>} */
const TAKES = { run: ["text", "lines", "path"], compile: ["text", "tree"], evaluate: ["tree"], parse: ["text"] };
const SCOPES = ["topScope", "topEnv", "globalScope", "globalEnv", "globals", "environment", "env", "scope"];

/**
 * @template T
 * @param {() => T} find
 */
function attempt(find) {
  try {
    return find();
  } catch {
    // It is not there.
  }
}

/**
 * What a name such as `run` or `Egg.run` may mean, each with its holder.
 * @param {Loaded} loaded
 * @param {string} path
 */
function meanings({ exported, inFile }, path) {
  const keys = path.split(".");
  const last = keys.pop() ?? "";
  const first = keys[0] ?? last;
  const holders = [exported, exported?.default, { [first]: attempt(() => inFile(first)) }, exported?.Egg, attempt(() => inFile("Egg")), attempt(() => inFile("egg"))];
  return holders.map((holder) => keys.reduce((object, key) => object?.[key], holder)).map((owner) => ({ owner, value: attempt(() => owner[last]) }));
}

/**
 * @param {Loaded} loaded
 * @param {string} name `default` is the one function that a file may export
 * @returns {((...args: any[]) => any) | undefined}
 */
function findFunction(loaded, name) {
  const only = [loaded.exported?.default, loaded.exported].filter((it) => name === "default" || it?.name === name);
  const found = [...meanings(loaded, name), ...only.map((value) => ({ owner: null, value }))];
  const { owner, value } = found.find((it) => typeof it.value === "function" && !String(it.value).startsWith("class")) ?? {};
  return value?.bind(owner);
}

/**
 * The likeliest first.
 * @param {Loaded} loaded
 * @param {string?} entry
 * @returns {Way[]}
 */
function listWays(loaded, entry) {
  const only = findFunction(loaded, "default") && (loaded.exported.default ?? loaded.exported).name;
  const isUnnamed = typeof only === "string" && !Object.values(NAMES).flat().includes(only);
  const wanted = (/** @type {string} */ kind, /** @type {string[]} */ usual) => {
    const named = entry ?? (isUnnamed ? "default" : null);
    const fits = named !== null && /parse/i.test(named) === (kind === "parse");
    return [...(entry && kind !== "parse" ? [] : usual), ...(fits ? [named] : [])];
  };
  const hasParser = NAMES.parse.some((name) => findFunction(loaded, name));
  return Object.entries(NAMES).flatMap(([kind, usual]) => {
    const takings = TAKES[kind].filter((takes) => takes !== "tree" || hasParser);
    return wanted(kind, usual).flatMap((name) => (findFunction(loaded, name) ? takings.map((takes) => ({ kind, name, takes })) : []));
  });
}

/**
 * The keys of the chapter's two tables.
 * @param {Loaded} loaded
 */
function listWords(loaded) {
  const tables = ["specialForms", "topScope", "topEnv"].flatMap((name) => meanings(loaded, name));
  return tables.flatMap(({ value }) => (value instanceof Map ? [...value.keys()].map(String) : Object.keys(value ?? {})));
}

/**
 * @param {Loaded} loaded
 * @param {Way} way
 * @param {string} program
 * @param {{ tell: Tell, asFile?: (text: string) => string }} host
 */
async function perform(loaded, { kind, name, takes }, program, { tell, asFile }) {
  if (kind === "parse") {
    const tree = parse(loaded, name, program);
    // One whose nodes know their parents cannot be written out.
    return tell({ tree: attempt(() => JSON.parse(JSON.stringify(tree))) ?? {} });
  }
  const parser = NAMES.parse.find((it) => findFunction(loaded, it)) ?? "";
  const argument = takes === "tree" ? parse(loaded, parser, program) : takes === "lines" ? program.split("\n") : takes === "path" ? asFile?.(program) : program;
  let result = await findFunction(loaded, name)?.(argument, ...(kind === "evaluate" ? [newScope(loaded)] : []));
  if (kind === "compile") {
    result = await execute(loaded, result?.code ?? result, tell);
  }
  // Some keep each value in a box.
  const value = result?.value ?? result;
  tell(result instanceof Error ? { returnedError: String(result) } : { value: Object(value) === value ? typeof value : String(value) });
}

/**
 * The chapter's `parseExpression` gives `{ expr, rest }`, and leaves it to `parse` to refuse the rest.
 * @param {Loaded} loaded
 * @param {string} name
 * @param {string} program
 */
function parse(loaded, name, program) {
  const result = findFunction(loaded, name)?.(program);
  if (result === undefined || result === null || result instanceof Error) {
    throw result ?? new SyntaxError(`${name} gave ${result}`);
  }
  const { rest, ...others } = result;
  if (name !== "parseExpression" || typeof rest !== "string") {
    return result;
  }
  if ((findFunction(loaded, "skipSpace")?.(rest) ?? rest).trim() !== "") {
    throw new SyntaxError(`${name} left over: ${rest}`);
  }
  return Object.values(others)[0];
}

/** @param {Loaded} loaded */
function newScope(loaded) {
  const top = SCOPES.flatMap((name) => meanings(loaded, name)).find(({ value }) => value && typeof value === "object")?.value;
  // The chapter's scopes inherit from each other. A `Map`, or one of a class, is given as it is.
  const isInstance = typeof top?.constructor === "function" && top.constructor !== Object;
  return isInstance ? top : Object.create(top ?? null);
}

/**
 * Runs what a compiler made: a script, a function's body, or a function of the scope. A script may
 * count on the helpers in the compiler's own file, and on a `print`.
 * @param {Loaded} loaded
 * @param {unknown} code
 * @param {Tell} tell
 */
function execute(loaded, code, tell) {
  if (typeof code === "function") {
    return code(newScope(loaded));
  }
  if (typeof code !== "string") {
    throw code instanceof Error ? code : new TypeError("it gave no JavaScript");
  }
  tell({ code });
  try {
    Function(code);
  } catch (error) {
    tell({ isInvalid: true });
    throw error;
  }
  // `true` has a value there too, but cannot name a parameter.
  const own = (/** @type {string} */ name) => !(name in globalThis) && attempt(() => Function(name, '"use strict"') && loaded.inFile(name)) !== undefined;
  const helpers = [...new Set(code.match(/[a-z_$][\w$]*/gi))].filter((name) => own(name) && !NAMES.run.includes(name));
  const print = (/** @type {unknown} */ value) => (console.log(value), value);
  const around = { print, scope: newScope(loaded), ...Object.fromEntries(helpers.map((name) => [name, loaded.inFile(name)])) };
  // Only `eval` gives a script's value, and only a function's body can `return`.
  const isBody = attempt(() => Function(`class It { static { ${code}\n} }`)) === undefined && /\breturn\b/.test(code);
  return Function(...Object.keys(around), "eggcCode", isBody ? `{ ${code}\n}` : "return eval(eggcCode)")(...Object.values(around), code);
}

module.exports = { attempt, listWays, listWords, perform };
