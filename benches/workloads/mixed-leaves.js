(() => {
  "use strict";
  const rounds = 1;
  const grow = (depth) => (depth === 0 ? 1 : { left: grow(depth - 1), right: grow(depth - 1) });
  const sum = (t) => (typeof t === "number" ? t : sum(t.left) + sum(t.right));
  const tree = grow(12);
  let all = 0;
  for (let i = 0; i < rounds * 60; i++) {
    all += sum(tree);
  }
  console.log(all);
})();
