// Shows the spec as text, with each message at its line.

import { button, byId, element, patchChildren } from "../common/dom.js";

const textArea = byId("yaml-text");

export function startYaml(setText) {
  textArea.oninput = () => setText(textArea.value);
  textArea.onscroll = followScrolling;
}

export function showYaml(draft) {
  const text = draft.wholeText;
  if (textArea.value !== text) {
    textArea.value = text;
  }
  const { messages } = draft.preview;
  const errorsLast = [...messages].sort((one, other) => (other.level === "warning") - (one.level === "warning"));
  const levels = new Map(errorsLast.map((message) => [message.line, message.level]));
  const numbers = text.split("\n").map((_, index) => element("div", { class: levels.get(index + 1) }, index + 1));
  byId("line-numbers").replaceChildren(...numbers);
  followScrolling();
  textArea.ariaInvalid = messages.some((message) => message.level !== "warning");
  patchChildren(byId("yaml-messages"), element("div", {}, messages.map(lineOf)));
}

export function focusLine(number) {
  const lines = textArea.value.split("\n");
  const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
  const end = start + (lines[number - 1]?.length ?? 0);
  textArea.focus();
  textArea.setSelectionRange(end, end);
  textArea.scrollTop = (number - 5) * parseFloat(getComputedStyle(textArea).lineHeight);
}

function lineOf({ level, line, key, code, text, in_yaml }) {
  const link = line && button(`Line ${line}`, () => focusLine(line), { class: "link" });
  return element(
    "p",
    { class: `message ${level}` },
    link,
    " ",
    line && key && !code ? `${key}: ` : null,
    in_yaml || text,
  );
}

function followScrolling() {
  byId("line-numbers").scrollTop = textArea.scrollTop;
}
