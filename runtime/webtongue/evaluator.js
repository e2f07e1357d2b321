// Runs Webtongue word by word. It is the language's reference, and runs whatever a program builds or
// changes at run time.

/**
 * What the compiler made of a program. Indexes are those of words, the Mezzanine's included.
 * @typedef {object} Compiled
 * @property {number[]} places the source offset of each word after the Mezzanine's
 * @property {[string, () => Value | undefined, (value: Value) => void][]} variables
 * @property {[string, number[]][]} routines the blocks that compiled code expects in a variable
 * @property {[number, (...args: Value[]) => unknown][]} functions for blocks and for `loop`s
 */

class $Evaluator {
  /**
   * @param {string} mezzanine
   * @param {string} source without comments
   * @param {Compiled} compiled
   */
  constructor(mezzanine, source, compiled) {
    this.first = $words(mezzanine).length;
    this.program = $load($words(mezzanine + " " + source));
    this.places = compiled.places;
    /** @type {number | undefined} the source offset to blame for an error */
    this.place = undefined;
    this.depth = 0;
    this.isTracing = false;
    /** @type {Map<string, Value>} */
    this.variables = new Map();
    this.shared = new Map(compiled.variables.map(([name, get, set]) => [name, { get, set }]));
    this.functions = new Map(compiled.functions);
    /** @type {Map<string, Set<Value>>} */
    this.routines = new Map(
      compiled.routines.map(([name, blocks]) => [name, new Set(blocks.map((open) => this.text(this.program, open)))]),
    );
    /** @type {Set<string>} the routines that now hold something else; compiled code must wait */
    this.changedRoutines = new Set();
    /** @type {Map<Value, number>} the program's own blocks, so that they keep their places */
    this.blocks = new Map();
    this.program.closers.forEach((_, open) => this.blocks.set(this.text(this.program, open), open));
  }

  start() {
    try {
      this.statements({ code: this.program, at: 0, end: this.first });
      $last = $nothing;
      this.statements({ code: this.program, at: this.first, end: this.program.words.length });
    } catch (error) {
      $endOrRethrow(error instanceof Error ? Object.assign(error, { place: this.place }) : error);
    }
  }

  /** @param {Cursor} cursor */
  statements(cursor) {
    while (cursor.at < cursor.end) {
      this.statement(cursor);
    }
  }

  /** @param {Cursor} cursor */
  statement(cursor) {
    const key = cursor.code.keys[cursor.at];
    if (!$operations.has(key) && !$forms.has(key)) {
      $error("a statement must start with a built-in, not " + this.word(cursor));
    }
    this.argument(cursor);
  }

  /**
   * @param {Cursor} cursor
   * @returns {Value}
   */
  argument(cursor) {
    const { code, at } = cursor;
    const key = this.word(cursor);
    if (key === "{") {
      cursor.at = this.closer(cursor, at) + 1;
      return this.text(code, at);
    }
    const operation = $operations.get(key);
    if (!operation && !$forms.has(key)) {
      const number = Number.parseFloat(code.words[at]);
      return Number.isNaN(number) ? (this.variable(key) ?? $undefined(key)) : number;
    }
    if (this.isTracing) {
      console.error("debug: " + key);
    }
    if (!operation) {
      return this.form(key, cursor);
    }
    const place = this.place;
    const args = [];
    for (const kind of operation[0]) {
      args.push(this.converted(kind, cursor));
    }
    this.place = place;
    const result = operation[1](...args);
    return result === undefined ? $nothing : ($last = typeof result === "boolean" ? Number(result) : result);
  }

  /**
   * @param {string} kind
   * @param {Cursor} cursor
   */
  converted(kind, cursor) {
    const at = cursor.at;
    const value = this.argument(cursor);
    this.blame(cursor.code, at);
    return kind === "n" ? $number(value) : kind === "t" ? $test(value) : value;
  }

  /**
   * @param {string} key
   * @param {Cursor} cursor
   * @returns {Value}
   */
  form(key, cursor) {
    switch (key) {
      case "let":
        return ($last = this.assign(this.name(cursor), this.argument(cursor)));
      case "var":
        return ($last = this.variable(this.word(cursor)) ?? $nothing);
      case "run":
        this.run(cursor);
        return $last;
      case "if":
        this.branch(cursor);
        return $nothing;
      case "loop":
        this.loop(cursor);
        return $nothing;
      case "debug":
        this.isTracing = !this.isTracing;
        return $nothing;
      default:
        return $error("get belongs at the start of a block that is run with arguments");
    }
  }

  /** @param {Cursor} caller */
  run(caller) {
    const place = this.place;
    const body = this.block(caller);
    const open = body.at - 1;
    const args = [];
    for (let count = this.arity(body); count > 0; count--) {
      args.push(this.argument(caller));
    }
    this.place = place;
    if (++this.depth > 250000) {
      throw new RangeError("Maximum call stack size exceeded");
    }
    const compiled = this.compiled(body.code, open);
    if (compiled) {
      compiled(...args);
    } else {
      for (const value of args) {
        body.at++;
        $last = this.assign(this.name(body), value);
      }
      this.statements(body);
    }
    this.depth--;
  }

  /** @param {Cursor} cursor */
  branch(cursor) {
    const isTrue = this.converted("t", cursor);
    if (!isTrue) {
      this.skip(cursor);
    }
    const body = this.block(cursor);
    if (isTrue) {
      this.skip(cursor);
    }
    this.statements(body);
  }

  /** @param {Cursor} cursor */
  loop(cursor) {
    const { code, at } = cursor;
    const compiled = this.compiled(code, at - 1);
    const name = this.name(cursor);
    const body = this.block(cursor);
    if (compiled) {
      compiled();
      return;
    }
    const start = body.at;
    for (this.blame(code, at); $test(this.variable(name) ?? $undefined(name)); this.blame(code, at)) {
      if (body.at < body.end) {
        this.statement(body);
      }
      if (body.at >= body.end) {
        body.at = start;
      }
    }
  }

  /**
   * Reads an argument as code.
   * @param {Cursor} cursor
   * @returns {Cursor}
   */
  block(cursor) {
    const { code, at } = cursor;
    const value = this.argument(cursor);
    if (code.keys[at] === "{") {
      return { code, at: at + 1, end: cursor.at - 1 };
    }
    this.blame(code, at);
    return this.open(value);
  }

  /**
   * @param {Value} text
   * @returns {Cursor}
   */
  open(text) {
    const open = this.blocks.get(text);
    if (open !== undefined) {
      return { code: this.program, at: open + 1, end: this.program.closers[open] };
    }
    const code = $load($words(text));
    return { code, at: 0, end: code.words.length };
  }

  /**
   * Steps over an argument without evaluating it.
   * @param {Cursor} cursor
   */
  skip(cursor) {
    const { code, at } = cursor;
    const key = this.word(cursor);
    if (key === "{") {
      cursor.at = this.closer(cursor, at) + 1;
    }
    let kinds = $operations.get(key)?.[0] ?? $forms.get(key) ?? "";
    if (key === "run" && cursor.at < cursor.end) {
      const next = code.keys[at + 1];
      const target = next === "{" ? this.text(code, at + 1) : (this.variable(next) ?? "");
      kinds += "v".repeat(this.arity(this.open(target)));
    }
    for (const kind of kinds) {
      if (kind === "w") {
        this.word(cursor);
      } else {
        this.skip(cursor);
      }
    }
  }

  /** @param {Cursor} body */
  arity({ code, at, end }) {
    let count = 0;
    while (at + 2 * count + 1 < end && code.keys[at + 2 * count] === "get") {
      count++;
    }
    return count;
  }

  /** @param {Cursor} cursor */
  word(cursor) {
    if (cursor.at >= cursor.end) {
      $error("an argument is missing");
    }
    this.blame(cursor.code, cursor.at);
    return cursor.code.keys[cursor.at++];
  }

  /** @param {Cursor} cursor */
  name(cursor) {
    const key = this.word(cursor);
    const isReserved = $operations.has(key) || $forms.has(key) || key === "{" || key === "}";
    return isReserved ? $error(key + " cannot be the name of a variable") : key;
  }

  /**
   * @param {Cursor} cursor
   * @param {number} open
   */
  closer({ code, end }, open) {
    return code.closers[open] < end ? code.closers[open] : $error("a block is never closed");
  }

  /**
   * @param {Code} code
   * @param {number} open
   */
  text(code, open) {
    return (code.texts[open] ??= code.words.slice(open + 1, code.closers[open]).join(" "));
  }

  /**
   * Notes where an error would be reported. Words of the Mezzanine, and of code that the program has
   * built, are not in the source. An error in those is reported at the word that ran them.
   * @param {Code} code
   * @param {number} at
   */
  blame(code, at) {
    if (code === this.program && at >= this.first) {
      this.place = this.places[at - this.first];
    }
  }

  /**
   * @param {Code} code
   * @param {number} at
   */
  compiled(code, at) {
    const isUsable = code === this.program && this.changedRoutines.size === 0 && !this.isTracing;
    return isUsable ? this.functions.get(at) : undefined;
  }

  /** @param {string} name */
  variable(name) {
    return this.variables.get(name) ?? this.shared.get(name)?.get();
  }

  /**
   * @param {string} name
   * @param {Value} value
   */
  assign(name, value) {
    if (this.routines.get(name)?.has(value) === false) {
      this.changedRoutines.add(name);
    } else {
      this.changedRoutines.delete(name);
    }
    const shared = this.shared.get(name);
    if (shared) {
      shared.set(value);
    } else {
      this.variables.set(name, value);
    }
    return value;
  }
}

/**
 * @param {string} mezzanine
 * @param {string} source
 * @param {Partial<Compiled>} compiled
 */
function $evaluate(mezzanine, source, compiled) {
  new $Evaluator(mezzanine, source, { places: [], variables: [], routines: [], functions: [], ...compiled }).start();
}

/**
 * Makes the thesis's `evalWebtongue(source)`, which returns what a program prints.
 * @param {string} mezzanine
 */
function $embed(mezzanine) {
  return (/** @type {string} */ source) => {
    let inComment = false;
    const words = $words(source).filter((word) => (word === "**" ? ((inComment = !inComment), false) : !inComment));
    $stack.length = 0;
    $capture.text = "";
    try {
      $evaluate(mezzanine, words.join(" "), {});
    } catch (/** @type {any} */ error) {
      error.output = $capture.text;
      throw error;
    }
    return $capture.text;
  };
}
