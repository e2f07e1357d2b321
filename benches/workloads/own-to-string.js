(() => {
  "use strict";
  const rounds = 1;
  const point = (x, y) => ({ x, y, toString: () => x + "," + y });
  let p = point(0, 0);
  let letters = 0;
  for (let i = 0; i < rounds * 200000; i++) {
    p = point(p.y, (p.x + i) % 1000);
    if (i % 8 === 0) {
      letters += p.toString().length;
    }
  }
  console.log(letters);
})();
