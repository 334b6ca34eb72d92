/** The form: the usual inputs first, and the others folded by section or found by search. */

/** @import { Notice, Start } from "./types.js" */
import { byId, make } from "./dom.js";
import { FieldRow } from "./field.js";
import { events, live } from "./live.js";
import * as work from "./work.js";

/** @param {Start} start */
export function setUpForm(start) {
  const rows = new Map(start.fields.map((field) => [field.path, new FieldRow(field, start)]));
  const filter = byId("filter", HTMLInputElement);
  const sections = new Map(
    [...new Set(start.fields.slice(1).map((field) => field.section))].map((name) => {
      const title = make("summary", {}, name[0].toUpperCase() + name.slice(1), make("small"));
      return [name, make("details", { "data-section": name }, title)];
    }),
  );
  byId("sections").append(...sections.values());
  /** @type {string[]} */
  let usual = [];

  /** The field of a key, or of the table that holds it, or the first of its section. @param {string | null} key */
  function rowOf(key) {
    if (!key) return undefined;
    const within = [...rows.values()].find(({ field }) => key.includes(".") && work.isWithin(field.path, key));
    return rows.get(key) ?? rows.get(key.replace(/\[.*/, "")) ?? within ?? rows.get(key.replace(/\.[^.]*$/, ""));
  }

  function arrange() {
    const wanted = live.written?.usual ?? [];
    if (usual.length && String(wanted) === String(usual)) return;
    const active = document.activeElement;
    usual = wanted;
    for (const { field, element } of rows.values()) sections.get(field.section)?.append(element);
    byId("usual").append(...usual.flatMap((path) => rows.get(path)?.element ?? []));
    if (active instanceof HTMLElement) active.focus();
  }

  function applyFilter() {
    const words = filter.value.toLowerCase().replace("draft", "draught").split(/\s+/).filter(Boolean);
    for (const { field, element } of rows.values()) {
      const text = `${field.label} ${field.path} ${field.help} ${field.options.join(" ")}`.toLowerCase();
      const isAskedFor = field.kind !== "bound" || !words.length || /limit|constraint/.test(words.join());
      element.hidden = !isAskedFor || !words.every((word) => text.includes(word));
    }
    for (const section of sections.values()) {
      section.hidden = words.length > 0 && !section.querySelector(".field:not([hidden])");
      section.open = words.length > 0;
    }
    byId("inputs").classList.toggle("is-filtered", words.length > 0);
    byId("no-match").hidden = [...rows.values()].some(({ element }) => !element.hidden);
  }

  /** @param {Notice[]} notices */
  const byRow = (notices) => Map.groupBy(notices, ({ key }) => rowOf(key));

  function show() {
    arrange();
    const [problems, notices] = [byRow(live.problems), byRow(live.notices)];
    for (const row of rows.values()) {
      row.show();
      row.say(problems.get(row) ?? [], notices.get(row) ?? []);
    }
    for (const [name, section] of sections) {
      const own = [...rows.values()].filter(({ field }) => field.section === name && !usual.includes(field.path));
      const stated = own.filter(({ field }) => live.written?.values[field.path]).length;
      const count = /** @type {HTMLElement} */ (section.querySelector("small"));
      count.textContent = stated ? `${stated} stated` : "";
      section.open ||= own.some((row) => problems.has(row));
    }
  }

  filter.oninput = applyFilter;
  events.addEventListener("settled", show);
  work.events.addEventListener("open", () => {
    filter.value = "";
    applyFilter();
    for (const row of rows.values()) row.reset();
  });
  document.addEventListener("go-to-key", (event) => {
    const key = /** @type {CustomEvent<string>} */ (event).detail;
    const row = key.startsWith("waterway.legs[") && live.written?.legs ? undefined : rowOf(key);
    if (!row) return;
    filter.value = row.field.kind === "bound" ? key : "";
    applyFilter();
    row.element.closest("details")?.setAttribute("open", "");
    row.control.focus();
    row.element.scrollIntoView({ block: "center" });
  });
}
