(() => {
  "use strict";
  const rounds = 1;
  function gcd(a, b) {
    while (a !== b) {
      if (a < b) {
        b -= a;
      } else {
        a -= b;
      }
    }
    return a;
  }
  function sum(count, other, total) {
    for (let n = count; n !== 0; n--) {
      total += gcd(n, other);
    }
    return total;
  }
  let total = 0;
  for (let i = 0; i < rounds * 100; i++) {
    total = sum(300, 210, total);
  }
  console.log(total);
})();
