// What a name imported from JavaScript means, in every format and with `--engine node`.

/** @typedef {Record<string | symbol, any>} Namespace */

/**
 * What `import` would give for a module that came from `require`.
 * @param {any} required
 * @returns {Namespace}
 */
function $namespace(required) {
  return required?.[Symbol.toStringTag] === "Module" ? required : { default: required };
}

/**
 * A function that reads an export of an ES module as it is at that moment.
 * @param {Namespace} namespace
 * @param {string} name
 * @param {string} specifier
 */
function $export(namespace, name, specifier) {
  if (!Object.hasOwn(namespace, name)) {
    throw new SyntaxError(specifier + " does not export " + name);
  }
  return () => namespace[name];
}

/**
 * The same for a module that may be CommonJS. Its namespace has only the names that Node can guess
 * from its text, and only copies of their values; `module.exports` itself is the `default`.
 * @param {Namespace} namespace
 * @param {string} name
 * @param {string} specifier
 */
function $exportOrMember(namespace, name, specifier) {
  const members = Object(namespace.default);
  const isMember = Object.hasOwn(members, name) || (name in members && !(name in Object.prototype));
  const isCopied = () => !Object.hasOwn(namespace, name) || Object.is(namespace[name], members[name]);
  if (isMember && (name === "default" ? members.__esModule : isCopied())) {
    return () => members[name];
  }
  return $export(namespace, name, specifier);
}

/**
 * A name of `import("globalThis", ...)`.
 * @param {string} name
 * @returns {any}
 */
function $requireGlobal(name) {
  if (!(name in globalThis)) {
    throw new ReferenceError("this host has no global called " + name);
  }
  return /** @type {Namespace} */ (globalThis)[name];
}
