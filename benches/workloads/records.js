(() => {
  "use strict";
  const rounds = 1;
  const ball = (n) => ({ x: (n * 7) % 100, y: (n * 13) % 100, speed: { x: (n % 3) + 1, y: 2 } });
  const step = (b) => {
    b.x += b.speed.x;
    b.y = (b.y + b.speed.y) % 100;
    if (b.x < 0 || b.x > 100) {
      b.speed.x = 0 - b.speed.x;
    }
  };
  let total = 0;
  for (let round = 0; round < rounds * 20; round++) {
    const balls = Array.from({ length: 100 }, (_, n) => ball(n));
    for (let i = 0; i < 10000; i++) {
      step(balls[i % 100]);
    }
    total = balls.reduce((sum, b) => sum + (b.x + b.y), total);
  }
  console.log(total);
})();
