(() => {
  "use strict";
  const rounds = 1;
  function power(base, exponent, modulus) {
    const times = (a, b) => (a * b) % modulus;
    let result = 1;
    while (exponent > 0) {
      if (exponent % 2 === 1) {
        result = times(result, base);
      }
      base = times(base, base);
      exponent = Math.floor(exponent / 2);
    }
    return result;
  }
  let total = 0;
  for (let n = 1; n < rounds * 8000; n++) {
    total = (total + power(n % 1000, n, 1000003)) % 1000003;
  }
  console.log(total);
})();
