(() => {
  "use strict";
  const rounds = 1;
  const build = (depth) => (depth === 0 ? [false, false] : [build(depth - 1), build(depth - 1)]);
  const size = (tree) => (tree[0] ? 1 + size(tree[0]) + size(tree[1]) : 1);
  let total = 0;
  for (let i = 0; i < rounds * 120; i++) {
    total += size(build(10));
  }
  console.log(total);
})();
