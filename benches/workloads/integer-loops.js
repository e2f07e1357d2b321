(() => {
  "use strict";
  const rounds = 1;
  function isPrime(n) {
    for (let divisor = 2; divisor * divisor <= n; divisor++) {
      if (n % divisor === 0) {
        return false;
      }
    }
    return true;
  }
  let total = 0;
  for (let n = 2; n < rounds * 25000; n++) {
    if (isPrime(n)) {
      total += Math.floor(n / 3);
    }
  }
  console.log(total);
})();
