/** Starts the page, and wires the buttons at its top. */

/** @import { Notice, Start } from "./types.js" */
import { setUpCalibration } from "./calibration.js";
import { showDetails } from "./details.js";
import { byId } from "./dom.js";
import { setUpForm } from "./form.js";
import { setUpLegs } from "./legs.js";
import { refresh } from "./live.js";
import { setUpMap } from "./map.js";
import { openSaveDialog, setUpSaving } from "./saving.js";
import { setUpSearch } from "./search.js";
import { ask, takeToken } from "./server.js";
import { setUpShip } from "./ship.js";
import { setUpStart } from "./start.js";
import { setUpTabs, whileShown } from "./tabs.js";
import { setUpVariants } from "./variants.js";
import * as work from "./work.js";

function showHeader() {
  const enable = (/** @type {string} */ id, /** @type {boolean} */ is) => byId(id).toggleAttribute("disabled", !is);
  enable("undo", work.canUndo());
  enable("redo", work.canRedo());
  for (const id of ["to-baseline", "set-baseline", "pin"]) enable(id, work.work().edits.length > 0);
  const { name, checksum } = work.savedFile();
  byId("file").textContent = work.hasChanges() || !checksum ? `${name}, not saved` : name;
}

/** A field that is being typed in keeps the browser's own undo. @param {KeyboardEvent} event */
function shortcut(event) {
  if (!(event.ctrlKey || event.metaKey) || byId("workspace").hidden || document.querySelector("dialog[open]")) return;
  const isTyping = event.target instanceof HTMLInputElement && event.target.type === "text" && typedIn === event.target;
  const keys = { s: openSaveDialog, ...(isTyping ? {} : { z: event.shiftKey ? work.redo : work.undo, y: work.redo }) };
  const action = Object.entries(keys).find(([key]) => key === event.key.toLowerCase())?.[1];
  if (!action) return;
  event.preventDefault();
  action();
}

/** @type {EventTarget | null} */
let typedIn = null;

function setUpHeader() {
  byId("undo").onclick = work.undo;
  byId("redo").onclick = work.redo;
  byId("to-baseline").onclick = () => work.update({ edits: [] });
  byId("set-baseline").onclick = () => work.setAsBaseline();
  for (const closer of document.querySelectorAll("dialog .close")) {
    closer.addEventListener("click", () => closer.closest("dialog")?.close());
  }
  for (const type of ["input", "change"]) {
    addEventListener(type, ({ target }) => {
      typedIn = type === "input" ? target : null;
    });
  }
  addEventListener("keydown", shortcut);
  work.events.addEventListener("change", showHeader);
}

takeToken();
addEventListener("hashchange", () => location.hash.includes("token=") && location.reload());

/** @type {Start & {problems?: Notice[]}} */
const start = await ask("start", {});
if (!start.problems) {
  const [showLegs, showRoute] = [setUpLegs(start), showDetails(["route", "gauge"])];
  whileShown("design", showDetails(["power", "engine"]));
  whileShown("route", () => [showLegs(), showRoute()]);
  work.learnDisplacing(start.fields);
  for (const setUp of [setUpHeader, setUpForm, setUpShip, setUpMap, setUpSearch, setUpVariants]) setUp(start);
  for (const setUp of [setUpCalibration, setUpSaving, setUpTabs, setUpStart]) setUp(start);
  if (work.isOpen()) {
    showHeader();
    refresh();
  }
}
