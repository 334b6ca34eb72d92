/** What a search is asked: the inputs that vary, and the objectives. */

/** @import { Field, Sense, Start, Variable } from "./types.js" */
import { byId, make, option, refill } from "./dom.js";
import { live } from "./live.js";
import { firstRange, inputOptions, rangeEditor, resultOptions } from "./ranges.js";
import * as work from "./work.js";

/** @type {Sense[]} */
const SENSES = ["minimise", "maximise"];

/** @param {string} label @param {boolean} checked @param {(checked: boolean) => void} set @param {string} purpose */
function tick(label, checked, set, purpose) {
  const box = make("input", { type: "checkbox", checked, "aria-label": `${purpose} ${label}` });
  box.onchange = () => set(box.checked);
  return make("label", {}, box, label);
}

/** @param {string} label @param {HTMLElement[]} options @param {(value: string) => void} add */
function adder(label, options, add) {
  const select = make("select", { "aria-label": label, className: "adder" }, option("", `${label}…`), ...options);
  select.onchange = () => select.value && add(select.value);
  return select;
}

/** Each change also goes into `live.written`, so that quick ticks build on each other. @param {Start} start */
export function showQuestion(start) {
  const written = live.written;
  if (!written) return;
  /** A variable such as a leg's depth has no field of its own. @param {string} path @returns {Field} */
  const fieldOf = (path) => start.fields.find((own) => own.path === path) ?? { ...start.fields[0], path, label: path };

  /** @param {string} path @param {Variable | null} range */
  function setVariable(path, range) {
    const all = Object.entries({ ...live.written?.variables, [path]: range }).filter(([, own]) => own);
    const variables = /** @type {Record<string, Variable>} */ (Object.fromEntries(all));
    if (live.written) live.written = { ...live.written, variables };
    work.change([["variables", variables]]);
  }

  /** @param {string} name @param {Sense | null} sense */
  function setObjective(name, sense) {
    const lists = SENSES.map((own) => {
      const others = (live.written?.objectives[own] ?? []).filter((other) => other !== name);
      return /** @type {[Sense, string[]]} */ ([own, own === sense ? [...others, name] : others]);
    });
    if (live.written) live.written = { ...live.written, objectives: { minimise: lists[0][1], maximise: lists[1][1] } };
    work.change([["objectives", Object.fromEntries(lists.filter(([, names]) => names.length))]]);
  }

  const offered = written.usual.filter((path) => fieldOf(path).varies && live.design?.used[path]);
  const paths = [...new Set([...offered, ...Object.keys(written.variables)])];
  refill(byId("variables"), [paths, written.variables], () => [
    ...paths.map((path) => {
      const [field, range] = [fieldOf(path), written.variables[path]];
      const box = tick(field.label, Boolean(range), (is) => setVariable(path, is ? firstRange(field) : null), "Vary");
      return make(
        "div",
        { className: "choice-row" },
        box,
        range && rangeEditor(field, range, (to) => setVariable(path, to), "in the search"),
      );
    }),
    adder("Vary another input", inputOptions(start), (path) => setVariable(path, firstRange(fieldOf(path)))),
  ]);

  const available = (/** @type {string} */ name) => live.design?.numbers[name] != null;
  const usual = SENSES.flatMap((own) => start.usualObjectives[own]).filter(available);
  const names = [...new Set([...usual, ...SENSES.flatMap((own) => written.objectives[own])])];
  refill(byId("objectives"), [names, written.objectives], () => [
    ...names.map((name) => {
      const label = start.results[name] ?? name;
      const sense = SENSES.find((own) => written.objectives[own].includes(name));
      const first = start.usualObjectives.maximise.includes(name) ? "maximise" : "minimise";
      const select = make("select", { "aria-label": `Aim for ${label}` }, ...SENSES.map((own) => option(own)));
      select.value = sense ?? first;
      select.onchange = () => setObjective(name, /** @type {Sense} */ (select.value));
      const box = tick(label, Boolean(sense), (is) => setObjective(name, is ? first : null), "Objective");
      return make("div", { className: "choice-row" }, box, sense && select);
    }),
    adder("Add another objective", resultOptions(start), (name) => setObjective(name, "minimise")),
  ]);
}

/** The study's `uncertainty`, which a search and a comparison share. @param {string} id */
export function showUncertainty(id) {
  const box = byId(id, HTMLInputElement);
  box.checked = live.design?.hasUncertainty ?? false;
  box.onchange = () => work.change([["uncertainty", box.checked ? "true" : null]]);
}
