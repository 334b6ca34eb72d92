/** What is always in view: the verdict, the key figures, the stern, the limits, the cautions and any mistakes. */

/** @import { Design, KeyFigure, Limit, Notice } from "./types.js" */
import { button, byId, fill, make, refill } from "./dom.js";
import { events, live } from "./live.js";
import { labelledLine, noticeLines } from "./prose.js";
import * as work from "./work.js";

/** A bar's track runs to this multiple of the bound. */
const END_OF_BAR = 1.25;
const NEAR_THE_BOUND = 0.98;

/** @param {KeyFigure} figure */
function tile({ name, label, text, unit, value, change }) {
  return make(
    "div",
    { className: "tile", "data-result": name, "data-value": value },
    make("span", { title: label }, label),
    make("strong", {}, text, make("i", {}, ` ${unit}`)),
    make("small", { title: "Change from the baseline" }, change),
  );
}

/** @param {Limit} limit */
function bar({ label, place, value, bound, margin, is_broken, used }) {
  const share = Math.min((used ?? (is_broken ? END_OF_BAR : 0)) / END_OF_BAR, 1);
  const filling = make("i");
  filling.style.width = `${100 * share}%`;
  const state = is_broken ? "is-broken" : (used ?? 0) > NEAR_THE_BOUND ? "is-binding" : "";
  return make(
    "li",
    { className: `limit ${state}` },
    make("span", { className: "name" }, label),
    make("b", { title: "Margin" }, is_broken ? `✕ ${margin}` : margin),
    make("div", { className: "bar", "aria-hidden": true }, filling),
    make("small", { title: place }, `${value} (${bound})`, place && `, ${place}`),
  );
}

/** The drawing holds numbers alone. @param {Design["stern"]} stern */
function drawing(stern) {
  if (!stern) return [make("p", { className: "empty" }, "There is no drawing of a design that has no result.")];
  const svg = new DOMParser().parseFromString(stern.svg, "text/html").querySelector("svg");
  const key = stern.key.map(([colour, text]) => {
    const swatch = make("i");
    swatch.style.background = colour;
    return make("li", {}, swatch, text);
  });
  return [svg, make("ul", {}, ...key), make("figcaption", {}, stern.caption)];
}

/** A key that no field holds can only be taken out. @param {Notice} problem */
function problemLine(problem) {
  const { key, code } = problem;
  if (code !== "unknown_key" || !key) return noticeLines([problem], "problem")[0];
  const remove = () => work.update({ base: [...work.work().base, [key, null]] });
  return make("p", { className: "problem" }, `${problem.text} `, button("Remove it", remove, { className: "link" }));
}

/** @param {Design} design */
function showDesign(design) {
  const because = design.notComputable ? ` There is no result, because ${design.notComputable}.` : "";
  byId("title").textContent = design.title;
  document.title = `${design.title} · optiprop`;
  byId("ship-line").textContent = design.ship;
  byId("verdict").className = design.feasible ? "is-feasible" : "is-infeasible";
  refill(byId("verdict"), [design.verdict, because], () => [design.verdict + because]);
  fill(byId("key-figures"), ...design.figures.map(tile));
  fill(byId("stern"), ...drawing(design.stern));
  fill(byId("limits"), ...design.limits.map(bar));
  const lines = design.answer.lines.filter(([label]) => label === "Caution" || label === "How sure");
  const count = lines.length - 1;
  byId("to-cautions").textContent = `${count} caution${count > 1 ? "s" : ""}`;
  byId("to-cautions").hidden = !count;
  refill(byId("cautions"), lines, () => lines.map(labelledLine));
}

function show() {
  const { design, problems, notices } = live;
  document.body.classList.toggle("is-out-of-date", problems.length > 0);
  document.body.classList.toggle("has-no-design", !design);
  byId("problems").hidden = !problems.length;
  refill(byId("problems"), [problems, !design], () => [
    make("strong", {}, design ? "Out of date: the figures are those of the last valid design." : "No result yet."),
    ...problems.map(problemLine),
  ]);
  byId("assumed").hidden = !notices.length;
  refill(byId("notices"), notices, () => noticeLines(notices, "notice"));
  if (design) showDesign(design);
}

export function setUpShip() {
  byId("to-cautions").onclick = () => byId("cautions").scrollIntoView({ block: "center", behavior: "smooth" });
  events.addEventListener("design", show);
  work.events.addEventListener("open", () => {
    byId("title").textContent = "";
    show();
  });
  show();
}
