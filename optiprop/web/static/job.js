/** Follows one kind of long work on the server: its progress, its Cancel button, its result and its files. */

/** @import { Draft, Notice } from "./types.js" */
import { button, fill, make, offerDownload, refill } from "./dom.js";
import { recall, remember } from "./memory.js";
import { noticeLines } from "./prose.js";
import { COMPILING, post } from "./server.js";
import * as work from "./work.js";

const POLL_MS = 200;

/**
 * @template Result
 * @typedef {object} State
 * @property {"running" | "done" | "failed" | "cancelled" | "unknown"} [status]
 * @property {string} [label]
 * @property {number | null} [share]
 * @property {boolean} [isCompiling]
 * @property {number} [resultNumber]
 * @property {Result} [result]
 * @property {string[]} [files]
 * @property {Notice[]} [problems]
 * @property {Notice[]} [notices]
 */

/** @template Result */
export class Job {
  /** @param {string} kind @param {HTMLElement} holder @param {() => unknown} onChange */
  constructor(kind, holder, onChange) {
    this.kind = kind;
    this.holder = holder;
    this.onChange = onChange;
    /** `inputs` tells whether the result is still that of the study on the form. @type {{id: string, draft: Draft, inputs: string} | null} */
    this.order = recall(`job.${kind}`, null);
    /** @type {State<Result>} */
    this.state = {};
    /** @type {Result | null} */
    this.result = null;
    this.progress = make("progress", { "aria-label": "Progress" });
    this.label = make("span");
    work.events.addEventListener("open", () => this.forget());
    if (this.order) this.follow();
  }

  get isRunning() {
    return this.state.status === "running";
  }

  forget() {
    if (this.isRunning) this.cancel();
    this.setOrder(null, {});
  }

  /** @param {Job<Result>["order"]} order @param {State<Result>} state */
  setOrder(order, state) {
    this.order = order;
    this.result = null;
    remember(`job.${this.kind}`, order);
    this.show(state);
  }

  /** Resolves when the work has ended. @param {Draft} draft @param {string} inputs @param {Record<string, string>} [options] */
  async start(draft, inputs, options = {}) {
    this.forget();
    const order = { id: "", draft, inputs };
    this.setOrder(order, { status: "running", label: "Starting" });
    const { job, problems } = await (await post("job/start", { kind: this.kind, draft, options })).json();
    if (this.order !== order) return job && post("job/cancel", { job });
    if (!job) return this.setOrder(null, { status: "failed", problems });
    order.id = job;
    remember(`job.${this.kind}`, order);
    await this.follow();
  }

  cancel() {
    if (this.order?.id) post("job/cancel", { job: this.order.id });
    else this.setOrder(null, { status: "cancelled" });
  }

  async follow() {
    const order = this.order;
    do {
      const asked = { job: order?.id, known_result: this.state.resultNumber ?? 0 };
      const state = await (await post("job/state", asked)).json();
      if (this.order !== order) return;
      this.result = state.result ?? this.result;
      this.show(state);
      if (this.isRunning) await new Promise((resume) => setTimeout(resume, POLL_MS));
    } while (this.isRunning && this.order === order);
  }

  /** @param {string} name */
  async download(name) {
    const response = await post("job/file", { job: this.order?.id, name });
    if (response.ok) offerDownload(name, await response.blob());
    else this.show(await response.json());
  }

  /** @param {State<Result>} state */
  show(state) {
    this.state = state;
    const { status, label, share, files = [], problems, notices } = state;
    this.holder.dataset.status = status ?? "";
    fill(this.label, state.isCompiling ? COMPILING : `${label}…`);
    if (share == null) this.progress.removeAttribute("value");
    else this.progress.value = share;
    refill(this.holder, [status, files, problems, notices], () => [
      this.isRunning &&
        make(
          "div",
          { className: "progress" },
          this.progress,
          this.label,
          button("Cancel", () => this.cancel()),
        ),
      status === "cancelled" &&
        make("p", { className: "notice" }, this.result ? "Cancelled. This is what was found so far." : "Cancelled."),
      ...noticeLines(problems, "problem"),
      ...noticeLines(notices, "notice"),
      files.length > 0 &&
        make(
          "p",
          { className: "files" },
          "Download: ",
          ...files.map((name) => button(name, () => this.download(name), { className: "link" })),
        ),
    ]);
    queueMicrotask(this.onChange);
  }
}
