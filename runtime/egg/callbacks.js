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
/** @type {Callable} */
const $checkedSort = (array, compare) =>
  compare === undefined ? $sortByValue(array) : $sort(array, $callback("sort", array, compare, 2));

/**
 * @param {Value} array
 * @param {Callable} transform
 */
function $map(array, transform) {
  const count = $expect("map", "array", array).length;
  const results = [];
  for (let i = 0; i < count && i < array.length; i++) {
    results.push(transform(array[i]));
  }
  return results;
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

/**
 * A merge sort of our own, so that `compare` gets the same calls on every engine.
 * @param {Value} array
 * @param {Callable} compare
 */
function $sort(array, compare) {
  let items = [...$expect("sort", "array", array)];
  for (let width = 1; width < items.length; width *= 2) {
    const merged = [];
    for (let start = 0; start < items.length; start += 2 * width) {
      const middle = Math.min(start + width, items.length);
      const end = Math.min(middle + width, items.length);
      for (let left = start, right = middle, next = start; next < end; next++) {
        const order = left === middle || (right < end && compare(items[right], items[left]));
        const takesRight = typeof order === "boolean" ? order : $expect("sort", "number", order) < 0;
        merged[next] = items[takesRight ? right++ : left++];
      }
    }
    items = merged;
  }
  return items;
}

/** @param {Value} array */
function $sortByValue(array) {
  const items = [...$expect("sort", "array", array)];
  const type = typeof items[0] === "string" ? "string" : "number";
  items.forEach((item) => $expect("sort", type, item));
  // `NaN` goes last.
  return items.sort(type === "string" ? undefined : (a, b) => a - b || +(a !== a) - +(b !== b));
}
