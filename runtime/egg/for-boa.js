// Only for Boa, which is much slower to add an item than to replace one. These two do what `$map`
// and `$filter` do, but write their results over a copy of the array.

/**
 * @param {Value} array
 * @param {Callable} transform
 */
function $mapOverCopy(array, transform) {
  const results = $expect("map", "array", array).slice();
  const count = results.length;
  let i = 0;
  for (; i < count && i < array.length; i++) {
    results[i] = transform(array[i]);
  }
  return i < count ? results.slice(0, i) : results;
}

/**
 * @param {Value} array
 * @param {Callable} test
 */
function $filterOverCopy(array, test) {
  const kept = $expect("filter", "array", array).slice();
  const count = kept.length;
  let next = 0;
  for (let i = 0; i < count && i < array.length; i++) {
    const item = array[i];
    if (test(item) !== false) {
      kept[next++] = item;
    }
  }
  return next < count ? kept.slice(0, next) : kept;
}
