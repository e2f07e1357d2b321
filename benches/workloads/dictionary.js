(() => {
  "use strict";
  const rounds = 1;
  const words = Array.from({ length: 997 }, (_, n) => "word" + ((n * n) % 991));
  let total = 0;
  for (let round = 0; round < rounds * 20; round++) {
    const counts = {};
    for (let i = 0; i < 10000; i++) {
      const word = words[i % 997];
      counts[word] = Object.hasOwn(counts, word) ? counts[word] + 1 : 1;
    }
    for (const key of Object.keys(counts)) {
      total += key.length * counts[key];
    }
  }
  console.log(total);
})();
