// The added functions that call a function for the items of an array.
//
// They are loops, because the embedded engine nests its own stack to call back from a method.

/**
 * @param {Value} array
 * @param {Value} transform
 */
function $map(array, transform) {
  const count = $expect("map", "array", array).length;
  const call = $callee($expect("map", "function", transform), 1);
  const results = [];
  for (let i = 0; i < count && i < array.length; i++) {
    results[i] = call(array[i]);
  }
  return results;
}

/**
 * @param {Value} array
 * @param {Value} test
 */
function $filter(array, test) {
  const count = $expect("filter", "array", array).length;
  const call = $callee($expect("filter", "function", test), 1);
  const kept = [];
  for (let i = 0; i < count && i < array.length; i++) {
    const item = array[i];
    if (call(item) !== false) {
      kept.push(item);
    }
  }
  return kept;
}

/**
 * @param {Value} array
 * @param {Value} combine
 * @param {Value} total
 */
function $reduce(array, combine, total) {
  const count = $expect("reduce", "array", array).length;
  const call = $callee($expect("reduce", "function", combine), 2);
  for (let i = 0; i < count && i < array.length; i++) {
    total = call(total, array[i]);
  }
  return total;
}
