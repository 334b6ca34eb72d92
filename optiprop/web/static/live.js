/** Keeps the latest evaluation of the design on the form. */

/** @import { Design, Evaluation, Notice, Written } from "./types.js" */
import { recall, remember } from "./memory.js";
import { ask, oneAtATime } from "./server.js";
import * as work from "./work.js";

export const live = {
  /** @type {Written | null} */
  written: recall("written", null),
  /** The last design that had no mistake. @type {Design | null} */
  design: recall("design", null),
  /** @type {Evaluation} */
  baseline: {},
  /** @type {Notice[]} */
  problems: [],
  /** @type {Notice[]} */
  notices: [],
  /** Whether nothing has changed since this evaluation was asked for. */
  isSettled: false,
};

/** It sends "design" after each evaluation, and "settled" if no other is to follow. */
export const events = new EventTarget();
let baselineAsked = "";

const evaluate = oneAtATime(async () => {
  const [asked, baselineDraft, draft] = [work.work(), work.baselineDraft(), work.draft()];
  const changed = asked.edits.map(([path]) => path);
  if (changed.length && baselineAsked !== JSON.stringify(baselineDraft)) {
    live.baseline = await ask("design", { draft: baselineDraft });
    baselineAsked = live.baseline.written ? JSON.stringify(baselineDraft) : "";
  }
  const baseline = changed.length ? live.baseline.design?.numbers : null;
  /** @type {Evaluation} */
  const found = await ask("design", { draft, baseline, changed });
  if (!changed.length && found.written) [live.baseline, baselineAsked] = [found, JSON.stringify(baselineDraft)];
  live.written = found.written ?? live.written;
  live.design = found.design ?? live.design;
  [live.problems, live.notices] = [found.problems ?? [], found.notices ?? []];
  live.isSettled = asked === work.work();
  document.body.dataset.settled = String(live.isSettled);
  events.dispatchEvent(new Event("design"));
  if (live.isSettled) events.dispatchEvent(new Event("settled"));
});

export function refresh() {
  live.isSettled = false;
  document.body.dataset.settled = "false";
  evaluate();
}

export const isValid = () => live.isSettled && live.design !== null && !live.problems.length;

/** Resolves once the form's values are those of the latest change. */
export function settled() {
  return live.isSettled ? null : new Promise((resume) => events.addEventListener("settled", resume, { once: true }));
}

work.events.addEventListener("change", refresh);
work.events.addEventListener("open", () => Object.assign(live, { written: null, design: null, problems: [] }));
addEventListener("pagehide", () => remember("design", live.design) && remember("written", live.written));
