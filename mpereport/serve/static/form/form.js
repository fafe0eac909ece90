// Lays out the form. It is built anew from the draft after each answer of the server.

import { button, byId, element, patchChildren } from "../common/dom.js";
import { checkbox, checkedIn, labelledControl } from "./controls.js";
import { grid } from "./grid.js";
import { labFields, wordTemplateFields } from "./lab.js";
import { placeMessages } from "./messages.js";
import { ruleChoices } from "./rules.js";
import { combinationsField, simultaneousFields } from "./simultaneous.js";
import { transmitters } from "./transmitters.js";
import { fieldAt, keyOf, listOf, valueAt } from "./values.js";

const CONDITIONS = ["separation", "exposure", "device.category"];
const DEVICE = ["name", "model", "applicant", "fcc_id", "ic_id", "pmn", "hvin"];
const REPORT = ["number", "revision", "date", "title", "section", "first_page", "paper", "style", "purpose", "notes"];
const OTHER_CONDITIONS = ["reflection", "body_part", "antenna_spacing", "accept", "not_applicable"];

export function showForm(draft) {
  const content = draft.values
    ? sections(draft)
    : element("p", { class: "placeholder" }, "The form cannot show this text. Correct it in the YAML view.");
  const form = element("div", {}, content);
  placeMessages(form, draft);
  patchChildren(byId("form"), form);
}

function sections(draft) {
  const fields = (keys, ...outer) =>
    element(
      "div",
      { class: "fields" },
      keys.map((key) => labelledControl(draft, [...outer, ...key.split(".")])),
    );
  const hasAny = (...keys) => keys.some((key) => valueAt(draft, key.split(".")));
  const list = (key, usual, noun, add) => grid(draft, key.split("."), { usual, noun, add });
  const hasTypedGains = typeof valueAt(draft, ["gains"]) !== "string";
  return [
    section("Device", "device", fields(DEVICE, "device")),
    section("Conditions and rules", "conditions", fields(CONDITIONS), twoSeparations(draft), ruleChoices(draft)),
    section("Transmitters", "transmitters", transmitters(draft)),
    section("Simultaneous transmission", "groups", simultaneousFields(draft)),
    folded("Values for the rows that lack them", "defaults", hasAny("defaults"), [
      list("defaults", ["tune_up_tolerance", "antenna_gain", "rows"], "entry", "Add values"),
    ]),
    hasTypedGains &&
      folded("Antenna gains by frequency", "gains", hasAny("gains"), [
        list("gains", ["frequency", "antenna_gain", "antenna"], "gain", "Add a gain"),
      ]),
    folded("Cellular band combinations", "band-combinations", hasAny("combinations"), combinationsField(draft)),
    folded("Configurations: several models or ways of use", "configurations", hasAny("configurations"), [
      element("p", { class: "aside" }, "A transmitter is in all of them, unless its column Configuration names some."),
      list("configurations", ["name", "separation", "body_part"], "configuration", "Add a configuration"),
    ]),
    folded("Host and modules", "device.modules", hasAny("device.modules", "device.hmn", "device.fvin"), [
      fields(["hmn", "fvin"], "device"),
      list("device.modules", ["name", "fcc_id", "ic_id", "report"], "module", "Add a module"),
    ]),
    folded("Other conditions", "other-conditions", hasAny(...OTHER_CONDITIONS), fields(OTHER_CONDITIONS)),
    folded("Report details", "report", false, [
      fields(REPORT, "report"),
      wordTemplateFields(draft, ["report"]),
      omittedParts(draft),
    ]),
    folded("Test lab", "lab", false, labFields(draft)),
    folded("Signatures", "report.signatures", false, [
      element("p", { class: "aside" }, "If none is listed here, the lab's signatories are used."),
      list("report.signatures", ["role", "name"], "signature", "Add a signature"),
    ]),
    folded("Revision history", "report.history", false, [
      list("report.history", ["revision", "date", "change"], "revision", "Add a revision"),
    ]),
  ];
}

// Emptying both of the fields that this gives brings back the single one.
function twoSeparations(draft) {
  const one = valueAt(draft, ["separation"]);
  const split = () => draft.edit([{ path: ["separation"], value: { general: one, occupational: one } }]);
  const offer = button("Give each exposure category its own separation", split, { class: "link" });
  return valueAt(draft, ["exposure"]) === "both" && typeof one === "string" && element("p", {}, offer);
}

function section(title, key, ...content) {
  return element("section", { "data-key": key, "aria-label": title }, element("h2", {}, title), content);
}

function folded(title, key, open, content) {
  return element("details", { "data-key": key, open }, element("summary", {}, element("h2", {}, title)), content);
}

// Offers the parts of the report that a short section leaves out.
function omittedParts(draft) {
  const path = ["report", "omit"];
  const stated = listOf(valueAt(draft, path)).filter((part) => typeof part === "string");
  const parts = [...new Set([...fieldAt(path).choices, ...stated])];
  const change = ({ target }) => draft.set(path, checkedIn(target.closest("fieldset")));
  return element(
    "fieldset",
    { class: "field groups", "data-key": keyOf(path) },
    element("legend", {}, "Parts to leave out, for a shorter section"),
    parts.map((part) => checkbox(part.replaceAll("_", " "), part, stated.includes(part), change)),
  );
}
