/** The range over which an input varies, on a map or in a search. */

/** @import { Field, Start, Variable } from "./types.js" */
import { make, option } from "./dom.js";
import { live } from "./live.js";
import { rangeAround, textOf, withUnit } from "./numbers.js";

/** The range that the study has, or else one around the design. @param {Field} field @returns {Variable} */
export function firstRange(field) {
  const stated = live.written?.variables[field.path];
  if (stated) return stated;
  if (field.kind === "choice") return { values: field.options.filter((own) => own !== "measured").slice(0, 12) };
  const number = live.design?.used[field.path]?.number;
  if (number == null) return { min: "", max: "" };
  const { min, max } = rangeAround(field, number);
  return { min: textOf(field, min), max: textOf(field, max) };
}

/** @param {Field} field @param {Variable} range @param {(range: Variable) => void} set @param {string} purpose */
export function rangeEditor(field, range, set, purpose) {
  let latest = range;
  /** @param {string} name @param {string} defaultValue @param {(text: string) => Variable} read */
  const input = (name, defaultValue, read) => {
    const own = make("input", { type: "text", defaultValue, "aria-label": `${field.label}, ${name} ${purpose}` });
    own.onchange = () => {
      latest = { ...latest, ...read(own.value) };
      set(latest);
    };
    return own;
  };
  if (range.values) {
    const read = (/** @type {string} */ text) => ({
      values: text.split(/;|, /).flatMap((own) => withUnit(field, own) || []),
    });
    return make("span", { className: "range list" }, input("values", [range.values].flat().join("; "), read));
  }
  const from = input("from", range.min ?? "", (text) => ({ min: withUnit(field, text) }));
  const to = input("to", range.max ?? "", (text) => ({ max: withUnit(field, text) }));
  return make("span", { className: "range" }, from, "to", to);
}

/** The inputs that can vary, by section. @param {Start} start */
export function inputOptions(start) {
  const sections = Map.groupBy(
    start.fields.filter(({ varies }) => varies),
    ({ section }) => section,
  );
  return [...sections].map(([label, own]) =>
    make("optgroup", { label }, ...own.map((one) => option(one.path, one.label))),
  );
}

/** The results that the design has. @param {Start} start */
export function resultOptions(start) {
  const names = Object.keys(start.results).filter((name) => live.design?.numbers[name] != null);
  return names
    .sort((a, b) => start.results[a].localeCompare(start.results[b]))
    .map((name) => option(name, start.results[name]));
}
