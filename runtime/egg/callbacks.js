// The added functions that call a function for the items of an array.
//
// They are loops, because the embedded engine nests its own stack to call back from a method. Each
// `$checked...` is for a callback that may be no function, or take another number of arguments.

/** @type {(caller: string, array: Value, callback: Value, count: number) => Callable} */
const $callback = (caller, array, callback, count) =>
  $expect(caller, "array", array) && $callee($expect(caller, "function", callback), count);

/** @type {Callable} */
const $checkedMap = (array, transform) => $map(array, $callback("map", array, transform, 1));
/** @type {Callable} */
const $checkedFilter = (array, test) => $filter(array, $callback("filter", array, test, 1));
/** @type {Callable} */
const $checkedReduce = (array, combine, total) => $reduce(array, $callback("reduce", array, combine, 2), total);
/** @type {Callable} */
const $checkedForEach = (array, action) => $forEach(array, $callback("forEach", array, action, 1));

/**
 * @param {Value} array
 * @param {Callable} transform
 */
function $map(array, transform) {
  const count = $expect("map", "array", array).length;
  const results = new Array(count);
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
function $filter(array, test) {
  const count = $expect("filter", "array", array).length;
  const kept = [];
  for (let i = 0; i < count && i < array.length; i++) {
    const item = array[i];
    if (test(item) !== false) {
      kept.push(item);
    }
  }
  return kept;
}

/**
 * @param {Value} array
 * @param {Callable} combine
 * @param {Value} total
 */
function $reduce(array, combine, total) {
  const count = $expect("reduce", "array", array).length;
  for (let i = 0; i < count && i < array.length; i++) {
    total = combine(total, array[i]);
  }
  return total;
}

/**
 * @param {Value} array
 * @param {Callable} action
 */
function $forEach(array, action) {
  const count = $expect("forEach", "array", array).length;
  for (let i = 0; i < count && i < array.length; i++) {
    action(array[i]);
  }
  return false;
}
