(() => {
  "use strict";
  const rounds = 1;
  function trampoline(result) {
    while (typeof result === "function") {
      result = result();
    }
    return result;
  }
  const even = (n) => n === 0 || (() => odd(n - 1));
  const odd = (n) => n !== 0 && (() => even(n - 1));
  console.log(trampoline(even(rounds * 250000)));
})();
