/** Draws the report's figures with plotly.js, and updates them in place. */

/** @import { Figure, Panel } from "./types.js" */
import { fill, make } from "./dom.js";

/** @typedef {{x: number, y: number, customdata?: number}} Point */
/** @typedef {HTMLElement & {on: (event: string, listener: (data: {points: Point[]}) => void) => void}} Plot */
/** @typedef {{react: (plot: HTMLElement, data: object[], layout: object, config: object) => Promise<Plot>, purge: (plot: Element) => void, Plots: {resize: (plot: Element) => void}}} Library */

const ROOM_FOR_A_LEGEND = 560;
const CONFIG = {
  displaylogo: false,
  showSendToCloud: false,
  modeBarButtonsToRemove: ["select2d", "lasso2d", "zoomIn2d", "zoomOut2d", "autoScale2d"],
};
const plotly = () => /** @type {{Plotly: Library}} */ (/** @type {unknown} */ (globalThis)).Plotly;

/** @param {HTMLElement} holder */
export function clearFigure(holder) {
  for (const plot of holder.querySelectorAll(".plot")) {
    resizing.unobserve(plot);
    plotly().purge(plot);
  }
  holder.hidden = true;
  delete holder.dataset.shape;
  fill(holder);
}

/** @param {Panel} panel @param {HTMLElement} plot */
function layoutOf({ layout, data }, plot) {
  // The user's zoom lasts for as long as the axes mean the same.
  const uirevision = JSON.stringify([layout.xaxis, layout.yaxis].map((axis) => Object(axis).title));
  const font = { family: "system-ui, sans-serif", size: 10.5, color: "#22303c" };
  const hasColourBar = data.some((trace) => Object(trace).colorbar ?? Object(trace).marker?.colorbar);
  const isBeside = data.length > 3 && !hasColourBar && plot.clientWidth > ROOM_FOR_A_LEGEND;
  const legend = isBeside ? { x: 1.02, y: 1 } : layout.legend;
  return { ...layout, uirevision, font, legend, margin: { l: 52, r: 12, t: 22, b: 40 } };
}

const resizing = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (target.clientWidth && target.classList.contains("js-plotly-plot")) plotly().Plots.resize(target);
  }
});

/** @param {HTMLElement} holder @param {Figure | null | undefined} figure @param {(point: Point) => void} [onClick] */
export async function drawFigure(holder, figure, onClick) {
  if (!figure) return clearFigure(holder);
  const shape = JSON.stringify([figure.title, figure.panels.map(({ title }) => title)]);
  const isNew = holder.dataset.shape !== shape;
  if (isNew) {
    clearFigure(holder);
    const panels = figure.panels.map(({ title }) =>
      make("div", {}, title && make("h4", {}, title), make("div", { className: "plot" })),
    );
    const all = make("div", { className: `panels of-${Math.min(panels.length, 2)}` }, ...panels);
    fill(holder, make("h3", {}, figure.title), make("figcaption"), all);
    holder.dataset.shape = shape;
    holder.hidden = false;
  }
  holder.children[1].textContent = figure.caption;
  const plots = /** @type {HTMLElement[]} */ ([...holder.querySelectorAll(".plot")]);
  const drawings = figure.panels.map((panel, k) =>
    plotly().react(plots[k], panel.data, layoutOf(panel, plots[k]), CONFIG),
  );
  for (const plot of await Promise.all(drawings)) {
    if (isNew) resizing.observe(plot);
    if (isNew && onClick) plot.on?.("plotly_click", ({ points }) => onClick(points.find(isPickable) ?? points[0]));
  }
}

/** @param {Point} point */
const isPickable = (point) => point.customdata !== undefined;
