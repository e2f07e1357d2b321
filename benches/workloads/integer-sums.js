(() => {
  "use strict";
  const rounds = 1;
  let total = 0;
  for (let i = 0; i < rounds * 1000; i++) {
    for (let j = 0; j < 1000; j++) {
      total = (total + i * j) % 1000003;
    }
  }
  console.log(total);
})();
