// Asks which radios transmit at the same time, and which cellular bands one radio transmits at once.

import { setup } from "../common/api.js";
import { button, element, option } from "../common/dom.js";
import { chooseFile } from "../common/files.js";
import { useCombinations } from "../editor/attaching.js";
import { checkbox, checkedIn, labelled, labelledControl } from "./controls.js";
import { fieldAt, isSameName, itemsOf, listOf, valueAt } from "./values.js";

const PATH = ["simultaneous"];
const NOTE = ["simultaneous_note"];
const ANSWERS = { "": "Not stated", all: "All radios", none: "None: only one at a time", groups: "These groups" };

export function simultaneousFields(draft) {
  const answer = answerOf(draft);
  const radios = radiosOf(draft);
  const options = Object.entries({ ...ANSWERS, [answer]: ANSWERS[answer] ?? answer }).map(([key, label]) =>
    option(key, label),
  );
  options.find((each) => each.value === "groups").disabled = answer !== "groups" && radios.length < 2;
  const list = element("select", { value: answer, oninput: ({ target }) => choose(draft, target.value) }, options);
  const hasNote = answer === "none" || answer === "groups" || valueAt(draft, NOTE);
  return element(
    "div",
    { class: "fields" },
    labelled("Radios that transmit at the same time", "simultaneous", list, "double"),
    answer === "groups" && groupChoices(draft, radios),
    hasNote ? labelledControl(draft, NOTE, "Reason, in your own words") : null,
  );
}

export function combinationsField(draft) {
  const path = ["combinations"];
  const oninput = ({ target }) => {
    const items = target.value.split(/[\n\t;,]/).map((item) => item.trim());
    draft.set(path, items.filter(Boolean));
  };
  const input = element("textarea", {
    value: listOf(valueAt(draft, path)).join("\n"),
    placeholder: `e.g. ${fieldAt(path).example}`,
    "aria-description": `${fieldAt(path).description} Put each on its own line.`,
    spellcheck: "false",
    oninput,
  });
  const add = async () => {
    const file = await chooseFile(setup.suffixes.table);
    return file && useCombinations(draft, (await draft.attach(file)).name);
  };
  return [
    element("div", { class: "fields" }, labelled("Combinations", "combinations", input, "whole-line")),
    element("p", { class: "buttons" }, button("Add a file that lists them…", add)),
  ];
}

function answerOf(draft) {
  const value = valueAt(draft, PATH) ?? "";
  return typeof value === "string" ? value : "groups";
}

// A reason is true of one answer only. The arrow keys change the answer at each step, so each keeps what it had.
function choose(draft, answer) {
  const setAside = draft.kept("answers on simultaneous transmission", {});
  setAside[answerOf(draft)] = { value: valueAt(draft, PATH), note: valueAt(draft, NOTE) };
  const { value, note } = setAside[answer] ?? { value: answer === "groups" ? [radiosOf(draft)] : answer };
  draft.edit([
    { path: PATH, value },
    { path: NOTE, value: note },
  ]);
}

// While the spec has an error, the radios of its tables are those that were last known.
function radiosOf(draft) {
  if (draft.preview.radios) {
    return Object.keys(draft.radios);
  }
  const items = itemsOf(draft, "transmitters");
  const known = items.some((item) => item?.table) || valueAt(draft, ["defaults"]) ? Object.keys(draft.radios) : [];
  const isKnown = (name) => known.some((radio) => draft.radios[radio].includes(name));
  const typed = items.map((item) => item?.radio || (!isKnown(item?.name) && item?.name));
  return [...new Set([...known, ...typed.filter((name) => name && typeof name === "string")])];
}

// There is always one empty group at the end, to start another.
function groupChoices(draft, radios) {
  const items = listOf(valueAt(draft, PATH));
  const groups = items.every((item) => typeof item === "string") ? [items] : items.map(listOf);
  const has = (names, name) => names.some((each) => isSameName(each, name));
  const named = groups.flat().filter((member) => typeof member === "string");
  const members = [...new Set([...radios, ...named.filter((member) => !has(radios, member))])];
  const change = ({ target }) => {
    const checked = [...target.closest(".groups").querySelectorAll("fieldset")].map(checkedIn);
    draft.set(
      PATH,
      checked.filter((group) => group.length),
    );
  };
  const rows = [...groups, []].map((group, index) =>
    element(
      "fieldset",
      { class: "field", "data-key": `simultaneous[${index + 1}]` },
      element("legend", {}, group.length ? `Group ${index + 1}` : "Another group"),
      members.map((member) => checkbox(member, member, has(group, member), change, { "data-key": member })),
    ),
  );
  const alone = radios.filter((radio) => ![radio, ...(draft.radios[radio] ?? [])].some((name) => has(named, name)));
  const remark =
    alone.length > 0 &&
    element("p", { class: "message warning" }, `In no group, and so not added: ${alone.join(", ")}`);
  return element("div", { class: "groups whole-line" }, rows, remark);
}
