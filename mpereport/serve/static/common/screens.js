// Shows one screen at a time, and names it in the address, so that a reload comes back to it.

import { byId } from "./dom.js";
import { clearNotices } from "./notices.js";

const tabs = [...document.querySelectorAll("nav [data-screen]")];
const addresses = { start: "", editor: "", compare: "compare" };
let current = "start";

export function startScreens() {
  for (const tab of tabs) {
    tab.onclick = () => showScreen(tab.dataset.screen);
  }
  addEventListener("keydown", (event) => event.key === "Escape" && clearNotices());
}

export function currentScreen() {
  return current;
}

// The screen gets the event "show".
export function showScreen(name) {
  current = name;
  for (const tab of tabs) {
    const isCurrent = tab.dataset.screen === name;
    byId(tab.dataset.screen).hidden = !isCurrent;
    tab.hidden &&= !isCurrent;
    tab.ariaCurrent = isCurrent ? "page" : null;
  }
  clearNotices();
  setAddress(name, addresses[name]);
  byId(name).querySelector("h1").focus();
  byId(name).dispatchEvent(new Event("show"));
}

export function setAddress(screen, fragment) {
  addresses[screen] = fragment;
  if (screen === current) {
    history.replaceState(null, "", location.search + (fragment && `#${fragment}`));
  }
}

// Hands dropped files to the screen that is shown. Without this, the browser would leave the page to open them.

const takers = new Map();

export function onDrop(screen, takeFiles) {
  takers.set(screen, takeFiles);
}

export function watchDrops(root) {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  root.addEventListener("dragover", (event) => {
    if (hasFiles(event)) {
      event.preventDefault();
      document.body.classList.add("dragging");
    }
  });
  root.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
  root.addEventListener("drop", (event) => {
    document.body.classList.remove("dragging");
    if (hasFiles(event)) {
      event.preventDefault();
      clearNotices();
      takers.get(current)([...event.dataTransfer.files], event.target);
    }
  });
}
