/**
 * The tab's work, with its undo history.
 *
 * The baseline is the study's text with the changes in `base`. The design on the form is the baseline with `edits`.
 */

/** @import { Draft, Edit } from "./types.js" */
import { recall, remember } from "./memory.js";

/** @typedef {{name: string, text: string, base: Edit[], edits: Edit[]}} Work */
/** @typedef {{name: string, text: string, checksum: string | null, variant?: Edit[]}} StudyFile */

const MOST_UNDOS = 200;
/** These ask a question or name a report. They are no part of a design, and so go straight to the baseline. */
const OF_THE_STUDY =
  /^(name|variables|objectives|variants|uncertainty|search|advice|report|limits\.\w+\.(min|max))(\.|$)/;

/** @type {Work | null} */
let current = recall("work", null);
/** The file as it was opened or last saved. Undo does not turn it back. @type {StudyFile | null} */
let file = recall("file", null);
let { past, future } = recall("history", { past: /** @type {Work[]} */ ([]), future: /** @type {Work[]} */ ([]) });
/** The slider that is being dragged, whose moves make one step of undo. @type {unknown} */
let gesture = null;
/** @type {Map<string, string[]>} */
const displacing = new Map();

/** It sends "change", and before that "open" for another study. */
export const events = new EventTarget();

export const isOpen = () => current !== null;
export const work = () => /** @type {Work} */ (current);
export const savedFile = () => /** @type {StudyFile} */ (file);
export const canUndo = () => past.length > 0;
export const canRedo = () => future.length > 0;

export function hasChanges() {
  if (!current) return false;
  const hasOtherEdits = current.edits.length > 0 && JSON.stringify(current.edits) !== JSON.stringify(file?.variant);
  return current.text !== file?.text || current.base.length > 0 || hasOtherEdits;
}

/** @returns {Draft} */
export const baselineDraft = () => ({ name: work().name, text: work().text, changes: work().base });

/** @param {...Edit} more @returns {Draft} */
export const draft = (...more) => ({ ...baselineDraft(), changes: [...work().base, ...work().edits, ...more] });

/** @param {{path: string, displaces: string[]}[]} fields */
export function learnDisplacing(fields) {
  for (const { path, displaces } of fields) displacing.set(path, displaces);
}

function announce() {
  remember("file", file);
  if (!remember("work", current)) {
    remember("history", { past: [], future: [] });
    remember("work", current);
  }
  events.dispatchEvent(new Event("change"));
}

addEventListener("pagehide", () => remember("history", { past, future }));

/** @param {Partial<Work>} parts @param {unknown} [ofGesture] */
export function update(parts, ofGesture = null) {
  if (!ofGesture || ofGesture !== gesture) past = [...past.slice(-MOST_UNDOS), work()];
  [current, future, gesture] = [{ ...work(), ...parts }, [], ofGesture];
  announce();
}

export function endGesture() {
  gesture = null;
}

/** @param {string} path @param {string} section */
export const isWithin = (path, section) => path === section || path.startsWith(`${section}.`);

/** Later edits take the place of those that they undo. @param {Edit[]} edits @param {Edit[]} later */
export function merged(edits, later) {
  let all = edits;
  for (const [path, value] of later) {
    const undone = [path, ...((value !== null && displacing.get(path)) || [])];
    all = [...all.filter(([own]) => !undone.some((section) => isWithin(own, section))), [path, value]];
  }
  return all;
}

/** @param {Edit[]} edits @param {unknown} [ofGesture] */
export function change(edits, ofGesture = null) {
  const ofStudy = edits.filter(([path]) => OF_THE_STUDY.test(path));
  const ofDesign = edits.filter((own) => !ofStudy.includes(own));
  update({ base: merged(work().base, ofStudy), edits: merged(work().edits, ofDesign) }, ofGesture);
}

/** @param {string} path */
export function revert(path) {
  update({ edits: work().edits.filter(([own]) => own !== path) });
}

/** @param {...Edit} more */
export function setAsBaseline(...more) {
  update({ base: [...work().base, ...work().edits, ...more], edits: [] });
}

/** @param {StudyFile} opened */
export function open({ name, text, checksum }) {
  [file, current, past, future] = [{ name, text, checksum }, { name, text, base: [], edits: [] }, [], []];
  events.dispatchEvent(new Event("open"));
  announce();
}

/** The saved text is the baseline from now on, and holds any `edits` as a variant. @param {StudyFile} saved @param {Edit[]} edits */
export function markSaved({ name, text, checksum }, edits) {
  file = { name, text, checksum, variant: edits };
  update({ name, text, base: [], edits });
}

/** @param {Work[]} from @param {Work[]} to */
function step(from, to) {
  const next = from.pop();
  if (!next) return;
  to.push(work());
  [current, gesture] = [next, null];
  announce();
}

export const undo = () => step(past, future);
export const redo = () => step(future, past);
