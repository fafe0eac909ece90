// The first screen offers a table, the specs of the folder and the examples.

import { filesOfKind, readFolder, setup } from "./common/api.js";
import { askForCells, fileOfCells } from "./common/dialogs.js";
import { button, byId, element } from "./common/dom.js";
import { chooseFile } from "./common/files.js";
import { currentScreen, onDrop } from "./common/screens.js";
import { openEmpty, openExample, openFile, openSpec } from "./editor/storage.js";

export function startStart() {
  const openIfGiven = (file) => file && openFile([file]);
  byId("choose-file").onclick = () => chooseFile([...setup.suffixes.table, ...setup.suffixes.spec]).then(openIfGiven);
  byId("paste-cells").onclick = () => askForCells().then(openIfGiven);
  byId("empty-spec").onclick = openEmpty;
  byId("examples").append(...setup.examples.map((each) => item(each.title, each.description, openExample, each.name)));
  byId("start").addEventListener("show", listSpecs);
  onDrop("start", openFile);
  document.addEventListener("paste", takePaste);
}

async function listSpecs() {
  await readFolder();
  const specs = filesOfKind("spec").map((each) => item(each.name, each.title, openSpec, each.name));
  const none = element("li", { class: "aside" }, "There is no spec here yet. Those that you save will be listed here.");
  byId("specs").replaceChildren(...(specs.length ? specs : [none]));
}

function item(title, description, open, name) {
  const label = [element("strong", {}, title), " ", element("span", { class: "aside" }, description)];
  return element(
    "li",
    {},
    button(label, () => open(name)),
  );
}

// Excel puts a picture of the cells on the clipboard too, so the text comes first.
function takePaste({ clipboardData }) {
  if (currentScreen() !== "start" || document.querySelector("dialog")) {
    return;
  }
  const text = clipboardData.getData("text/plain");
  if (text.trim()) {
    openFile([fileOfCells(text)]);
  } else if (clipboardData.files.length) {
    openFile([...clipboardData.files]);
  }
}
