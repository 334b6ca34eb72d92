/** Calibrates the design on the form, on measured points or a log. */

/** @import { Edit, Figure, Start, Table } from "./types.js" */
import { button, byId, fill, make } from "./dom.js";
import { uploadButton } from "./files.js";
import { Job } from "./job.js";
import { live, settled } from "./live.js";
import { recall, remember } from "./memory.js";
import { clearFigure, drawFigure } from "./plots.js";
import { labelledLine, noticeLines, tableBlock } from "./prose.js";
import { whileShown } from "./tabs.js";
import * as work from "./work.js";

/** @typedef {{sentence: string, cautions: string[], figures: Figure[], tables: Table[], edits: Edit[]}} Fit */

const OPTIONS = ["file", "method", "sheet", "columns", "unit"];
const inputsOfTheFit = () => JSON.stringify([live.written?.values, live.written?.legs]);

/** @param {Start} start */
export function setUpCalibration(start) {
  /** @type {Job<Fit>} */
  const job = new Job("calibrate", byId("calibrate-job"), show);
  const inputs = new Map(OPTIONS.map((name) => [name, byId(`measurements-${name}`, HTMLInputElement)]));
  const options = () => Object.fromEntries([...inputs].map(([name, input]) => [name, input.value.trim()]));
  const use = button("Use this calibration", () => job.result && work.setAsBaseline(...job.result.edits), {
    className: "primary",
  });
  /** @type {Fit | null} */
  let shown = null;

  /** @param {Fit | null} fit */
  function showFit(fit) {
    for (const figure of byId("fit").querySelectorAll("figure")) clearFigure(figure);
    if (!fit) return fill(byId("fit"));
    const figures = fit.figures.map(() => make("figure"));
    fill(
      byId("fit"),
      make("p", { className: "advice" }, fit.sentence),
      ...fit.cautions.map((text) => labelledLine(["Caution", text])),
      make(
        "p",
        { className: "toolbar" },
        use,
        make("span", { className: "note" }, "The calibrated design becomes the baseline."),
      ),
      ...figures,
      make("div", { className: "tables" }, ...fit.tables.map(tableBlock)),
    );
    fit.figures.forEach((figure, k) => void drawFigure(figures[k], figure));
  }

  function show() {
    const fit = job.result;
    const applied = new Set(work.isOpen() ? work.work().base.map((edit) => JSON.stringify(edit)) : []);
    const isCurrent = job.order?.inputs === inputsOfTheFit();
    const isUsed = !isCurrent && fit?.edits.every((edit) => applied.has(JSON.stringify(edit)));
    byId("run-calibrate", HTMLButtonElement).disabled = job.isRunning || !options().file || live.problems.length > 0;
    byId("fit-is-old").hidden = !fit || isCurrent || Boolean(isUsed);
    use.disabled = !isCurrent || !fit?.edits.length;
    use.textContent = isUsed ? "This calibration is in use" : "Use this calibration";
    if (shown !== fit) showFit(fit);
    shown = fit;
  }

  const chosen = () => [remember("measurements", options()), fill(byId("measurements-messages")), show()];
  for (const [name, input] of inputs) {
    input.value = recall("measurements", options())[name];
    input.oninput = chosen;
  }
  const take = (/** @type {string} */ value) => Object.assign(byId("measurements-file"), { value }) && chosen();
  const upload = uploadButton(start, "measurements", take, (found) =>
    fill(byId("measurements-messages"), ...noticeLines(found, "problem")),
  );
  byId("measurements-file").after(upload);
  byId("run-calibrate").onclick = async () => {
    await settled();
    job.start(work.draft(), inputsOfTheFit(), options());
  };
  work.events.addEventListener("open", () => take(""));
  whileShown("calibrate", show);
}
