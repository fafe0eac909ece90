// Asks for the lab's details: from a lab file in the folder, or typed here.

import { filesOfKind, setup } from "../common/api.js";
import { askForText } from "../common/dialogs.js";
import { busyButton, button, element, option } from "../common/dom.js";
import { chooseFile } from "../common/files.js";
import { LAB, openLab, saveLab } from "../editor/lab_file.js";
import { labelled, labelledControl } from "./controls.js";
import { grid } from "./grid.js";
import { fieldAt, isMapping, keyOf, pathFrom, valueAt } from "./values.js";

export function labFields(draft) {
  const value = valueAt(draft, LAB);
  const file = typeof value === "string" ? value : "";
  const files = new Set([...filesOfKind("lab").map((each) => pathFrom(draft, each.name)), file].filter(Boolean));
  // The arrow keys change the choice at each step, so what was typed is kept for the way back.
  const typed = draft.kept("typed lab", {});
  const oninput = ({ target }) => {
    if (typeof valueAt(draft, LAB) !== "string") {
      typed.details = valueAt(draft, LAB);
    }
    draft.edit([{ path: LAB, value: target.value || typed.details }]);
  };
  const options = [option("", "None: type the details here"), [...files].map((name) => option(name))];
  const choice = labelled("Lab file", "report.lab", element("select", { value: file, oninput }, options), "double");
  if (file) {
    const change = busyButton("Change these details", () => openLab(draft));
    return element("div", { class: "fields" }, choice, element("p", { class: "beside-field" }, change));
  }
  const details = ["name", "footer", "address", "style"].map((key) => labelledControl(draft, [...LAB, key]));
  const logo = fileField(draft, [...LAB, "logo"], "Choose a logo…", setup.suffixes.logo);
  const save = busyButton("Save as the lab file…", () => saveLab(draft), {
    class: "far",
    "aria-description": "Each new device then starts with these details.",
  });
  return [
    element("div", { class: "fields" }, choice, details),
    element("div", { class: "fields" }, logo),
    wordTemplateFields(draft, LAB),
    grid(draft, [...LAB, "signatures"], {
      usual: ["role", "name"],
      noun: "signatory",
      add: "Add a signatory",
      buttons: save,
    }),
  ];
}

// Asks for the Word template of the lab or of one report, and for the texts of its placeholders.
export function wordTemplateFields(draft, owner) {
  const path = [...owner, "fields"];
  const stated = isMapping(valueAt(draft, path)) ? valueAt(draft, path) : {};
  const names = draft.kept(keyOf(path), new Set()); // a field stays while it is empty
  Object.keys(stated).forEach((name) => names.add(name));
  const fields = [...names].map((name) => {
    const oninput = ({ target }) => draft.set([...path, name], target.value);
    const input = element("textarea", { rows: 1, class: "short", value: String(stated[name] ?? ""), oninput });
    return labelled(`Field ${name}`, keyOf([...path, name]), input);
  });
  const add = async () => {
    const name = await askForText("Add a field", "Its name in the Word template, after “fields.”", "e.g. project");
    if (name) {
      names.add(name.toLowerCase().replace(/[\s-]+/g, "_"));
      draft.refresh();
    }
  };
  const template = fileField(draft, [...owner, "word_template"], "Choose the file…", setup.suffixes.form);
  const adding = button("Add a field…", add, { "aria-description": fieldAt(path).description });
  return element("div", { class: "fields" }, template, fields, element("p", { class: "beside-field" }, adding));
}

function fileField(draft, path, label, suffixes) {
  const choose = async () => {
    const file = await chooseFile(suffixes);
    if (file) {
      draft.edit([{ path, value: (await draft.attach(file)).name }]);
    }
  };
  return [labelledControl(draft, path), element("p", { class: "beside-field" }, button(label, choose))];
}
