// Moves the lab's details between a spec and a lab file, so that they are entered once.

import { filesOfKind, get, post, readFolder, Refusal } from "../common/api.js";
import { showNotice } from "../common/notices.js";
import { inFolder, pathFrom, valueAt } from "../form/values.js";
import { underAName } from "./storage.js";

export const LAB = ["report", "lab"];

const USUAL_NAME = "lab.yaml";
const FILE_KEYS = ["logo", "word_template"];
const ALSO_OF_A_REPORT = ["signatures", "style", "word_template"];

// A new device starts with lab.yaml, or else with the only lab file at the top of the folder.
export function useUsualLab(draft) {
  const usual = usualLab();
  if (usual && !valueAt(draft, LAB)) {
    draft.edit([{ path: LAB, value: pathFrom(draft, usual) }]);
  }
}

function usualLab() {
  const names = filesOfKind("lab")
    .map(({ name }) => name)
    .filter((name) => !name.includes("/"));
  return names.length === 1 ? names[0] : names.find((name) => name === USUAL_NAME);
}

// Puts the file's details in the form. They go back to it when they are saved under its name.
export async function openLab(draft) {
  const name = inFolder(draft, valueAt(draft, LAB));
  const { text, version } = await get("spec", { name });
  const { values } = await post("preview", { name, text });
  if (!values) {
    throw new Refusal(`${name} cannot be read as a lab file. Correct it in a text editor.`);
  }
  const opened = Object.assign(draft.kept("lab file", {}), { name, text, version });
  draft.edit([{ path: LAB, value: withPathsFrom(draft, opened, values) }]);
}

export async function saveLab(draft) {
  await draft.written();
  const moved = ALSO_OF_A_REPORT.filter((key) => valueAt(draft, ["report", key]) && !valueAt(draft, [...LAB, key]));
  const details = {
    ...valueAt(draft, LAB),
    ...Object.fromEntries(moved.map((key) => [key, draft.values.report[key]])),
  };
  if (!Object.keys(details).length) {
    throw new Refusal("Enter the lab's details first.");
  }
  if (draft.preview.messages.some(({ level, key }) => level !== "warning" && key?.startsWith("report.lab"))) {
    throw new Refusal("Correct the errors in the lab's details first.");
  }
  const opened = draft.kept("lab file", {});
  const subfolder = opened.name?.slice(0, opened.name.lastIndexOf("/") + 1) ?? "";
  await underAName("Save the lab file", opened.name?.slice(subfolder.length) ?? USUAL_NAME, async (typed) => {
    const name = subfolder + typed;
    await write(draft, name === opened.name ? opened : { name, text: "" }, details);
    draft.edit([{ path: LAB, value: pathFrom(draft, name) }, ...moved.map((key) => ({ path: ["report", key] }))]);
    showNotice(
      `${name} was saved. ${usualLab() === name ? "Each new device starts with it." : "It is now in the list of lab files."}`,
    );
  });
}

async function write(draft, file, details) {
  const edits = [{ path: [], value: withPathsFrom(file, draft, details) }];
  const { text } = await post("preview", { name: file.name, text: file.text, edits });
  const dropped = FILE_KEYS.map((key) => details[key]).filter((name) => Object.hasOwn(draft.files, name));
  const files = Object.fromEntries(dropped.map((name) => [pathFrom(file, inFolder(draft, name)), draft.files[name]]));
  const { version } = await post("save", { ...file, text, files });
  Object.assign(draft.kept("lab file", {}), { name: file.name, text, version });
  dropped.forEach((name) => delete draft.files[name]);
  await readFolder();
}

// A path is relative to the file that names it.
function withPathsFrom(owner, earlierOwner, details) {
  const paths = FILE_KEYS.filter((key) => typeof details[key] === "string");
  return {
    ...details,
    ...Object.fromEntries(paths.map((key) => [key, pathFrom(owner, inFolder(earlierOwner, details[key]))])),
  };
}
