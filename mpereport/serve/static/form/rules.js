// Offers the rules by market: those that are built in, the lab's own in the folder, and any other that the spec names.

import { filesOfKind, setup } from "../common/api.js";
import { ask } from "../common/dialogs.js";
import { button, element } from "../common/dom.js";
import { showNotice } from "../common/notices.js";
import { checkbox, checkedIn } from "./controls.js";
import { fieldAt, listOf, pathFrom, valueAt } from "./values.js";

const MARKETS = { FCC: "United States", ISED: "Canada", EU: "Europe" };
const OTHER_MARKETS = "Other markets";
const OWN = "Your own rules";

export function ruleChoices(draft) {
  const chosen = chosenRules(draft);
  // The report follows the order of the spec, so a new rule goes last.
  const change = ({ target }) => {
    const others = chosenRules(draft).filter((id) => id !== target.value);
    if (!target.checked && !others.length) {
      target.checked = true;
      showNotice("A report needs at least one rule. Tick the other rule first.");
      return;
    }
    draft.set(["rules"], target.checked ? [...others, target.value] : others);
  };
  const box = ({ id, title, citation }) =>
    checkbox(title, id, chosen.includes(id), change, { "aria-description": citation ?? id });
  const markets = [...Object.values(MARKETS), OTHER_MARKETS, OWN].map((market) => {
    const boxes = allRules(draft)
      .filter((rule) => rule.market === market)
      .map(box);
    return boxes.length > 0 && element("fieldset", { class: "field" }, element("legend", {}, market), boxes);
  });
  return element(
    "div",
    { "data-key": "rules", role: "group", "aria-label": "Rules" },
    element("div", { class: "rules" }, markets),
  );
}

// Gives the button that limits a row to some of the spec's rules.
export function rulesOfRow(draft, path, label) {
  const titleOf = (id) =>
    allRules(draft).find((rule) => rule.id === id)?.title ?? draft.preview.lab_rules[id] ?? String(id);
  const own = listOf(valueAt(draft, path));
  const choose = async () => {
    const all = chosenRules(draft);
    const boxes = [...new Set([...all, ...own])].map((id) =>
      element("p", {}, checkbox(titleOf(id), id, (own.length ? own : all).includes(id))),
    );
    const list = element("div", {}, boxes);
    if (await ask(label, list, ["OK"])) {
      const checked = checkedIn(list);
      draft.edit([{ path, value: checked.join() === all.join() ? null : checked }]);
    }
  };
  return button(own.map(titleOf).join("; ") || "All", choose, { "aria-label": label });
}

function chosenRules(draft) {
  const stated = listOf(valueAt(draft, ["rules"])).filter((rule) => typeof rule === "string");
  return stated.length ? stated : fieldAt(["rules"]).default;
}

function allRules(draft) {
  // The usual rule of a market, that of its exposure limits, comes first.
  const isLimits = ({ id }) => id.endsWith("-mpe");
  const builtIn = setup.rules
    .map((rule) => ({ ...rule, market: MARKETS[rule.regulator] ?? OTHER_MARKETS }))
    .sort((one, other) => isLimits(other) - isLimits(one));
  const own = filesOfKind("rule").map((file) => ({
    id: pathFrom(draft, file.name),
    title: file.title || file.name,
    market: OWN,
  }));
  const others = chosenRules(draft).filter((id) => ![...builtIn, ...own].some((rule) => rule.id === id));
  return [...builtIn, ...own, ...others.map((id) => ({ id, title: id, market: OWN }))];
}
