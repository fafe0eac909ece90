// Shows the report and its verdict, or else the errors that stand in its way.

import { button, byId, element, patchChildren } from "../common/dom.js";
import { parseReport, ReportFrame } from "../common/report_frame.js";
import { choiceButtons } from "../form/messages.js";

const MOST_LISTED = 50;
const COUNTED = { error: ["error", "errors"], needed: ["to fill in", "to fill in"], warning: ["warning", "warnings"] };

const frame = new ReportFrame(byId("preview"));
let shown = null;

export function clearPreview() {
  shown = null;
  frame.show(parseReport(""));
}

export function showPreview(draft, goToMessage) {
  const { preview } = draft;
  if (preview === shown) {
    return;
  }
  if (!preview.html) {
    const hasErrors = preview.messages.some(({ level }) => level === "error");
    showVerdict(
      hasErrors ? "There is no result until the errors are corrected." : "Fill in the form to get a result.",
      "none",
    );
  } else if (preview.html !== shown?.html) {
    const report = parseReport(preview.html);
    // The sentence is the report's own. A lab's template may have none.
    showVerdict(report.querySelector(".summary .verdict")?.textContent ?? preview.verdict, preview.verdict);
    frame.show(report);
  }
  shown = preview;
  byId("preview").inert = !preview.html; // the last report stays as a blur, so that the page does not flash
  const lists = Object.keys(COUNTED).map((level) => listOf(draft, level, goToMessage));
  patchChildren(byId("findings"), element("div", {}, lists));
}

function showVerdict(sentence, verdict) {
  byId("verdict").textContent = sentence.trim();
  byId("verdict").dataset.verdict = verdict;
}

function listOf(draft, level, goToMessage) {
  const found = [...draft.preview.messages.entries()].filter(([, message]) => message.level === level);
  const items = found.slice(0, MOST_LISTED).map(([index, message]) => {
    const label = [message.where && element("strong", {}, `${message.where}: `), message.text];
    return element(
      "li",
      {},
      button(label, () => goToMessage(message, index), { class: "finding" }),
      choiceButtons(draft, message),
    );
  });
  if (found.length > MOST_LISTED) {
    items.push(element("li", {}, `The form shows the other ${found.length - MOST_LISTED}.`));
  }
  const summary = element("summary", {}, `${found.length} ${COUNTED[level][found.length === 1 ? 0 : 1]}`);
  return found.length > 0 && element("details", { class: level, open: true }, summary, element("ul", {}, items));
}
