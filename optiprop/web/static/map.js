/** A map of one result over two inputs. A click goes to that design. */

/** @import { Draft, Edit, Field, Figure, Notice, Start, Value, Variable } from "./types.js" */
import { byId, fill, make, refill } from "./dom.js";
import { isValid, live } from "./live.js";
import { recall, remember } from "./memory.js";
import { clearFigure, drawFigure } from "./plots.js";
import { noticeLines } from "./prose.js";
import { firstRange, inputOptions, rangeEditor, resultOptions } from "./ranges.js";
import { ask, oneAtATime } from "./server.js";
import { whileShown } from "./tabs.js";
import * as work from "./work.js";

/** @typedef {{result: string, axes: {path: string, range: Variable}[]}} Settings */
/** @typedef {{path: string, places: number[], values: Value[]}} Axis */

/** @param {Axis} axis @param {number} place */
function nearest({ path, places, values }, place) {
  const distances = places.map((own) => Math.abs(own - place));
  return [path, values[distances.indexOf(Math.min(...distances))]];
}

/** @param {Start} start */
export function setUpMap(start) {
  /** @type {Settings | null} */
  let settings = recall("map", null);
  /** @type {{draft: Draft, axes: Axis[]} | null} */
  let drawn = null;
  const fieldOf = (/** @type {string} */ path) => /** @type {Field} */ (start.fields.find((own) => own.path === path));
  const axisOf = (/** @type {string} */ path) => ({ path, range: firstRange(fieldOf(path)) });
  /** @param {Notice[] | undefined} problems */
  const say = (problems) =>
    fill(
      byId("map-messages"),
      ...noticeLines(
        problems?.map(({ text }) => ({ key: null, text })),
        "problem",
      ),
    );

  /** @param {Settings | null} changed */
  function set(changed) {
    settings = changed;
    remember("map", settings);
    if (settings) draw();
  }

  /** @param {Settings} own */
  function controls(own) {
    const result = make("select", { "aria-label": "Result on the map" }, ...resultOptions(start));
    result.value = own.result;
    result.onchange = () => set({ .../** @type {Settings} */ (settings), result: result.value });
    const rows = own.axes.flatMap(({ path, range }, k) => {
      const name = ["Across", "Up"][k];
      const setAxis = (/** @type {Settings["axes"][number]} */ axis) =>
        settings && set({ ...settings, axes: settings.axes.with(k, axis) });
      const input = make("select", { "aria-label": name }, ...inputOptions(start));
      input.value = path;
      input.onchange = () => setAxis(axisOf(input.value));
      return [
        make("span", {}, name),
        input,
        rangeEditor(fieldOf(path), range, (to) => setAxis({ path, range: to }), "on the map"),
      ];
    });
    return [make("span", {}, "Result"), result, make("span"), ...rows];
  }

  /** @param {{x: number, y: number}} point */
  async function goThere({ x, y }) {
    if (!drawn) return;
    const values = Object.fromEntries([nearest(drawn.axes[0], x), nearest(drawn.axes[1], y)]);
    /** @type {{edits?: Edit[], problems?: Notice[]}} */
    const { edits, problems } = await ask("pick", { draft: drawn.draft, values });
    say(problems);
    if (edits) work.change(edits);
  }

  const draw = oneAtATime(async () => {
    if (!isValid()) return;
    const own = settings ?? { result: "brake_power_kw", axes: (live.written?.usual ?? []).slice(0, 2).map(axisOf) };
    settings = own;
    refill(byId("map-controls"), [own, Object.keys(live.design?.numbers ?? {})], () => controls(own));
    const variables = Object.fromEntries(own.axes.map(({ path, range }) => [path, range]));
    const question = /** @type {Edit[]} */ ([
      ["variables", variables],
      ["objectives", { minimise: [own.result] }],
      ["uncertainty", null],
    ]);
    const [asked, draft] = [work.work(), work.draft(...question)];
    byId("map").ariaBusy = "true";
    /** @type {{figure?: Figure, axes?: Axis[], problems?: Notice[]}} */
    const { figure, axes, problems } = await ask("map", { draft, x: own.axes[0].path });
    if (asked !== work.work() || own !== settings) return;
    say(problems);
    drawn = axes ? { draft, axes } : null;
    await drawFigure(byId("map"), figure, goThere);
    byId("map").ariaBusy = "false";
  });

  whileShown("map", draw);
  work.events.addEventListener("open", () => [set(null), clearFigure(byId("map")), say([])]);
}
