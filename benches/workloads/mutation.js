(() => {
  "use strict";
  const rounds = 1;
  function scrambled(count, seed) {
    const items = [];
    while (items.length < count) {
      seed = (seed * 75 + 74) % 65537;
      items.push(seed);
    }
    return items;
  }
  function sort(items) {
    for (let i = 1; i < items.length; i++) {
      const item = items[i];
      let j = i;
      while (j > 0 && items[j - 1] > item) {
        items[j] = items[j - 1];
        j--;
      }
      items[j] = item;
    }
    return items;
  }
  let total = 0;
  for (let i = 0; i < rounds * 300; i++) {
    total += sort(scrambled(100, i)).pop();
  }
  console.log(total);
})();
