// The playground's page. state.js has all that it knows, and each of the modules below draws a part of it.

import "./tabs.js";
import "./programs.js";
import "./console.js";
import { format } from "./source.js";
import "./pointing.js";
import { stepOnShow } from "./steps.js";
import { bringIntoView, byId, onClick } from "./dom.js";
import { followOtherTabs, markPlace, openFirst, openLink, openProgram, yieldName } from "./keeping.js";
import { run } from "./runner.js";
import { loadStart } from "./server.js";
import { linkTo } from "./sharing.js";
import { state, update } from "./state.js";
import { hasUnsaved } from "./storage.js";
import { request, stopWork } from "./tasks.js";

const showConsole = () => bringIntoView(byId("console", HTMLElement));

function runProgram() {
  run();
  showConsole();
}

function verify() {
  update({ notice: "", consoleTab: "comparison" });
  request("verify");
  showConsole();
}

async function share() {
  const { edition } = state;
  markPlace(linkTo(openProgram(), stepOnShow()));
  const wasCopied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  if (edition === state.edition) {
    update({ notice: wasCopied ? "Link copied." : "The link is in the address bar." });
  }
}

Object.entries({ run: runProgram, stop: stopWork, verify, share }).forEach(([id, action]) => onClick(id, action));
addEventListener("keydown", (event) => {
  if (state.programs) {
    return;
  }
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    runProgram();
  } else if (event.code === "KeyF" && event.shiftKey && event.altKey) {
    event.preventDefault();
    format();
  } else if (event.key === "Escape") {
    stopWork();
  }
});

addEventListener("hashchange", () => openLink());
// A page that comes back from the browser's history has missed its events.
["storage", "pageshow"].forEach((type) => addEventListener(type, followOtherTabs));
addEventListener("storage", yieldName);
addEventListener("beforeunload", (event) => hasUnsaved() && event.preventDefault());

// If this fails, the user's programs still open, and the first question tries again.
await loadStart().catch(() => {});
openFirst();
