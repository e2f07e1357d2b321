// Does in the page what firefox.js asks.

import { run } from "./eggc/browser.js";

async function eventually(find) {
  while (!find()) {
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  return find();
}

async function open(src) {
  const frame = Object.assign(document.createElement("iframe"), { src, width: 1200, height: 800 });
  document.body.replaceChildren(frame);
  await new Promise((resolve) => (frame.onload = resolve));
  return frame.contentDocument;
}

async function textOf(src) {
  const { body } = await open(src);
  return eventually(() => body.innerText.trim());
}

async function play(button, source) {
  const page = await open(`index.html#${new URLSearchParams({ source })}`);
  const text = (id) => page.getElementById(id).textContent;
  await eventually(() => text("javascript").includes("use strict"));
  page.getElementById(button).click();
  await eventually(() => (button === "run" ? /^(Finished|Failed)/.test(text("status")) : page.querySelector("#comparison pre")));
  return text(button === "run" ? "output" : "comparison");
}

async function lastStep(source) {
  const page = await open(`index.html#${new URLSearchParams({ source, step: 10_000 })}`);
  await eventually(() => page.getElementById("step-count").textContent);
  return page.getElementById("step-sentence").textContent;
}

for (let result = {}; ; ) {
  const [name, ...args] = await (await fetch("result", { method: "POST", body: JSON.stringify(result) })).json();
  result = await { run, textOf, play, lastStep }[name](...args).then((value) => ({ value }), ({ message }) => ({ failure: message }));
}
