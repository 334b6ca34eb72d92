/** Pins designs as variants of the baseline, and shows their comparison. */

/** @import { Answer, Edit, Evaluation, Field, Start, Table, Value } from "./types.js" */
import { button, byId, fill, make, refill } from "./dom.js";
import { Job } from "./job.js";
import { live, settled } from "./live.js";
import { withUnit } from "./numbers.js";
import { answerBlock, tableBlock } from "./prose.js";
import { showUncertainty } from "./question.js";
import { ask } from "./server.js";
import { holdsKeys, showTab, whileShown } from "./tabs.js";
import * as work from "./work.js";

/** @typedef {{answer: Answer, tables: Table[], edits: Record<string, Edit[]>}} Comparison */

const INVESTMENT = "costs.investment";
const variants = () => live.written?.variants ?? {};
const inputsOfTheComparison = () => {
  const { written, design } = live.baseline;
  return JSON.stringify([written?.values, written?.legs, variants(), design?.hasUncertainty]);
};

/** The edit that adds the design on the form to the variants. @param {string} name @param {Edit[]} edits @returns {Edit} */
export const pinning = (name, edits) => ["variants", { ...variants(), [name]: Object.fromEntries(edits) }];

/** Whether the design on the form is a variant already. */
export function isPinned() {
  const own = JSON.stringify(Object.fromEntries(work.work().edits));
  return Object.values(variants()).some((changes) => JSON.stringify(changes) === own);
}

export function freeName() {
  let number = Object.keys(variants()).length + 1;
  while (`Variant ${number}` in variants()) number += 1;
  return `Variant ${number}`;
}

/** @param {Value} value @returns {string} */
function inShort(value) {
  if (Array.isArray(value))
    return value.some((own) => typeof own === "object") ? `${value.length} rows` : value.join("; ");
  if (typeof value !== "object" || value === null) return value === null ? "not stated" : String(value);
  return Object.entries(value)
    .map(([key, own]) => `${key} ${inShort(/** @type {Value} */ (own))}`)
    .join(", ");
}

/** @param {Start} start */
export function setUpVariants(start) {
  /** @type {Job<Comparison>} */
  const job = new Job("compare", byId("compare-job"), show);
  const [name, investment] = [byId("variant-name", HTMLInputElement), byId("variant-investment", HTMLInputElement)];
  const price = /** @type {Field} */ (start.fields.find(({ path }) => path === INVESTMENT));

  async function compare() {
    await settled();
    if (Object.keys(variants()).length) job.start(work.baselineDraft(), inputsOfTheComparison());
  }

  /** @param {[string, Record<string, Value>]} variant @param {Edit[] | undefined} edits */
  function row([own, changes], edits) {
    const remove = () =>
      work.change([["variants", Object.fromEntries(Object.entries(variants()).filter(([other]) => other !== own))]]);
    const load = {
      "aria-label": `Load ${own}`,
      disabled: !edits,
      title: edits ? "Show it on the form" : "Compare first",
    };
    return make(
      "li",
      {},
      make("div", {}, make("strong", {}, own), make("small", {}, inShort(changes))),
      button("Load", () => work.update({ edits }), load),
      button("Remove", remove, { "aria-label": `Remove ${own}` }),
    );
  }

  function show() {
    const all = Object.entries(variants());
    const isCurrent = job.order?.inputs === inputsOfTheComparison();
    /** A variant with variables of its own has no design until they have been searched. @param {typeof all[number]} variant */
    const editsOf = ([own, changes]) => {
      const isPlain = Object.keys(changes ?? {}).every((key) => key.includes(".") && !key.startsWith("variables"));
      return isPlain ? Object.entries(changes ?? {}) : isCurrent ? job.result?.edits[own] : undefined;
    };
    refill(byId("variants"), [all, all.map(editsOf)], () => all.map((own) => row(own, editsOf(own))));
    byId("no-variants").hidden = all.length > 0;
    byId("run-compare", HTMLButtonElement).disabled = !all.length || job.isRunning;
    byId("comparison-is-old").hidden = !job.result || isCurrent;
    const found = job.result;
    refill(byId("comparison"), found, () =>
      found ? [answerBlock(found.answer), ...found.tables.map(tableBlock)] : [],
    );
  }

  byId("pin").onclick = () => {
    [name.value, investment.value] = [freeName(), live.written?.values[INVESTMENT] ?? ""];
    fill(byId("pin-messages"));
    byId("pin-dialog", HTMLDialogElement).showModal();
    name.select();
  };
  const sayIfTaken = () => {
    const isTaken = Object.hasOwn(variants(), name.value.trim());
    fill(byId("pin-messages"), isTaken && make("p", { className: "old" }, "This replaces the variant of that name."));
  };
  name.oninput = sayIfTaken;
  byId("pin-form").onsubmit = async (event) => {
    event.preventDefault();
    const text = withUnit(price, investment.value);
    const isNew = text !== (live.written?.values[INVESTMENT] ?? "");
    /** @type {Edit[]} */
    const priced = isNew ? [[INVESTMENT, text || null]] : [];
    /** @type {Evaluation} */
    const { problems } = await ask("design", { draft: work.draft(...priced) });
    const lines = (problems ?? []).map((own) => make("p", { className: "problem" }, own.text));
    fill(byId("pin-messages"), ...lines);
    if (problems) return;
    const edits = work.merged(work.work().edits, priced);
    work.update({ edits, base: work.merged(work.work().base, [pinning(name.value.trim() || freeName(), edits)]) });
    byId("pin-dialog", HTMLDialogElement).close();
    showTab("variants");
    compare();
  };
  byId("run-compare").onclick = compare;
  whileShown("variants", () => [showUncertainty("compare-uncertainty"), show()]);
  holdsKeys("variants", /^variants/);
}
