/** The table of legs, which takes typing and cells pasted from a spreadsheet. */

/** @import { Field, Leg, Notice, Start } from "./types.js" */
import { button, byId, fill, make, refill } from "./dom.js";
import { editsFor } from "./field.js";
import { live } from "./live.js";
import { withUnit } from "./numbers.js";
import { noticeLines } from "./prose.js";
import { ask } from "./server.js";
import { holdsKeys } from "./tabs.js";
import * as work from "./work.js";

const ALWAYS_SHOWN = ["name", "length", "depth", "current", "width"];
const LEGS = "waterway.legs";

/** @param {Start} start @returns {() => void} What brings the table up to date. */
export function setUpLegs(start) {
  const field = /** @type {Field} */ (start.fields.find(({ path }) => path === LEGS));
  const showsAll = byId("all-columns", HTMLInputElement);
  /** Ahead of the server, so that quick edits build on each other. @type {Leg[]} */
  let legs = [];
  /** The legs that the messages of a paste are about. */
  let pasted = "";

  /** A column takes the unit that all of its cells have, so a bare number means the same as its neighbours. */
  function columns() {
    const shown = start.legColumns.filter(
      ({ key }) => showsAll.checked || ALWAYS_SHOWN.includes(key) || legs.some((leg) => leg[key]),
    );
    return shown.map((own) => {
      const units = new Set(
        legs.flatMap((leg) => String(leg[own.key]).match(/^[-+\d.,]+ ?([a-z][\w/]*)$/i)?.[1] ?? []),
      );
      return own.unit && units.size === 1 ? { ...own, unit: [...units][0] } : own;
    });
  }

  /** @param {Leg[]} changed */
  function set(changed) {
    legs = changed.map((leg) => Object.fromEntries(Object.entries(leg).filter(([, text]) => text !== "")));
    work.change(editsFor(field, legs));
  }

  /** Cells with no headings fill the table from the cell that has the keyboard. @param {string[][]} cells @param {number} row @param {number} column */
  function fillFrom(cells, row, column) {
    const [shown, changed] = [columns().slice(column), legs.map((leg) => ({ ...leg }))];
    if (cells.some((line) => line.slice(shown.length).some(Boolean))) {
      const text = "The pasted cells are wider than the table from this cell on. Paste them with their headings.";
      pasted = JSON.stringify(legs);
      return say({ problems: [{ key: null, text }] });
    }
    cells.forEach((line, k) => {
      const entries = line.slice(0, shown.length).map((text, j) => [shown[j].key, withUnit(shown[j], text)]);
      changed[row + k] = { ...changed[row + k], ...Object.fromEntries(entries) };
    });
    say({});
    set(changed);
  }

  /** @param {{problems?: Notice[], notices?: Notice[]}} found */
  function say({ problems, notices }) {
    const plain = (/** @type {Notice[] | undefined} */ all) => all?.map(({ text }) => ({ key: null, text }));
    fill(byId("paste-messages"), ...noticeLines(plain(problems), "problem"), ...noticeLines(plain(notices), "notice"));
  }

  /** @param {string} text */
  async function replaceBy(text) {
    /** @type {{legs?: Leg[], problems?: Notice[], notices?: Notice[]}} */
    const found = await ask("paste", { draft: work.draft(), text });
    say(found);
    pasted = JSON.stringify(found.legs ?? legs);
    if (found.legs) set(found.legs);
  }

  /** @param {ClipboardEvent} event @param {number} row @param {number} column */
  function paste(event, row, column) {
    const text = event.clipboardData?.getData("text/plain").replace(/[\r\n]+$/, "") ?? "";
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    const cells = text.split(/\r?\n/).map((line) => line.split("\t"));
    const hasHeadings = cells[0].length > 1 && !cells[0].some((cell) => /^\s*[+\-−]?[.,]?\d/.test(cell));
    if (hasHeadings) replaceBy(text);
    else fillFrom(cells, row, column);
  }

  /** @param {Start["legColumns"][number]} own @param {number} row @param {number} column */
  function cell(own, row, column) {
    const key = `${LEGS}[${row}].${own.key}`;
    const problem = live.problems.find((found) => found.key === key);
    const shared = {
      "aria-label": `${own.label} of leg ${row + 1}`,
      "aria-invalid": Boolean(problem),
      "data-key": key,
    };
    const input =
      own.kind === "choice"
        ? make("input", { ...shared, type: "checkbox", checked: legs[row][own.key] === "true" })
        : make("input", { ...shared, type: "text", defaultValue: legs[row][own.key] ?? "", autocomplete: "off" });
    input.onchange = () => {
      const text = own.kind === "choice" ? String(input.checked || "") : withUnit(own, input.value);
      set(legs.with(row, { ...legs[row], [own.key]: text }));
    };
    input.onpaste = (event) => paste(event, row, column);
    return make("td", {}, input, problem && make("p", { className: "problem" }, problem.text.replace(`${key} `, "")));
  }

  function table() {
    if (!live.written?.legs) {
      return [make("p", { className: "empty" }, "These legs cannot be edited here: they are over 300, or unreadable.")];
    }
    if (!legs.length)
      return [make("p", { className: "empty" }, "The study has no route. Add a leg, or paste legs below.")];
    const shown = columns();
    const head = shown.map(({ label, unit, help }) => make("th", { title: help }, unit ? `${label} [${unit}]` : label));
    const rows = legs.map((_, row) => {
      const add = () => set(legs.toSpliced(row + 1, 0, { ...legs[row], name: "" }));
      const actions = [
        button("+", add, { "aria-label": `Repeat leg ${row + 1}`, title: "Repeat this leg below" }),
        button("✕", () => set(legs.toSpliced(row, 1)), {
          "aria-label": `Remove leg ${row + 1}`,
          title: "Remove this leg",
        }),
      ];
      const cells = shown.map((own, column) => cell(own, row, column));
      return make("tr", {}, ...cells, make("td", { className: "actions" }, ...actions));
    });
    return [make("table", {}, make("tr", {}, ...head, make("th")), ...rows)];
  }

  function show() {
    legs = live.written?.legs ?? [];
    if (JSON.stringify(legs) !== pasted) say({});
    byId("add-leg", HTMLButtonElement).disabled = !live.written?.legs;
    refill(byId("legs"), [live.written?.legs, live.problems, showsAll.checked], table);
  }

  byId("add-leg").onclick = () => {
    const depth = live.design?.used["waterway.depth"]?.text ?? "";
    set([...legs, legs.length ? { ...legs.at(-1), name: "" } : { length: "10 km", depth }]);
  };
  byId("paste-legs").onpaste = (event) => {
    event.preventDefault();
    replaceBy(event.clipboardData?.getData("text/plain") ?? "");
  };
  showsAll.onchange = show;
  work.events.addEventListener("open", () => say({}));
  holdsKeys("route", /^waterway\.legs\[/, (key) => {
    /** @type {HTMLElement | null} */ (document.querySelector(`[data-key="${CSS.escape(key)}"]`))?.focus();
  });
  return show;
}
