(() => {
  "use strict";
  const rounds = 1;
  const fib = (n) => (n < 2 ? n : fib(n - 1) + fib(n - 2));
  let total = 0;
  for (let round = 0; round < rounds; round++) {
    total += fib(28);
  }
  console.log(total);
})();
