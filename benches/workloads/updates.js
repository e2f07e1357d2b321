(() => {
  "use strict";
  const rounds = 1;
  let total = 0;
  function counter(limit) {
    let count = 0;
    return () => {
      count++;
      if (count > limit) {
        count = 0;
      }
      total += count;
    };
  }
  const fast = counter(7);
  const slow = counter(100);
  for (let i = 0; i < rounds * 300000; i++) {
    fast();
    slow();
  }
  console.log(total);
})();
