// Puts each error and warning at the field or the cell that it concerns, or else at the nearest part around it.

import { askForText } from "../common/dialogs.js";
import { button, element } from "../common/dom.js";
import { fieldAt, isMapping, listOf, valueAt } from "./values.js";

const CONTROLS = "input, select, textarea";
const LEVELS = { error: "Error", needed: "To fill in", warning: "Warning" };

export function placeMessages(form, draft) {
  const places = new Map([...form.querySelectorAll("[data-key]")].map((place) => [place.dataset.key, place]));
  const unplaced = element("div", { class: "unplaced" });
  form.prepend(unplaced);
  for (const [index, message] of draft.preview.messages.entries()) {
    const key = keysOf(message).find((each) => places.has(each));
    const place = places.get(key);
    const isExact = place?.matches(".field, .reading, td") && (message.cell || key === message.key);
    const about = isExact ? message.label : message.where;
    const label = `${LEVELS[message.level]}${message.is_accepted ? " (accepted)" : ""}: `;
    const words = [element("strong", {}, label), Boolean(about) && `${about}: `, message.text];
    const note = element(
      "div",
      { class: `message ${message.level}` },
      element("p", { id: `message-${index}`, tabindex: -1 }, words),
      choiceButtons(draft, message),
    );
    if (place) {
      putAt(place, note, message.level);
    } else {
      unplaced.append(note);
    }
  }
}

// Says whether the form has a place for the message.
export function focusMessage(form, index) {
  const note = form.querySelector(`#message-${index}`);
  if (!note || note.closest(".unplaced")) {
    return false;
  }
  unfoldAround(note);
  (form.querySelector(`[aria-describedby~="message-${index}"]`) ?? note).focus();
  note.scrollIntoView({ block: "nearest" });
  return true;
}

// Lists the keys to try, the most exact first. The item of a list that is written without brackets has no number.
function keysOf({ key = "", cell }) {
  const keys = cell ? [`column ${cell}`, `cell ${cell}`] : [];
  for (let rest = key; rest; rest = rest.replace(/(^|[.[])[^.[]*$/, "")) {
    keys.push(rest, rest.replace(/\.([^.]*)$/, "[1].$1"));
  }
  return keys;
}

function putAt(place, note, level) {
  const row = place.closest("tr");
  if (row) {
    remarksUnder(row).append(note);
  } else if (place.matches("div.field")) {
    place.after(note); // it gets the whole line under the field
  } else {
    place.append(note);
  }
  if (row || place.matches("div.field")) {
    place.classList.add(`has-${level}`);
    describe(place.querySelector(CONTROLS), note.firstChild, level === "error" && !place.matches("tr:not(.reading)"));
  }
  unfoldAround(place);
}

function unfoldAround(part) {
  for (let folded = part.closest("details"); folded; folded = folded.parentElement.closest("details")) {
    folded.open = true;
  }
}

function describe(control, note, isInvalid) {
  control?.setAttribute("aria-describedby", `${control.getAttribute("aria-describedby") ?? ""} ${note.id}`.trim());
  if (isInvalid) {
    control?.setAttribute("aria-invalid", "true");
  }
}

function remarksUnder(row) {
  if (!row.nextElementSibling?.matches(".remarks")) {
    const cell = element("td", { colspan: row.cells.length }, element("div"));
    row.after(element("tr", { class: "remarks", "data-key": `remarks ${row.dataset.key}` }, cell));
  }
  return row.nextElementSibling.querySelector("div");
}

// Makes a button of each choice that settles an error or a warning.

export function choiceButtons(draft, { choices = [], example, key }) {
  const buttons = choices.map((choice) => {
    const asked = example && keyWith(example, choice.values);
    const label = choice.label[0].toUpperCase() + choice.label.slice(1) + (asked ? "…" : "");
    return button(label, () => choose(draft, choice, asked, example, key), { "data-key": label });
  });
  return buttons.length > 0 && element("p", { class: "choices" }, buttons);
}

// A value that is only an example must never get into the spec, so the user is asked for the real one.
async function choose(draft, { label, values, at }, asked, example, key) {
  const before = draft.preview.messages;
  const typed = asked && (await askForText(label, fieldAt(["defaults", asked]).label, `e.g. ${example}`));
  if (asked && !typed) {
    return;
  }
  // The question may be about an earlier state of the spec, in which the rows had other numbers.
  await draft.settled();
  const isOffered = (messages) =>
    messages.some(({ choices = [] }) =>
      choices.some((each) => JSON.stringify([each.values, each.at]) === JSON.stringify([values, at])),
    );
  if (before === draft.preview.messages || isOffered(draft.preview.messages)) {
    const given = JSON.parse(JSON.stringify(values), (name, value) => (asked && name === asked ? typed : value));
    const item = values.encoding && key.match(/^transmitters\[(\d+)\]/); // another table may have another encoding
    draft.edit(editsFor(draft, item ? ["transmitters", item[1] - 1] : at, given));
  }
}

function keyWith(text, values) {
  const keys = Object.entries(values).map(([key, value]) =>
    typeof value === "string" ? value === text && key : keyWith(text, value),
  );
  return keys.find(Boolean);
}

// A mapping is merged with the one that is there, a list is appended, and a text replaces.
function editsFor(draft, path, value) {
  if (isMapping(value)) {
    return Object.entries(value).flatMap(([key, each]) => editsFor(draft, [...path, key], each));
  }
  if (!Array.isArray(value)) {
    return [{ path, value }];
  }
  const items = listOf(valueAt(draft, path));
  const isOneGroup = Array.isArray(value[0]) && typeof items[0] === "string"; // it was written without its brackets
  return [{ path, value: [...(isOneGroup ? [items] : items), ...value] }];
}
