(() => {
  "use strict";
  const rounds = 1;
  function upTo(n) {
    let list = [];
    for (let i = n; i > 0; i--) {
      list = [i].concat(list);
    }
    return list;
  }
  const sum = (list) => (list.length === 0 ? 0 : list[0] + sum(list.slice(1)));
  let total = 0;
  for (let round = 0; round < rounds * 600; round++) {
    const list = upTo(50);
    total += sum(list);
    for (let i = 0; i < list.length; i++) {
      total += list[i] * i;
    }
  }
  console.log(total);
})();
