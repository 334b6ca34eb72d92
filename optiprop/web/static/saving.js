/** Saves the study, and downloads what is made from it. */

/** @import { Notice } from "./types.js" */
import { byId, fill, offerDownload } from "./dom.js";
import { Job } from "./job.js";
import { live, settled } from "./live.js";
import { noticeLines } from "./prose.js";
import { ask } from "./server.js";
import { freeName, isPinned, pinning } from "./variants.js";
import * as work from "./work.js";

/** @param {Notice[] | undefined} problems */
const say = (problems) => fill(byId("save-messages"), ...noticeLines(problems, "problem"));

/** Variants are changes of the baseline, so the user says whether the design on the form is to replace it. */
export async function openSaveDialog() {
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur(); // commits what is being typed
  await settled();
  const hasChoice = work.work().edits.length > 0 && Object.keys(live.written?.variants ?? {}).length > 0;
  byId("save-choice").hidden = !hasChoice;
  byId("keep-baseline", HTMLInputElement).checked = hasChoice;
  byId("kept-as").textContent = isPinned()
    ? "This design is one of its variants."
    : `This design becomes “${freeName()}”.`;
  const { name, checksum } = work.savedFile();
  const isBroken = live.problems.length > 0;
  const spare = isBroken && checksum && !name.includes("-unfinished") ? "-unfinished$&" : "$&";
  byId("save-name", HTMLInputElement).value = name.replace(/\.\w+$/, spare);
  const text = "The study has a mistake. The command line will refuse this file until you mend it.";
  say(isBroken ? [{ key: null, text }] : []);
  byId("save-dialog", HTMLDialogElement).showModal();
}

async function save() {
  const typed = byId("save-name", HTMLInputElement).value.trim();
  const name = /\.ya?ml$/i.test(typed) ? typed : `${typed}.yaml`;
  const keepsBaseline = byId("keep-baseline", HTMLInputElement).checked;
  const { base, edits } = work.work();
  const pinned = isPinned() ? base : work.merged(base, [pinning(freeName(), edits)]);
  const draft = keepsBaseline ? { ...work.baselineDraft(), changes: pinned } : work.draft();
  const checksum = name === work.savedFile().name ? work.savedFile().checksum : null;
  /** @type {work.StudyFile & {problems?: Notice[]}} */
  const saved = await ask("save", { draft, name, checksum });
  if (saved.problems) return say(saved.problems);
  work.markSaved(saved, keepsBaseline ? edits : []);
  byId("save-dialog", HTMLDialogElement).close();
}

function setUpDownloads() {
  /** @type {Record<string, Job<never>>} */
  const jobs = Object.fromEntries(
    ["report", "datasheet"].map((kind) => [kind, new Job(kind, byId(`${kind}-job`), () => {})]),
  );
  for (const trigger of byId("download-dialog").querySelectorAll("button[data-file]")) {
    const { job: kind = "", file = "" } = /** @type {HTMLElement} */ (trigger).dataset;
    trigger.addEventListener("click", async () => {
      const [job, inputs] = [jobs[kind], JSON.stringify(work.draft())];
      if (job.order?.inputs !== inputs || job.state.status !== "done") await job.start(work.draft(), inputs);
      if (job.order?.inputs === inputs && job.state.files?.includes(file)) job.download(file);
    });
  }
  byId("download-study").onclick = async () => {
    /** @type {{text?: string, problems?: Notice[]}} */
    const { text, problems } = await ask("text", { draft: work.draft() });
    fill(byId("download-messages"), ...noticeLines(problems, "problem"));
    if (text) offerDownload(work.savedFile().name, new Blob([text], { type: "text/yaml" }));
  };
  byId("download").onclick = async () => {
    await settled();
    byId("download-plan").hidden = !live.design?.hasPlan;
    for (const job of Object.values(jobs)) if (job.order?.inputs !== JSON.stringify(work.draft())) job.forget();
    byId("download-dialog", HTMLDialogElement).showModal();
  };
}

export function setUpSaving() {
  byId("save").onclick = openSaveDialog;
  byId("save-form").onsubmit = (event) => {
    event.preventDefault();
    save();
  };
  setUpDownloads();
}
