// Opens a spec of the folder or starts a new one, and saves it. Nothing is written until then.

import { get, post, postFile, readFolder, Refusal, setup } from "../common/api.js";
import { ask } from "../common/dialogs.js";
import { element } from "../common/dom.js";
import { kindOf, sendFile } from "../common/files.js";
import { clearNotices, showNotice, withProgress } from "../common/notices.js";
import { attachNamedFiles, useFiles } from "./attaching.js";
import { Draft } from "./draft.js";
import { currentDraft, edit } from "./editor.js";
import { useUsualLab } from "./lab_file.js";

export async function openSpec(name) {
  await open(name, async () => ({ name, ...(await get("spec", { name })) }));
}

export async function openExample(example) {
  await open("the example", () => postFile("new", { example }, ""), useUsualLab);
}

export async function openEmpty() {
  await open("the form", () => postFile("new", { name: "device" }, "transmitters:\n  - {}\n"), useUsualLab);
}

// Takes a spec or a table, and any files that were dropped with it.
export async function openFile(files) {
  const spec = files.find((file) => kindOf(file) === "spec");
  const table = files.find((file) => kindOf(file) === "table");
  if (!spec && !table) {
    throw new Refusal(`${files[0].name} is not a table or a spec. To compare reports, choose Compare first.`);
  }
  const others = files.filter((file) => file !== spec);
  if (spec) {
    await open(
      spec.name,
      () => sendFile("new", spec),
      (draft) => attachNamedFiles(draft, others),
    );
    return;
  }
  const prepare = (draft) => {
    useUsualLab(draft);
    return useFiles(draft, others);
  };
  await open(table.name, () => postFile("new", { name: table.name }, ""), prepare);
}

// `prepare` may give notes for the user.
async function open(title, fetchStart, prepare = () => {}) {
  const [draft, notes] = await withProgress(`Opening ${title}…`, async () => {
    const [start] = await Promise.all([fetchStart(), readFolder()]);
    const opened = new Draft(start);
    opened.refresh();
    await opened.settled();
    const prepared = (await prepare(opened)) ?? [];
    await opened.settled();
    return [opened, [...start.notes, ...prepared]];
  });
  draft.history.forget();
  if (await mayDiscard(currentDraft())) {
    await edit(draft);
    notes.forEach(showNotice);
  }
}

async function mayDiscard(draft) {
  await draft?.settled();
  if (!draft?.isChanged) {
    return true;
  }
  const question = `Your changes to ${draft.name} are not saved. To keep them, choose Cancel, then Edit and Save.`;
  return Boolean(await ask("Discard your changes?", question, ["Discard the changes"]));
}

// Saves the draft, and asks what to do when its name is taken or its file has changed.

const KEEP_BOTH = "Save mine under another name";
const LOAD_THEIRS = "Open the file on the disk";

export async function save(draft) {
  if (!draft.version) {
    return saveAs(draft);
  }
  try {
    await write(draft, draft.name);
  } catch (error) {
    if (!error.isConflict) {
      throw error;
    }
    const answer = await ask("The file has changed", error.message, [KEEP_BOTH, LOAD_THEIRS]);
    if (answer === KEEP_BOTH) {
      await saveAs(draft);
    } else if (answer === LOAD_THEIRS) {
      await openSpec(draft.name);
    }
  }
}

// The spec stays in its subfolder, since the files that it names are found from there.
export async function saveAs(draft) {
  const subfolder = draft.name.slice(0, draft.name.lastIndexOf("/") + 1);
  await underAName("Save the spec", draft.name.slice(subfolder.length), (name) => write(draft, subfolder + name));
}

// Asks for a file's name until `writeAs` takes it, or the user gives up.
export async function underAName(title, suggestion, writeAs) {
  let name = suggestion;
  let refusal = null;
  while ((name = await askForName(title, name, refusal))) {
    try {
      return await writeAs(name);
    } catch (error) {
      refusal = error.message;
    }
  }
}

async function askForName(title, suggestion, refusal) {
  const input = element("input", {
    value: suggestion,
    required: true,
    pattern: "[^\\/\\\\]+",
    title: "A name without a folder",
    spellcheck: "false",
    onfocus: () => input.setSelectionRange(0, input.value.lastIndexOf(".")),
  });
  const content = [
    element("label", {}, "File name", input),
    refusal && element("p", { class: "message error", role: "alert" }, refusal),
  ];
  if (!(await ask(title, content, ["Save"]))) {
    return null;
  }
  const name = input.value.trim();
  return setup.suffixes.spec.some((suffix) => name.toLowerCase().endsWith(suffix)) ? name : `${name}.yaml`;
}

async function write(draft, name) {
  await draft.written();
  const sent = { ...draft.request, name, version: name === draft.name ? draft.version : null };
  const { version, files } = await post("save", sent);
  Object.assign(draft, { name, version, startText: sent.text });
  files.forEach((file) => delete draft.files[file]); // from now on they are read from the folder
  draft.refresh();
  clearNotices();
  if (files.length) {
    showNotice(`Also saved in the folder: ${files.join(", ")}`);
  }
}
