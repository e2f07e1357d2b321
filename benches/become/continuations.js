(() => {
  "use strict";
  const rounds = 1;
  function trampoline(result) {
    while (typeof result === "function") {
      result = result();
    }
    return result;
  }
  const fib = (n, k) => (n < 2 ? () => k(n) : () => fib(n - 1, (a) => () => fib(n - 2, (b) => () => k(a + b))));
  let total = 0;
  for (let i = 0; i < rounds; i++) {
    total += trampoline(fib(23, (x) => x));
  }
  console.log(total);
})();
