// `sort`. With a comparison it is a merge sort of our own, so that `compare` gets the same calls on every
// engine: src/values/sorting.rs makes them too, and explains the method.

/** @type {Callable} */
const $checkedSort = (array, compare) =>
  compare === undefined ? $sortByValue(array) : $sort(array, $callback("sort", array, compare, 2));

/**
 * @param {Value} array
 * @param {Callable} compare
 */
function $sort(array, compare) {
  const items = [...$expect("sort", "array", array)];
  /** @type {Value[]} */
  const spare = [];
  const starts = [];
  for (let end = 0; end < items.length; ) {
    let start = end;
    end = $takeRun(items, start, compare);
    while (start > 0 && (end === items.length || start - starts[starts.length - 1] < 2 * (end - start))) {
      const middle = start;
      start = starts[starts.length - 1];
      starts.pop();
      $merge(items, start, middle, end, spare, compare);
    }
    starts.push(start);
  }
  return items;
}

/** @type {(items: Value[], start: number, compare: Callable) => number} */
function $takeRun(items, start, compare) {
  let end = start + 1;
  const falls = end < items.length && $goesFirst(compare(items[end++], items[start]));
  while (end < items.length && $goesFirst(compare(items[end], items[end - 1])) === falls) {
    end++;
  }
  for (let low = start, high = end - 1; falls && low < high; low++, high--) {
    const item = items[low];
    items[low] = items[high];
    items[high] = item;
  }
  for (; end < items.length && end < start + 8; end++) {
    const item = items[end];
    let place = end;
    for (; place > start && $goesFirst(compare(item, items[place - 1])); place--) {
      items[place] = items[place - 1];
    }
    items[place] = item;
  }
  return end;
}

/** @type {(items: Value[], start: number, middle: number, end: number, spare: Value[], compare: Callable) => void} */
function $merge(items, start, middle, end, spare, compare) {
  let next = middle;
  for (let step = 4; next > start && $goesFirst(compare(items[middle], items[next - 1])); step *= 4) {
    next = Math.max(start, next - step);
  }
  const count = middle - next;
  for (let i = 0; i < count; i++) {
    spare[i] = items[next + i];
  }
  let left = 0;
  for (let right = middle, leftWins = 0, rightWins = 0; left < count && right < end; ) {
    const lastLeft = Math.min(left + (leftWins >> 2), count - 1);
    const lastRight = Math.min(right + (rightWins >> 2), end - 1);
    if ($goesFirst(compare(items[lastRight], spare[lastLeft]))) {
      for (leftWins = 0; lastLeft === left && right <= lastRight; rightWins++) {
        items[next++] = items[right++];
      }
    } else {
      for (rightWins = 0; lastRight === right && left <= lastLeft; leftWins++) {
        items[next++] = spare[left++];
      }
    }
  }
  while (left < count) {
    items[next++] = spare[left++];
  }
}

/** @type {(order: Value) => boolean} */
const $goesFirst = (order) =>
  typeof order === "number" ? order < 0 : typeof order === "boolean" ? order : $refuse("sort", "number", order);

/** @param {Value} array */
function $sortByValue(array) {
  const items = [...$expect("sort", "array", array)];
  const type = typeof items[0] === "string" ? "string" : "number";
  for (let i = 0; i < items.length; i++) {
    $expect("sort", type, items[i]);
  }
  // `NaN` goes last.
  return items.sort(type === "string" ? undefined : (a, b) => a - b || +(a !== a) - +(b !== b));
}
