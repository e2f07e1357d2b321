(() => {
  "use strict";
  const rounds = 1;
  const adder = (n) => (x) => x + n;
  const compose = (f, g) => (x) => f(g(x));
  function fold(count, combine, total) {
    for (let i = 0; i < count; i++) {
      total = combine(total, i);
    }
    return total;
  }
  function step(total, i) {
    const shift = compose(adder(i), adder(1 - i));
    return fold(20, (sum) => shift(sum), total);
  }
  console.log(fold(rounds * 12000, step, 0));
})();
