(() => {
  "use strict";
  const rounds = 1;
  let sum = 0;
  for (let k = 1; k < rounds * 1000000; k++) {
    sum += 3 / k;
  }
  console.log(sum);
})();
