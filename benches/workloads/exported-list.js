(() => {
  "use strict";
  const rounds = 1;
  function total(node) {
    let sum = 0;
    for (; node !== false; node = node.next) {
      sum += node.value;
    }
    return sum;
  }
  let list = false;
  for (let i = 0; i < 1000; i++) {
    list = { value: i, next: list };
  }
  let all = 0;
  for (let pass = 0; pass < rounds * 600; pass++) {
    all = (all + total(list)) % 1000003;
  }
  console.log(all);
})();
