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

/**
 * @param {Value} array
 * @param {Value} action
 */
function $forEach(array, action) {
  const count = $expect("forEach", "array", array).length;
  const call = $callee($expect("forEach", "function", action), 1);
  for (let i = 0; i < count && i < array.length; i++) {
    call(array[i]);
  }
  return false;
}

/**
 * A merge sort of our own, so that `compare` gets the same calls on every engine.
 * @param {Value} array
 * @param {Value} compare
 */
function $sort(array, compare) {
  let items = [...$expect("sort", "array", array)];
  if (compare === undefined) {
    return $sortByValue(items);
  }
  const call = $callee($expect("sort", "function", compare), 2);
  for (let width = 1; width < items.length; width *= 2) {
    const merged = [];
    for (let start = 0; start < items.length; start += 2 * width) {
      const middle = Math.min(start + width, items.length);
      const end = Math.min(middle + width, items.length);
      for (let left = start, right = middle, next = start; next < end; next++) {
        const order = left === middle || (right < end && call(items[right], items[left]));
        const takesRight = typeof order === "boolean" ? order : $expect("sort", "number", order) < 0;
        merged[next] = items[takesRight ? right++ : left++];
      }
    }
    items = merged;
  }
  return items;
}

/** @param {Value[]} items */
function $sortByValue(items) {
  const type = typeof items[0] === "string" ? "string" : "number";
  for (const item of items) {
    $expect("sort", type, item);
  }
  // `NaN` goes last.
  return type === "string" ? items.sort() : items.sort((a, b) => a - b || Number(a !== a) - Number(b !== b));
}
