// Takes two reports, and shows the library's redline of them.

import { filesOfKind, post, readFolder, Refusal, setup } from "./common/api.js";
import { button, byId, element, option, patchChildren, whileBusy } from "./common/dom.js";
import { bytesOf, chooseFile, download, sendFile } from "./common/files.js";
import { parseReport, ReportFrame } from "./common/report_frame.js";
import { onDrop } from "./common/screens.js";

const SUFFIXES = [".pdf", ".docx", ".html", ".htm", ".json", ...setup.suffixes.spec];
const TITLES = { old: "Old report", new: "New report" };

// The tab remembers the choices, and the server has the files, so both outlast Reload and Back.
const remembered = JSON.parse(sessionStorage.getItem(location.pathname) ?? "{}");
const sides = { old: remembered.old ?? null, new: remembered.new ?? null };
const frame = new ReportFrame(byId("redline"));
let latestComparison = 0;

export function startCompare() {
  byId("swap").onclick = () => setSides({ old: sides.new, new: sides.old });
  Object.assign(byId("lists-all"), { checked: remembered.lists_all ?? false, onchange: compare });
  for (const name of ["section", "pages"]) {
    Object.assign(byId(`compare-${name}`), { value: remembered[name] ?? "", onchange: compare });
  }
  for (const format of ["pdf", "html"]) {
    byId(`redline-${format}`).onclick = whileBusy(async () => download(await redline(format)));
  }
  byId("compare").addEventListener("show", async () => {
    setSides({}); // a spec may have been saved meanwhile
    await readFolder();
    showSides();
  });
  onDrop("compare", takeFiles);
}

async function takeFiles(files, target) {
  if (files.length === 1) {
    await takeFile(target.closest("#sides [data-key]")?.dataset.key ?? (sides.old ? "new" : "old"), files[0]);
  } else {
    await takeOrClear({ old: null, new: null }, () => inOrder(files));
  }
}

function takeFile(side, file) {
  return takeOrClear({ [side]: null }, async () => ({ [side]: await upload(file) }));
}

// What a refused file was to replace is cleared, so that the last result is never taken for that file's.
async function takeOrClear(cleared, take) {
  setSides(cleared);
  showState("Reading…");
  try {
    setSides(await take());
  } catch (error) {
    showState(error.message, "message error");
  }
}

// Of two files, the old one is known by the revisions and dates in them, and only then by their names.
async function inOrder(files) {
  if (files.length !== 2) {
    throw new Refusal("Drop one report or two.");
  }
  const stem = (file) => file.name.replace(/\.[^.]*$/, "");
  files.sort((one, other) => stem(one).localeCompare(stem(other), "en", { numeric: true }));
  const byName = { old: await upload(files[0]), new: await upload(files[1]) };
  const answer = await post("compare/order", byName).catch(() => ({})); // the comparison will say what is wrong
  return answer.is_in_order === false ? { old: byName.new, new: byName.old } : byName;
}

function upload(file) {
  return sendFile("compare/upload", file, {}, setup.most_report_bytes);
}

function setSides(changed) {
  Object.assign(sides, changed);
  showSides();
  compare();
}

function showSides() {
  patchChildren(byId("sides"), element("div", {}, Object.keys(sides).map(sideBox)));
}

function sideBox(side) {
  const chosen = sides[side];
  const choose = async () => {
    const file = await chooseFile(SUFFIXES);
    if (file) {
      await takeFile(side, file);
    }
  };
  const specs = element(
    "select",
    {
      "aria-label": "A spec in the folder",
      value: chosen && !chosen.id ? chosen.name : "",
      onchange: ({ target }) => setSides({ [side]: target.value ? { name: target.value } : null }),
    },
    option("", "A spec in the folder…"),
    filesOfKind("spec").map((each) => option(each.name)),
  );
  return element(
    "section",
    { class: chosen ? "drop-zone filled" : "drop-zone", "data-key": side, "aria-label": TITLES[side] },
    element("h2", {}, TITLES[side]),
    element("p", {}, chosen ? chosen.name : "Drop the file here."),
    element("p", { class: "buttons" }, button("Choose a file…", choose), specs),
  );
}

async function compare() {
  const number = ++latestComparison;
  sessionStorage.setItem(location.pathname, JSON.stringify(choices()));
  if (!sides.old || !sides.new) {
    showState("The changes and the redline will be shown here.");
    return;
  }
  showState("Comparing…");
  try {
    const html = new TextDecoder().decode(bytesOf(await redline("html")));
    if (number === latestComparison) {
      await frame.show(parseReport(html));
      showState("");
    }
  } catch (error) {
    if (number === latestComparison) {
      showState(error.message, "message error");
    }
  }
}

function choices() {
  const [section, pages] = [byId("compare-section").value, byId("compare-pages").value];
  return { ...sides, section, pages, lists_all: byId("lists-all").checked };
}

function redline(format) {
  return post("compare/redline", { ...choices(), format });
}

// The redline is shown only while there is nothing to say in its place.
function showState(text, style = "placeholder") {
  Object.assign(byId("compare-state"), { textContent: text, className: style, hidden: !text });
  byId("redline").hidden = byId("redline-pdf").disabled = byId("redline-html").disabled = Boolean(text);
}
