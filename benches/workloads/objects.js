(() => {
  "use strict";
  const rounds = 1;
  const account = (balance) => [
    () => balance,
    (amount) => (balance += amount),
    (other, amount) => {
      balance -= amount;
      return other[1](amount);
    },
  ];
  let total = 0;
  for (let i = 0; i < rounds * 8000; i++) {
    const a = account(i);
    const b = account(0);
    for (let j = 0; j < 20; j++) {
      a[1](j);
      a[2](b, 3);
    }
    total += a[0]() - b[0]();
  }
  console.log(total);
})();
