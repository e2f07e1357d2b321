(() => {
  "use strict";
  const rounds = 1;
  const fib = (n) => (n < 2 ? n : fib(n - 1) + fib(n - 2));
  const takeuchi = (x, y, z) =>
    y < x ? takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y)) : z;
  let total = 0;
  for (let round = 0; round < rounds; round++) {
    total += fib(28) + takeuchi(21, 14, 7);
  }
  console.log(total);
})();
