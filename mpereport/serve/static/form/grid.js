// Edits a list of rows, such as the transmitters, in a grid.

import { Refusal } from "../common/api.js";
import { button, byId, element, option, tableOf } from "../common/dom.js";
import { control, valueOf } from "./controls.js";
import { rulesOfRow } from "./rules.js";
import { fieldAt, isMapping, keyOf, listOf, valueAt } from "./values.js";

const INNER_LISTS = {
  antennas: {
    title: "Antenna options",
    usual: ["name", "type", "gain", "cable_loss"],
    noun: "antenna",
    add: "Add an antenna",
  },
  measured_fields: { title: "Measured fields", usual: ["position", "e", "h"], noun: "position", add: "Add a position" },
};

// The grid has the `usual` columns, and any other that holds a value or was asked for. It shows the rows at `indexes`.
// `add` is the label of the button for a new row. A grid without it has one fixed row, which is called `noun`.
export function grid(draft, path, { usual, add, noun = "row", owner = "", indexes, buttons }) {
  indexes ??= [...listOf(valueAt(draft, path)).keys()];
  const nameOf = (index) => (add ? `${noun} ${index + 1}${owner}` : noun);
  const shown = shownColumns(draft, path, indexes, usual, noun);
  const columns = columnsOf(path).filter((column) => shown.has(column.key));
  const others = columnsOf(path).filter((column) => !shown.has(column.key));
  const headings = columns.map(({ key, label }) =>
    element("th", { scope: "col", class: key === "name" && "name", "data-key": `heading ${key}` }, label),
  );
  const table = tableOf(
    { class: "grid", onkeydown: moveBetweenRows, onpaste: (event) => pasteCells(event, draft, path, columns, indexes) },
    [add && element("th", { class: "number" }, "Row"), headings, add && element("td")],
    indexes.map((index) => row(draft, [...path, index], columns, nameOf(index), Boolean(add))),
  );
  const addColumn = (key) => {
    shown.add(key);
    draft.refresh({ isTyping: false });
    focusOn([...path, indexes[0], key]);
  };
  return [
    indexes.length > 0 && element("div", { class: "scroller", "data-key": `${keyOf(path)} grid` }, table),
    element(
      "p",
      { class: "buttons", "data-key": `${keyOf(path)}.buttons` },
      add && button(add, () => addRow(draft, path)),
      indexes.length > 0 && others.length > 0 && columnChoice(others, addColumn, add ? "" : ` to ${noun}`),
      buttons,
    ),
    indexes.map((index) => innerLists(draft, [...path, index], columns, nameOf(index))),
  ];
}

function addRow(draft, path) {
  const index = listOf(valueAt(draft, path)).length;
  draft.edit([{ action: "insert", path: [...path, index] }]);
  focusOn([...path, index]);
}

function row(draft, path, columns, name, canMove) {
  const [list, index] = [path.slice(0, -1), path.at(-1)];
  const cells = columns.map((column) => {
    const input = cellControl(draft, [...path, ...column.path], column, `${column.label}, ${name}`);
    // The hidden copy of the text gives the column its width.
    const text = (input.value || (input.matches("button") ? input.textContent : "")).slice(0, 40);
    const style = column.key === "name" ? "cell name" : "cell";
    return element("td", { class: style, "data-key": keyOf([...path, ...column.path]), "data-text": text }, input);
  });
  const copy = () => ({ action: "insert", path: [...list, index + 1], value: valueAt(draft, path) });
  const remove = () => ({ action: "remove", path });
  const action = (sign, label, editOf) =>
    button(sign, (event) => moveRows(event, draft, list, editOf()), {
      class: "icon",
      "aria-label": label,
      title: label,
    });
  return element(
    "tr",
    { class: canMove && valueAt(draft, path) ? "row" : "row empty", "data-key": keyOf(path) },
    canMove && element("th", { class: "number", scope: "row" }, index + 1),
    cells,
    canMove &&
      element("td", { class: "actions" }, action("+", `Copy ${name}`, copy), action("×", `Remove ${name}`, remove)),
  );
}

function cellControl(draft, path, column, label) {
  const value = valueAt(draft, path);
  if (column.key === "rules") {
    return rulesOfRow(draft, path, label);
  }
  if (column.hasButton && typeof value !== "string") {
    const count = listOf(value).length;
    const action = () => (count ? focusOn([...path, 0]) : addRow(draft, path));
    return button(count ? `${count} listed below` : "Add…", action, { "aria-label": label });
  }
  return control(draft, path, { isCell: true, "aria-label": label });
}

// A list inside a row, such as its antenna options, has a grid of its own under that of the rows.
function innerLists(draft, path, columns, name) {
  const isListed = (value) => isMapping(value) || (Array.isArray(value) && value.length > 0);
  const rowName = valueAt(draft, [...path, "name"]);
  return columns
    .filter(({ key }) => Object.hasOwn(INNER_LISTS, key) && isListed(valueAt(draft, [...path, key])))
    .map(({ key }) =>
      element(
        "div",
        { class: "inner-list", "data-key": keyOf([...path, key]) },
        element("h3", {}, `${INNER_LISTS[key].title} of ${name}`, typeof rowName === "string" && `: ${rowName}`),
        grid(draft, [...path, key], { ...INNER_LISTS[key], owner: ` of ${name}` }),
      ),
    );
}

function moveRows({ detail: clicks, currentTarget }, draft, path, edit) {
  draft.edit([edit]);
  if (clicks) {
    currentTarget.blur(); // a space that was meant for a cell must not press it again
  } else if (!currentTarget.isConnected) {
    focusOn([...path, "buttons"]);
  }
}

// A button confirms the choice, since the arrow keys change a list's value at each step.
function columnChoice(columns, addColumn, suffix) {
  const options = [option("", "Another column…"), columns.map((column) => option(column.key, column.label))];
  const list = element("select", { "aria-label": `Column to add${suffix}`, value: "", "data-is-free": true }, options);
  const add = ({ currentTarget }) => {
    const chosen = currentTarget.previousElementSibling;
    const key = chosen.value;
    chosen.value = "";
    return key ? addColumn(key) : chosen.focus();
  };
  return element("span", { class: "switch" }, list, button("Add", add, { "aria-label": `Add the column${suffix}` }));
}

function focusOn(path) {
  byId("form")
    .querySelector(`[data-key="${keyOf(path)}"] :is(input, select, button)`)
    ?.focus();
}

// Lists every column that the rows may have. A key with keys of its own, such as mimo, gives one for each.
function columnsOf(path) {
  const column = (field, label, ...names) => ({
    field,
    label,
    path: names,
    key: names.join("."),
    hasButton: field.kind === "rows" || field.name === "rules",
  });
  return fieldAt(path).fields.flatMap((field) => {
    if (field.kind !== "section" || field.has_unit) {
      return column(field, field.label, field.name);
    }
    return field.fields.map((inner) =>
      column(inner, `${field.label} ${inner.label.toLowerCase()}`, field.name, inner.name),
    );
  });
}

// Gives the keys of the columns to show. A column that was shown once stays, even when its last cell is emptied.
function shownColumns(draft, path, indexes, usual, name) {
  const shown = draft.kept(`columns of ${keyOf(path)} ${name}`, new Set());
  usual.forEach((key) => shown.add(key));
  const told = new Set(draft.preview.messages.map(({ key }) => key));
  for (const column of columnsOf(path)) {
    const cells = indexes.map((index) => [...path, index, ...column.path]);
    if (cells.some((cell) => valueAt(draft, cell) || told.has(keyOf(cell)))) {
      shown.add(column.key);
    }
  }
  return shown;
}

// Makes a grid answer to the keyboard and the clipboard as a spreadsheet does.

const STEPS = { ArrowUp: -1, ArrowDown: 1, Enter: 1 };
// Excel puts a cell in quotes if it has a line break or a tab, and doubles the quotes inside it.
const CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n)/gy;

function moveBetweenRows(event) {
  if (!event.target.matches("input") || !(event.key in STEPS) || event.isComposing) {
    return;
  }
  event.preventDefault();
  const { rows, row, column } = positionOf(event.target);
  const step = event.key === "Enter" && event.shiftKey ? -1 : STEPS[event.key];
  const next = rows[row + step]?.querySelectorAll(".cell")[column].firstChild;
  next?.focus();
  next?.select?.();
}

// Fills the grid from the cell that has the focus, to the right and downwards. Rows are added as needed.
function pasteCells(event, draft, path, columns, indexes) {
  const cells = cellsOf(event.clipboardData.getData("text/plain"));
  if (!event.target.matches("input") || cells.flat().length < 2) {
    return;
  }
  event.preventDefault();
  const { row, column } = positionOf(event.target);
  const width = Math.max(...cells.map((texts) => texts.length));
  const filled = columns.slice(column, column + width);
  if (filled.length < width || filled.some((each) => each.hasButton)) {
    throw new Refusal('The cells do not fit the columns here. If they have headings, choose "Paste cells…" instead.');
  }
  const count = listOf(valueAt(draft, path)).length;
  const editOf = (text, down, { path: inner, field }) => ({
    path: [...path, indexes[row + down] ?? count + row + down - indexes.length, ...inner],
    value: valueOf(text.replaceAll("\n", " "), field),
  });
  draft.edit(cells.flatMap((texts, down) => texts.map((text, across) => editOf(text, down, filled[across]))));
}

function cellsOf(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text.replace(/\r\n?/g, "\n").replace(/\n?$/, "\n").matchAll(CELL)) {
    rows.at(-1).push(plain ?? quoted.replaceAll('""', '"'));
    if (end === "\n") {
      rows.push([]);
    }
  }
  return rows.slice(0, -1);
}

function positionOf(input) {
  const rows = [...input.closest("tbody").querySelectorAll(".row")];
  const row = input.closest("tr");
  return { rows, row: rows.indexOf(row), column: [...row.querySelectorAll(".cell")].indexOf(input.closest("td")) };
}
