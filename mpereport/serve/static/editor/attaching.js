// Gives each dropped file its place in the spec: as tables, as band combinations, as the logo or as the Word template.

import { Refusal } from "../common/api.js";
import { ask, isPasted } from "../common/dialogs.js";
import { kindOf } from "../common/files.js";
import { showNotice, withProgress } from "../common/notices.js";
import { listOf, valueAt } from "../form/values.js";
import { addFile, listFile, replaceFile, tablesOf } from "./table_list.js";

const ADD = "Add it";

// The user may have said that a file `isTable`, and which file of tables is `replaced` by it.
export async function attachFiles(draft, files, said) {
  const notes = await withProgress(`Reading ${files[0].name}…`, () => useFiles(draft, files, said));
  notes.forEach(showNotice);
}

// Gives notes for the user.
export async function useFiles(draft, files, { isTable = false, replaced = null } = {}) {
  if (files.filter((file) => kindOf(file) === "logo").length > 1) {
    throw new Refusal("A report has one logo. Drop only one picture.");
  }
  const notes = [];
  const earlier = tablesOf(draft);
  for (const file of files) {
    const { name, has } = await draft.attach(file);
    if (kindOf(file) === "logo") {
      useLogo(draft, name);
    } else if (has === "form") {
      draft.edit([{ path: [...(hasLabFile(draft) ? ["report"] : ["report", "lab"]), "word_template"], value: name }]);
      notes.push(`${name} is used as the Word template.`);
    } else if (has === "combinations" && !isTable && !(await hasValues(draft, name))) {
      draft.listed.delete(name);
      notes.push(useCombinations(draft, name));
    } else {
      notes.push(...(await useTables(draft, name, earlier, replaced)));
      if (has === "combinations") {
        notes.push(`${name} also names band combinations. To use them, add it under "Cellular band combinations" too.`);
      }
    }
  }
  await draft.settled();
  return notes;
}

// These files came with a spec that refers to them already.
export async function attachNamedFiles(draft, files) {
  const notes = [];
  for (const file of files) {
    const { name } = await draft.attach(file);
    if (name !== file.name) {
      notes.push(`The file that you dropped as ${file.name} is called ${name} here. Write that name in the spec.`);
    }
  }
  draft.refresh();
  return notes;
}

// Gives a note for the user.
export function useCombinations(draft, name) {
  draft.edit([{ path: ["combinations"], value: [...new Set([...listOf(valueAt(draft, ["combinations"])), name])] }]);
  return `${name} is used for the cellular band combinations.`;
}

async function hasValues(draft, name) {
  return (await listFile(draft, name)).some((sheet) => sheet.has_powers || sheet.has_gains);
}

async function useTables(draft, name, earlier, replaced) {
  const sheets = await listFile(draft, name);
  if (tablesOf(draft).some(({ file }) => file === name)) {
    return [`${name} is in the list already, and was read again.`];
  }
  if (replaced) {
    return replaceFile(draft, replaced, name);
  }
  const like = earlier.find((table) => mayBeCopyOf(table, name, sheets))?.file;
  const question = `Is ${name} a corrected copy of ${like}? If it replaces that file, your choices are kept.`;
  const answer = like ? await ask("Replace or add?", question, [`Replace ${like}`, ADD]) : ADD;
  if (!answer) {
    draft.listed.delete(name);
    draft.refresh();
    return [];
  }
  return answer === ADD ? addFile(draft, name) : replaceFile(draft, like, name);
}

// A copy has the name of the file with an addition, or the name of one of its sheets. Pasted cells have no name.
function mayBeCopyOf(table, name, sheets) {
  const stem = (file) => file.replace(/^.*\/|(-\d+)?\.\w+$/g, "").toLowerCase();
  const hasSheet = sheets.some((sheet) => sheet.title === sheet.name && table.sheets.includes(sheet.name));
  const isOfGains = sheets.some((sheet) => sheet.has_gains) && !sheets.some((sheet) => sheet.has_powers);
  return !isPasted(name) && isOfGains === table.isOfGains && (stem(name).startsWith(stem(table.file)) || hasSheet);
}

function useLogo(draft, name) {
  if (hasLabFile(draft)) {
    throw new Refusal('The logo comes from the lab file. Under "Test lab", first choose "Change these details".');
  }
  draft.edit([{ path: ["report", "lab", "logo"], value: name }]);
}

function hasLabFile(draft) {
  return typeof valueAt(draft, ["report", "lab"]) === "string";
}
