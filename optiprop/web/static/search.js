/** Runs a search, shows its front as it grows, and loads a design from it. */

/** @import { Answer, Edit, Figure, Notice, Start, Table, Value } from "./types.js" */
import { byId, fill, make, option } from "./dom.js";
import { Job } from "./job.js";
import { isValid, live, settled } from "./live.js";
import { recall, remember } from "./memory.js";
import { drawFigure } from "./plots.js";
import { answerBlock, noticeLines, tableBlock } from "./prose.js";
import { showQuestion, showUncertainty } from "./question.js";
import { ask } from "./server.js";
import { holdsKeys, whileShown } from "./tabs.js";
import * as work from "./work.js";

/** @typedef {{figure: Figure | null, designs: Record<string, Record<string, Value>>, answer?: Answer, tables?: Table[], lead?: string}} Found */

const RING = { symbol: "circle-open", size: 18, color: "#b3321b", line: { width: 2.5 } };
/** What loading a design may set beside the variables, and what changes no number. */
const BESIDE_THE_POINT = /^(hull\.tabulated|costs\.priced_fuel|name$|report\.)/;

/** All that the front depends on. A weight that a loaded design brought is not the user's change. @param {string[]} loaded */
function inputsOfTheFront(loaded) {
  const { values = {}, legs, variables = {}, objectives } = live.written ?? {};
  const fixed = Object.entries(values).filter(([path]) => !(path in variables || BESIDE_THE_POINT.test(path)));
  const weight = loaded.includes(values["hull.lightship"]) ? loaded[0] : values["hull.lightship"];
  return JSON.stringify([fixed.filter(([path]) => path !== "hull.lightship"), weight, legs, variables, objectives]);
}

/** @param {Start} start */
export function setUpSearch(start) {
  /** @type {Job<Found>} */
  const job = new Job("search", byId("search-job"), show);
  /** The lightship weight at the start of the search, and those of the designs loaded since. @type {string[]} */
  let weights = recall("weights", []);
  /** @type {Found | null} */
  let shown = null;

  /** @param {string | number | undefined} row */
  async function load(row) {
    const values = job.result?.designs[String(row)];
    if (!values) return;
    /** @type {{edits?: Edit[], problems?: Notice[]}} */
    const { edits, problems } = await ask("pick", { draft: job.order?.draft, values });
    fill(byId("pick-messages"), ...noticeLines(problems, "problem"));
    if (!edits) return;
    weights.push(...edits.filter(([path]) => path === "hull.lightship").map(([, text]) => String(text)));
    remember("weights", weights);
    work.change(edits);
  }

  /** @param {{x: number, y: number, customdata?: number}} point */
  function pick({ x, y, customdata }) {
    if (customdata === undefined || !shown?.figure) return;
    const ring = { x: [x], y: [y], name: "loaded", mode: "markers", hoverinfo: "skip", marker: RING };
    const panels = shown.figure.panels.map((panel) => ({ ...panel, data: [...panel.data, ring] }));
    drawFigure(byId("front"), { ...shown.figure, panels });
    load(customdata);
  }

  /** For the keyboard, which cannot click on a plot. @param {Found} found */
  function designList({ designs, lead }) {
    const rows = Object.keys(designs);
    const some = rows.filter((row, k) => k % Math.ceil(rows.length / 200) === 0 && row !== lead);
    const first = lead ? [option(lead, "The recommended design")] : [];
    const others = some.map((row) => option(row, `Design ${Number(row) + 1} of the front`));
    const list = make("select", { "aria-label": "Load a design" }, option("", "Load a design…"), ...first, ...others);
    list.onchange = () => load(list.value);
    return rows.length > 0 && list;
  }

  function show() {
    const { variables = {}, objectives } = live.written ?? {};
    const hasQuestion = Object.keys(variables).length > 0 && Object.values(objectives ?? {}).flat().length > 0;
    byId("run-search", HTMLButtonElement).disabled = job.isRunning || !hasQuestion || live.problems.length > 0;
    byId("search-hint").hidden = hasQuestion;
    byId("front-is-old").hidden = !job.result || job.order?.inputs === inputsOfTheFront(weights);
    byId("front-hint").hidden = !job.result?.figure?.panels[0].data.some((trace) => "customdata" in trace);
    if (shown === job.result) return;
    shown = job.result;
    fill(byId("front-list"), shown && designList(shown));
    drawFigure(byId("front"), shown?.figure, pick);
    fill(byId("search-answer"), shown?.answer && answerBlock(shown.answer), ...(shown?.tables ?? []).map(tableBlock));
  }

  byId("run-search").onclick = async () => {
    await settled();
    if (!isValid()) return;
    weights = [live.written?.values["hull.lightship"] ?? ""];
    remember("weights", weights);
    byId("question", HTMLDetailsElement).open = false;
    job.start(work.draft(), inputsOfTheFront(weights));
  };
  whileShown("search", () => [showQuestion(start), showUncertainty("search-uncertainty"), show()]);
  holdsKeys("search", /^(variables|objectives|uncertainty)/, () => byId("question").setAttribute("open", ""));
  work.events.addEventListener("open", () => byId("question").setAttribute("open", ""));
}
