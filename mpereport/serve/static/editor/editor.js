// Ties the toolbar, the form, the YAML view and the preview to the draft that is open.

import { post, Refusal } from "../common/api.js";
import { fileOfCells } from "../common/dialogs.js";
import { byId, element, option, patchChildren, whileBusy } from "../common/dom.js";
import { download, kindOf } from "../common/files.js";
import { withProgress } from "../common/notices.js";
import { currentScreen, onDrop, setAddress, showScreen } from "../common/screens.js";
import { showForm } from "../form/form.js";
import { focusMessage } from "../form/messages.js";
import { attachFiles } from "./attaching.js";
import { clearPreview, showPreview } from "./preview.js";
import { openFile, save, saveAs } from "./storage.js";
import { focusLine, showYaml, startYaml } from "./yaml_view.js";

const FORMATS = ["html", "docx", "pdf"];

let draft = null;

export function currentDraft() {
  return draft;
}

export async function edit(opened) {
  draft?.removeEventListener("change", update);
  draft = opened;
  draft.addEventListener("change", update);
  byId("form").replaceChildren();
  clearPreview();
  showScreen("editor");
  await showView(draft.preview.values ? "form" : "yaml");
}

export function startEditor() {
  byId("show-form").onclick = () => showView("form");
  byId("show-yaml").onclick = () => showView("yaml");
  byId("undo").onclick = () => draft.step("undo");
  byId("redo").onclick = () => draft.step("redo");
  byId("save").onclick = whileBusy(() => save(draft));
  byId("save-as").onclick = whileBusy(() => saveAs(draft));
  for (const format of FORMATS) {
    byId(`download-${format}`).onclick = whileBusy(() =>
      withProgress("Writing the report…", () => downloadReport(format)),
    );
  }
  byId("authority").oninput = ({ target }) => {
    draft.authority = target.value;
    draft.refresh();
  };
  byId("narrow-preview").onclick = ({ target }) => {
    target.ariaPressed = byId("editor").classList.toggle("wide-form");
  };
  byId("editor").addEventListener("focusin", ({ target }) => {
    byId("help").textContent = target.getAttribute("aria-description");
  });
  startYaml((text) => draft.setText(text, "yaml"));
  onDrop("editor", (files) => (files.map(kindOf).includes("spec") ? openFile(files) : attachFiles(draft, files)));
  document.addEventListener("paste", addPastedCells);
  addEventListener("keydown", saveOnShortcut);
  addEventListener("keydown", undoOnShortcut);
  byId("form").addEventListener("beforeinput", undoFromMenu);
  addEventListener("focus", () => currentScreen() === "editor" && draft.refresh()); // Excel may have saved the table
  addEventListener("beforeunload", (event) => draft?.isChanged && event.preventDefault());
}

function update() {
  byId("editor").ariaBusy = draft.isBusy;
  byId("spec-name").textContent = draft.name;
  byId("save-state").textContent = draft.version && !draft.isChanged ? "Saved" : "Not saved";
  byId("undo").ariaDisabled = !draft.history.canUndo;
  byId("redo").ariaDisabled = !draft.history.canRedo;
  FORMATS.forEach((format) => (byId(`download-${format}`).disabled = !draft.preview.html));
  showAuthorities();
  document.title = `${draft.name} – mpereport`;
  setAddress("editor", draft.version ? String(new URLSearchParams({ spec: draft.name })) : "");
  showPreview(draft, goToMessage);
  if (byId("form").hidden) {
    showYaml(draft);
  } else if (!draft.isBusy || !draft.isTyping) {
    showForm(draft); // not after each key, which would slow the typing in a long form
  }
}

function showAuthorities() {
  const { authorities } = draft;
  const options = [option("", "All authorities"), authorities.map((name) => option(name, `${name} only`))];
  patchChildren(byId("authority"), element("select", {}, options));
  byId("authority").value = draft.authority;
  byId("authority").hidden = authorities.length < 2;
}

async function showView(view) {
  await draft.settled();
  for (const name of ["form", "yaml"]) {
    byId(name).hidden = name !== view;
    byId(`show-${name}`).ariaPressed = name === view;
  }
  update();
}

async function goToMessage(message, index) {
  if (byId("form").hidden && message.line) {
    focusLine(message.line);
    return;
  }
  await showView("form");
  if (!focusMessage(byId("form"), index) && message.line) {
    await showView("yaml");
    focusLine(message.line);
  }
}

async function downloadReport(format) {
  await draft.written();
  const shown = draft.preview.html;
  draft.refresh(); // someone else may have saved a table that the spec names
  await draft.settled();
  if (draft.preview.html !== shown) {
    throw new Refusal("A file that the spec names has changed. Read the new report, and then download it.");
  }
  download(await post("report", { ...draft.request, format }));
}

// In a field, pasted text belongs to that field.
function addPastedCells({ target, clipboardData }) {
  const text = clipboardData.getData("text/plain");
  const isInField = target.closest?.("input:not([type=checkbox]), textarea, dialog");
  if (currentScreen() === "editor" && !isInField && text.includes("\t")) {
    attachFiles(draft, [fileOfCells(text)]);
  }
}

// The browser's own undo remembers a place in the grid, where another row may stand by now.
function undoOnShortcut(event) {
  const key = (event.ctrlKey || event.metaKey) && !event.altKey && event.key?.toLowerCase();
  const isInForm = currentScreen() === "editor" && !byId("form").hidden && !document.querySelector("dialog");
  if (isInForm && (key === "z" || key === "y")) {
    event.preventDefault();
    draft.step(key === "y" || event.shiftKey ? "redo" : "undo");
  }
}

function undoFromMenu(event) {
  if (event.inputType.startsWith("history")) {
    event.preventDefault();
    draft.step(event.inputType === "historyUndo" ? "undo" : "redo");
  }
}

function saveOnShortcut(event) {
  if ((event.ctrlKey || event.metaKey) && event.key?.toLowerCase() === "s" && currentScreen() === "editor") {
    event.preventDefault();
    if (!document.querySelector("dialog")) {
      byId("save").click();
    }
  }
}
