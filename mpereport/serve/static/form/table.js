// Shows one table that the spec names: the values for its rows, how each column is read, and its cells.

import { post, setup } from "../common/api.js";
import { busyButton, button, element, option, tableOf } from "../common/dom.js";
import { sheetsOf, unmatchedHeadings } from "../editor/table_list.js";
import { grid } from "./grid.js";
import { fieldAt, keyOf, valueAt } from "./values.js";

const USUAL_VALUES = ["radio", "tune_up_tolerance", "antenna_gain"];

export function tableBlock(draft, table, open) {
  const sheets = sheetsOf(draft, table.file).filter(({ name }) => table.sheets.includes(name));
  const title = sheets.map((sheet) => sheet.title).join(", ") || table.named;
  const summary = element("summary", {}, `${table.isOfGains ? "Gains" : "Powers"} from ${title}`);
  const content = table.isOfGains ? table.cells.map(cells) : powers(draft, table, title);
  const messages = element("div", { "data-key": table.isOfGains ? "gains" : keyOf([...table.at, "table"]) });
  const place = element("div", { "data-key": table.isOfGains ? "table" : keyOf(table.at) }, messages, content);
  return element("details", { class: "table", "data-key": `table ${table.named}`, open }, summary, place);
}

function powers(draft, table, title) {
  const copy = busyButton("Copy the rows into the spec", () => copyRows(draft, table.at[1]), {
    class: "far",
    "aria-description": "You can then edit the rows here. The table is no longer read.",
  });
  return [
    table.columns.length > 0 && readings(draft, table),
    otherChoices(draft, table.at, unmatchedHeadings(draft, table.at, table.columns)),
    element(
      "p",
      { class: "aside" },
      "Values for its rows that lack them. Name a radio if no two rows transmit at the same time.",
    ),
    grid(draft, ["transmitters"], { usual: USUAL_VALUES, noun: title, indexes: [table.at[1]], buttons: copy }),
    table.cells.length > 0 && element("details", {}, element("summary", {}, "Its cells"), table.cells.map(cells)),
  ];
}

// Lists the encoding and the `headings` that are stated at `at`, so that every choice can be taken back.
export function otherChoices(draft, at, headings) {
  const line = (path, about) => {
    const forget = button("Forget this choice", () => draft.edit([{ path }]), { class: "link" });
    return element(
      "div",
      { class: "other-choice", "data-key": keyOf(path) },
      `${about} ${labelOf(String(valueAt(draft, path)))}. `,
      forget,
    );
  };
  return [
    headings.map((path) => line(path, `You chose to read "${path.at(-1).replaceAll("_", " ")}" as:`)),
    Boolean(valueAt(draft, [...at, "encoding"])) && line([...at, "encoding"], "You chose the encoding"),
  ];
}

async function copyRows(draft, item) {
  await draft.written();
  const sent = draft.request;
  const { text } = await post("rows", sent, { item });
  await draft.written();
  if (draft.text !== sent.text) {
    return copyRows(draft, item); // something was typed meanwhile
  }
  draft.listed.clear();
  draft.setText(text);
}

function readings(draft, table) {
  const headings = ["Column", "First values", "Read as"].map((text) => element("th", { scope: "col" }, text));
  const rows = table.columns.map((column) => {
    const owner = column.stated_at?.[0] === "columns" ? [] : table.at;
    const path = [...owner, "columns", column.stated_at?.at(-1) ?? column.name];
    return element(
      "tr",
      { class: column.is_used ? "reading" : "reading unused", "data-key": `column ${column.place}` },
      element("th", { scope: "row" }, column.name),
      element("td", { class: "samples" }, column.samples.join(" · ")),
      element("td", { class: "meaning", "data-key": keyOf(path) }, meaningChoice(draft, column, path)),
    );
  });
  return tableOf({ class: "readings" }, headings, rows);
}

function meaningChoice(draft, column, path) {
  const stated = () => splitMeaning(String(valueAt(draft, path) ?? ""));
  const [key, unit] = stated();
  // The arrow keys may pass a meaning that has no unit, so the unit is kept for the next one.
  const units = draft.kept("units of columns", new Map());
  const choose = ({ target }) => {
    if (takesUnit(stated()[0])) {
      units.set(column.place, stated()[1]);
    }
    const kept = takesUnit(target.value) ? (units.get(column.place) ?? "") : "";
    draft.set(path, `${target.value} ${kept}`.trim());
  };
  const meanings = new Set([...Object.keys(setup.meanings), "ignore", key].filter(Boolean));
  const list = element(
    "select",
    { "aria-label": `Read ${column.name} as`, value: key, oninput: choose },
    option("", key ? "As the heading says" : column.reading),
    [...meanings].map((each) => option(each, labelOf(each))),
  );
  const unitField = element("input", {
    "aria-label": `Unit of ${column.name}`,
    "aria-description": "Give the unit if neither the heading nor the cells have one.",
    placeholder: "unit",
    value: unit,
    oninput: ({ target }) => draft.set(path, `${stated()[0]} ${target.value}`),
  });
  return [list, (takesUnit(key) || Boolean(unit)) && unitField];
}

function splitMeaning(meaning) {
  const [key, ...unit] = meaning.split(" ");
  return [key, unit.join(" ")];
}

function takesUnit(meaning) {
  const field = fieldAt(["transmitters", meaning]);
  return !["", "ignore"].includes(meaning) && (!field || field.has_unit || field.kind === "rows");
}

// Puts a key's label in place of its name: "EIRP dBm" for "eirp dBm".
function labelOf(meaning) {
  const [key, unit] = splitMeaning(meaning);
  return Object.hasOwn(setup.meanings, key) ? `${setup.meanings[key]} ${unit}`.trim() : meaning;
}

function cells({ letters, rows, rows_left_out }) {
  const headings = [element("td"), letters.map((letter) => element("th", { scope: "col" }, letter))];
  const lines = rows.map(([number, texts]) =>
    element(
      "tr",
      { "data-key": `table row ${number}` },
      element("th", { class: "number", scope: "row" }, number),
      texts.map(([place, text]) => element("td", { "data-key": `cell ${place}` }, text)),
    ),
  );
  const attributes = { class: "scroller short", tabindex: 0, role: "region", "aria-label": "The cells of the table" };
  return [
    element("div", attributes, tableOf({ class: "cells" }, headings, lines)),
    rows_left_out > 0 && element("p", { class: "aside" }, `Rows that are read, but not shown here: ${rows_left_out}`),
  ];
}
