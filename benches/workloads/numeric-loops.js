(() => {
  "use strict";
  const rounds = 1;
  function escapeTime(real, imaginary) {
    let x = 0;
    let y = 0;
    let steps = 0;
    while (steps < 100 && x * x + y * y < 4) {
      const nextX = x * x - y * y + real;
      y = 2 * x * y + imaginary;
      x = nextX;
      steps++;
    }
    return steps;
  }
  let total = 0;
  const height = rounds * 120;
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < 200; column++) {
      total += escapeTime(column / 70 - 2, (row * 2) / height - 1);
    }
  }
  console.log(total);
})();
