(() => {
  "use strict";
  const rounds = 1;
  const next = [3, 7, 0, 5, 1, 6, 4, 2];
  const weights = [
    [1, 2, 3, 4], [2, 4, 1, 3], [5, 1, 1, 2], [3, 3, 2, 1],
    [4, 2, 5, 1], [1, 1, 2, 6], [2, 5, 3, 3], [6, 1, 4, 2],
  ];
  let total = 0;
  let at = 0;
  for (let i = 0; i < rounds * 200000; i++) {
    const row = weights[at];
    for (let column = 0; column < row.length; column++) {
      total += row[column];
    }
    at = next[at];
  }
  console.log(total);
})();
