(() => {
  "use strict";
  const rounds = 1;
  function trampoline(result) {
    while (typeof result === "function") {
      result = result();
    }
    return result;
  }
  const names = ["a", "b", "c"];
  const next = (n) => states[names[n % 3]];
  const states = {
    a: (n, sum) => (n === 0 ? sum : () => next(n)(n - 1, sum + 1)),
    b: (n, sum) => (n === 0 ? sum : () => next(n)(n - 1, sum + 2)),
    c: (n, sum) => (n === 0 ? sum : () => next(n)(n - 1, sum + 3)),
  };
  console.log(trampoline(states.a(rounds * 250000, 0)));
})();
