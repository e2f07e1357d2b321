(() => {
  "use strict";
  const rounds = 1;
  const not = (x) => !x;
  const both = (a, b) => a && b;
  const inc = (n) => n + 1;
  const square = (n) => n * n;
  const atMost = (a, b) => not(a > b);
  let inside = 0;
  for (let x = 1; atMost(x, rounds * 500); x = inc(x)) {
    for (let y = 1; atMost(y, 500); y = inc(y)) {
      if (both(atMost(square(y), x * 300), not(x === y))) {
        inside = inc(inside);
      }
    }
  }
  console.log(inside);
})();
