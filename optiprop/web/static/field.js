/** One input on the form. */

/** @import { Edit, Field, Notice, Start } from "./types.js" */
import { button, fill, make, option } from "./dom.js";
import { uploadButton } from "./files.js";
import { live } from "./live.js";
import { recall, remember } from "./memory.js";
import { rangeAround, textOf, withUnit } from "./numbers.js";
import { withKeys } from "./prose.js";
import * as work from "./work.js";

/** The lengths that tables have taken the place of. @type {Record<string, string>} */
let replaced = recall("replaced", {});
work.events.addEventListener("open", () => {
  replaced = {};
  remember("replaced", replaced);
});

/** What a table leaves unsaid when it goes: as it was before, or as the table had it. @param {Field} field @returns {Edit[]} */
function restoring(field) {
  const values = live.written?.values ?? {};
  const others = ["waterway.legs", "waterway.gauge.file"].filter((path) => path !== field.path && values[path]);
  return field.replaces.flatMap((path) => {
    const isDepth = path === "waterway.depth";
    const depth = live.design?.numbers.depth_m;
    const text = replaced[path] ?? (isDepth ? depth && `${depth.toFixed(2)} m` : live.design?.used[path]?.text);
    return text && !values[path] && !(isDepth && others.length) ? [[path, text]] : [];
  });
}

/** The edits that give an input this text. A table also clears what it replaces. @param {Field} field @param {string | object[]} value @returns {Edit[]} */
export function editsFor(field, value) {
  // Without its file, a gauge or a mesh is nothing.
  if (!value.length) return [[field.path.replace(/\.file$/, ""), null], ...restoring(field)];
  const values = live.written?.values ?? {};
  const cleared = field.replaces.filter((path) => values[path]);
  for (const path of cleared) if (/^\d.* m$/.test(values[path])) replaced[path] = values[path];
  remember("replaced", replaced);
  return [...cleared.map((path) => /** @type {Edit} */ ([path, null])), [field.path, value]];
}

export class FieldRow {
  /** @param {Field} field @param {Start} start */
  constructor(field, start) {
    const id = `input:${field.path}`;
    this.field = field;
    this.isTyping = false;
    this.isDragging = false;
    this.shown = "";
    this.control = this.makeControl(id);
    this.slider = field.kind === "quantity" || (field.kind === "count" && field.varies) ? this.makeSlider() : null;
    this.used = make("span", { className: "used" });
    this.messages = make("div", { className: "messages", id: `messages:${field.path}` });
    const back = { className: "revert", title: "Back to the baseline", "aria-label": `Revert ${field.label}` };
    this.revert = button("↺", () => [work.revert(field.path), this.control.focus()], back);
    const unit = field.unit && make("span", { className: "unit" }, ` [${field.unit}]`);
    const help = make("p", { className: "help", id: `help:${field.path}` }, ...withKeys(field.help));
    help.append(" ", make("code", { className: "key" }, field.path));
    this.element = make(
      "div",
      { className: `field ${field.kind}`, "data-path": field.path },
      make("label", { htmlFor: id, title: field.help.replaceAll("`", "") }, field.label, unit),
      this.revert,
      this.control,
      this.slider,
      this.used,
      field.kind === "file" &&
        uploadButton(
          start,
          field.label,
          (name) => this.set(name),
          (found) => this.say(found, []),
        ),
      this.messages,
      help,
    );
  }

  /** @param {string} text @param {unknown} [gesture] */
  set(text, gesture) {
    this.isTyping = false;
    this.control.value = text;
    work.change(editsFor(this.field, text), gesture);
  }

  /** @param {string} id */
  makeControl(id) {
    const { kind, options, path } = this.field;
    const onchange = () => this.set(withUnit(this.field, this.control.value));
    const shared = { id, onchange, "aria-describedby": `messages:${path} help:${path}` };
    if (kind === "choice") {
      const words = new Map([
        ["true", "yes"],
        ["false", "no"],
      ]);
      return make("select", shared, option(""), ...options.map((own) => option(own, words.get(own))));
    }
    const oninput = () => Object.assign(this, { isTyping: true });
    const onblur = () => Object.assign(this, { isTyping: false });
    const list = kind === "file" ? { list: "tables" } : {};
    return make("input", { ...shared, ...list, oninput, onblur, type: "text", autocomplete: "off", spellcheck: false });
  }

  makeSlider() {
    const slider = make("input", { type: "range", "aria-label": `${this.field.label}, slider`, hidden: true });
    slider.oninput = () => {
      this.isDragging = true;
      this.set(textOf(this.field, slider.valueAsNumber), slider);
    };
    slider.onchange = () => {
      this.isDragging = false;
      work.endGesture();
    };
    return slider;
  }

  /** @param {Notice[]} problems @param {Notice[]} notices */
  say(problems, notices) {
    if (!problems.length && !notices.length && !this.messages.firstChild) return;
    this.control.setAttribute("aria-invalid", String(problems.length > 0));
    /** @param {string} className */
    const as = (className) => (/** @type {Notice} */ own) => make("p", { className }, ...withKeys(own.text));
    fill(this.messages, ...problems.map(as("problem")), ...notices.map(as("notice")));
  }

  /** Its ends stay where they are, for as long as the value lies between them. @param {number | null} number */
  placeSlider(number) {
    const slider = this.slider;
    if (!slider || this.isDragging) return;
    const varied = live.design?.ranges[this.field.path];
    const isPlaced = slider.dataset.varied === String(varied);
    slider.hidden = number === null || (number === 0 && !isPlaced && !varied);
    if (number === null || slider.hidden) return;
    if (!isPlaced || number < Number(slider.min) || number > Number(slider.max)) {
      Object.assign(slider, rangeAround(this.field, number, varied));
      slider.dataset.varied = String(varied);
    }
    slider.value = String(number);
    slider.setAttribute("aria-valuetext", textOf(this.field, number));
  }

  /** For another study, whose sliders get new ends. */
  reset() {
    this.shown = "";
    this.slider?.removeAttribute("data-varied");
  }

  /** Shows the latest evaluation. */
  show() {
    const { path } = this.field;
    const text = live.written?.values[path] ?? "";
    const used = live.design?.used[path];
    const isEdited = work.work().edits.some(([own]) => own === path);
    const isStale = this.control.value !== text && !this.isTyping && !(isEdited && live.problems.length && !text);
    if (isStale) this.control.value = text;
    // A move of one slider leaves hundreds of fields as they are.
    const state = JSON.stringify([text, used, isEdited, live.design?.ranges[path], this.isDragging]);
    if (state === this.shown) return;
    this.shown = state;
    if (this.control instanceof HTMLInputElement) this.control.placeholder = this.field.default;
    else
      this.control.options[0].text =
        used && !text ? `(${used.text.replace("true", "yes").replace("false", "no")})` : "";
    const isTaken = this.field.kind === "quantity" && used?.number != null && !/\d/.test(text || this.field.default);
    this.used.textContent = isTaken ? `= ${used.text}` : "";
    this.element.classList.toggle("is-edited", isEdited);
    this.element.classList.toggle("is-unset", !text && !isEdited);
    this.revert.hidden = !isEdited;
    this.placeSlider(used?.number ?? null);
  }
}
