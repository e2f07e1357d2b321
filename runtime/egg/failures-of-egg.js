// Only for a program that meets no JavaScript. There an `Error` with no mark and no `code` can only
// come from `error` of a string, which so needs no helper.

/**
 * It takes the place of the one in failures.js.
 * @param {Value} failure
 */
function $thrown(failure) {
  if (Symbol.for("eggc.value") in failure) {
    return failure[Symbol.for("eggc.value")];
  }
  return failure.name === "Error" && !failure.code ? failure.message : $plainCopy(failure);
}
