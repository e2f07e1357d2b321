// JavaScript's values at their least like Egg's, for generated programs to import.
//
// Every getter, trap and conversion is logged, and runs the callbacks that were kept. So an access
// that the optimiser moves, drops or repeats changes the output.

module.exports = (log) => {
  const [callbacks, arrays] = [[], []];
  let [isBusy, count] = [false, 0];

  function poke(reason = "poke") {
    log(String(reason));
    if (!isBusy) {
      isBusy = true;
      try {
        callbacks.slice(0, 3).forEach((callback) => callback(count));
        arrays.forEach((array) => (count % 2 ? array.pop() : delete array[0]));
      } finally {
        isBusy = false;
      }
    }
    return ++count;
  }

  const trap = (name) => [name, (target, key, ...rest) => (poke(`${name} ${String(key)}`), Reflect[name](target, key, ...rest))];
  const spy = (target) => new Proxy(target, Object.fromEntries(["get", "set", "has", "deleteProperty"].map(trap)));

  class Hen {
    y = 2;
    get x() {
      return poke("x");
    }
    set x(value) {
      poke(`x = ${typeof value}`);
    }
    f(value) {
      return [this?.y, value];
    }
  }

  const functions = {
    poke: () => poke(),
    keep: (callback) => (callbacks.push(callback), callback),
    hold: (array) => (Array.isArray(array) && arrays.push(array), array),
    adopt: (object) => Object.setPrototypeOf(object, new Hen()),
    watch: (object) => Object.defineProperty(object, "x", { get: () => poke("x"), configurable: true }),
    convert: (object) => Object.assign(object, { valueOf: () => BigInt(poke("valueOf")) }),
    install: (object, key, value) => Object.assign(object, { [key]: value }),
    freeze: Object.freeze,
    same: (value) => value,
  };
  const makers = {
    big: () => 3n,
    nothing: () => null,
    symbol: () => Symbol.for("egg"),
    number: () => ({ valueOf: () => poke("valueOf") }),
    text: () => ({ toString: () => `t${poke("toString")}` }),
    holes: () => Object.assign(new Array(3), { 1: 5 }),
    spyList: () => spy([1, 2]),
    spyRecord: () => spy({ x: 1, true: 2, f: functions.same }),
    hen: () => new Hen(),
    bare: () => Object.assign(Object.create(null), { x: 4 }),
  };
  return {
    ...functions,
    make: makers,
    get loud() {
      return poke("loud");
    },
  };
};
