// A program for the loader and the plugins. It prints `1 2` if its files share one counter.

export const counter = (step) => `do(define(count, 0),\n   define(next, fun(set(count, +(count, ${step})))))`;

export const program = (folder) => ({
  [`${folder}/counter.egg`]: counter(1),
  [`${folder}/a.egg`]: 'do(import("./counter.egg", next), define(first, next()))',
  [`${folder}/b.egg`]: 'do(import("./counter.egg", next), define(second, next()),\n   define(fail, fun(x, x(1))))',
  [`${folder}/app.js`]: `import { first } from "./a.egg";
    import { second, fail } from "./b.egg";
    console.log(first, second);
    if (globalThis.process.argv[2]) fail(1);`,
});
