(() => {
  "use strict";
  const rounds = 1;
  const operations = [(a, b) => a + b, (a, b) => b - a, (a) => 0 - a, (a) => a / 2];
  let total = 0;
  let code = 0;
  for (let i = 0; i < rounds * 600000; i++) {
    const operation = operations[code];
    total = code < 2 ? operation(total, i) : operation(total);
    code = code < 3 ? code + 1 : 0;
  }
  console.log(total);
})();
