(() => {
  "use strict";
  const rounds = 1;
  function digits(n) {
    let count = 0;
    while (n > 0n) {
      n /= 10n;
      count++;
    }
    return count;
  }
  let total = 0;
  for (let round = 0; round < rounds * 30; round++) {
    total += digits(7n ** 1183n + BigInt(round));
  }
  console.log(total);
})();
