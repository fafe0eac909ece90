// Shows the transmitters: the files of tables with their sheets to tick, and the rows that are typed.

import { setup } from "../common/api.js";
import { askForCells, isPasted } from "../common/dialogs.js";
import { button, element } from "../common/dom.js";
import { chooseFile } from "../common/files.js";
import { showNotice } from "../common/notices.js";
import { attachFiles } from "../editor/attaching.js";
import {
  isTable,
  ownSheets,
  removeFile,
  sheetsOf,
  tablesOf,
  tickGains,
  tickPowers,
  unmatchedHeadings,
} from "../editor/table_list.js";
import { checkbox } from "./controls.js";
import { grid } from "./grid.js";
import { otherChoices, tableBlock } from "./table.js";
import { itemsOf } from "./values.js";

const FIRST_COLUMNS = ["name", "radio", "frequency", "conducted_power", "tune_up_tolerance", "antenna_gain"];

export function transmitters(draft) {
  const use = (file) => file && attachFiles(draft, [file], { isTable: true });
  const buttons = [
    button("Add a table…", () => chooseFile(setup.suffixes.table).then(use), { class: "far" }),
    button("Paste cells…", () => askForCells().then(use)),
  ];
  const [items, tables] = [itemsOf(draft, "transmitters"), tablesOf(draft)];
  const indexes = [...items.keys()].filter((index) => !isTable(items[index]));
  const usual = indexes.some((index) => items[index]) ? ["name"] : FIRST_COLUMNS;
  const files = new Set([
    ...Object.keys(draft.preview.files).filter((file) => draft.listed.has(file)),
    ...tables.map(({ file }) => file),
  ]);
  return [
    [...files].map((file) => fileCard(draft, file, tables)),
    otherChoices(
      draft,
      [],
      unmatchedHeadings(
        draft,
        [],
        tables.flatMap(({ columns }) => columns),
      ),
    ),
    grid(draft, ["transmitters"], { usual: indexes.length ? usual : [], add: "Add a transmitter", indexes, buttons }),
  ];
}

function fileCard(draft, file, tables) {
  const own = tables.filter((table) => table.file === file);
  const replace = async () => {
    const chosen = await (isPasted(file) ? askForCells() : chooseFile(setup.suffixes.table));
    return chosen && attachFiles(draft, [chosen], { isTable: true, replaced: file });
  };
  const head = element(
    "div",
    { class: "buttons" },
    element("h3", {}, file),
    button("Replace…", replace, { class: "far", "aria-label": `Replace ${file}…` }),
    button("Remove", () => removeFile(draft, file), { "aria-label": `Remove ${file}` }),
  );
  const sheets = sheetsOf(draft, file).map((sheet) => sheetLine(draft, file, sheet, own));
  return element(
    "div",
    { class: "file", "data-key": `file ${file}`, role: "group", "aria-label": file },
    head,
    element("ul", { class: "sheets" }, sheets),
    own.map((table) => tableBlock(draft, table, tables.length === 1)),
  );
}

function sheetLine(draft, file, sheet, tables) {
  const tick = (label, isOfGains, change) => {
    const user = tables.find((table) => table.isOfGains === isOfGains && table.sheets.includes(sheet.name));
    const onchange = ({ target }) => change(draft, file, sheet.name, target.checked)?.forEach(showNotice);
    return checkbox(label, "", Boolean(user), onchange, {
      "aria-label": `${label} from ${sheet.title}`,
      disabled: Boolean(user) && !ownSheets(draft, user).includes(sheet.name), // it continues the table before it
    });
  };
  const isUsed = tables.some((table) => table.sheets.includes(sheet.name));
  const start = sheet.start.map((texts) => element("div", { class: "start" }, texts.join(" · ")));
  return element(
    "li",
    { class: isUsed ? "sheet-line" : "sheet-line unused" },
    tick("Powers", false, tickPowers),
    tick("Gains", true, tickGains),
    element("div", {}, element("strong", {}, sheet.title), sheet.caption && `, ${sheet.caption}`, start),
  );
}
