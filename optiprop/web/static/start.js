/** The first screen: a study of the folder, a shipped one, or a ship's class. */

/** @import { Notice, Start } from "./types.js" */
import { button, byId, fill, make, option } from "./dom.js";
import { offerTables } from "./files.js";
import { noticeLines } from "./prose.js";
import { ask } from "./server.js";
import * as work from "./work.js";

/** @param {boolean} isShown */
function showScreen(isShown) {
  byId("start").hidden = !isShown;
  byId("workspace").hidden = byId("actions").hidden = isShown;
  byId("back").hidden = !work.isOpen();
}

/** @param {Start} start @param {"study" | "example" | "class"} kind @param {string} name */
async function open(start, kind, name) {
  if (work.hasChanges() && !confirm(`${work.savedFile().name} has changes that are not saved. Leave them?`)) return;
  /** @type {work.StudyFile & {tables: string[], problems?: Notice[]}} */
  const opened = await ask("open", { kind, name });
  fill(
    byId("start-messages"),
    ...noticeLines(
      opened.problems?.map(({ text }) => ({ key: null, text })),
      "problem",
    ),
  );
  if (opened.problems) return showScreen(true);
  offerTables(start, opened.tables);
  work.open(opened);
  showScreen(false);
}

/** @param {Start} start */
function list(start) {
  byId("folder").textContent = start.folder;
  byId("no-studies").hidden = start.studies.length > 0;
  fill(byId("studies"), ...start.studies.map((name) => button(name, () => open(start, "study", name))));
}

/** @param {Start} start */
export function setUpStart(start) {
  const classes = byId("classes", HTMLSelectElement);
  const examples = start.examples.map(({ name, question }) => {
    const title = make("strong", {}, name.replaceAll("_", " "));
    return make(
      "button",
      { type: "button", onclick: () => open(start, "example", name), "data-example": name },
      title,
      question,
    );
  });
  fill(byId("examples"), ...examples);
  for (const [isConvoy, own] of Map.groupBy(start.classes, ({ is_convoy }) => is_convoy)) {
    const sizes = own.map((one) =>
      option(one.name, `${one.name}: ${one.length} × ${one.beam} × ${one.design_draught} m`),
    );
    classes.append(make("optgroup", { label: isConvoy ? "Convoys" : "Motor ships" }, ...sizes));
  }
  classes.value = "M8";
  byId("open-class").onclick = () => open(start, "class", classes.value);
  byId("back").onclick = () => showScreen(false);
  byId("open").onclick = async () => {
    showScreen(true);
    byId("back").focus();
    list(Object.assign(start, await ask("start", {})));
  };
  list(start);
  offerTables(start, start.tables);
  if (!work.isOpen() && start.firstStudy) open(start, "study", start.firstStudy);
  else showScreen(!work.isOpen());
}
