// Starts the page, on the screen that its address names.

import { setup } from "./common/api.js";
import { byId } from "./common/dom.js";
import { showError } from "./common/notices.js";
import { showScreen, startScreens, watchDrops } from "./common/screens.js";
import { startCompare } from "./compare.js";
import { startEditor } from "./editor/editor.js";
import { openSpec } from "./editor/storage.js";
import { startStart } from "./start.js";

// No action may fail in silence.
addEventListener("unhandledrejection", (event) => showError(event.reason));
addEventListener("error", (event) => event.error && showError(event.error));

byId("folder").textContent = setup.folder;
startScreens();
watchDrops(document);
startStart();
startEditor();
startCompare();

const wanted = new URLSearchParams(location.hash.slice(1));
showScreen(wanted.has("compare") ? "compare" : "start");
if (wanted.has("spec")) {
  openSpec(wanted.get("spec"));
}
