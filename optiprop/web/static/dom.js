/** Builds elements. Texts only ever become text nodes, so that nothing from a study can become markup. */

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} [properties] Names with a dash are attributes.
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-") || name === "list") element.setAttribute(name, String(value));
    else Object.assign(element, { [name]: value });
  }
  fill(element, ...children);
  return element;
}

/** @param {Element} element @param {...Child} children */
export function fill(element, ...children) {
  element.replaceChildren(.../** @type {(Node | string)[]} */ (children.filter(Boolean)));
}

/**
 * @template {HTMLElement} [Kind=HTMLElement]
 * @param {string} id
 * @param {new () => Kind} [_kind]
 */
export function byId(id, _kind) {
  return /** @type {Kind} */ (document.getElementById(id));
}

/** @param {string} label @param {() => unknown} onclick @param {Record<string, unknown>} [properties] */
export function button(label, onclick, properties = {}) {
  return make("button", { type: "button", onclick, ...properties }, label);
}

/** @param {string} value @param {string} [label] */
export function option(value, label = value) {
  return make("option", { value }, label);
}

/**
 * Fills an element anew only if what it shows has changed, and leaves the keyboard where it was.
 * @param {HTMLElement} element @param {unknown} content @param {() => Child[]} build
 */
export function refill(element, content, build) {
  const shown = JSON.stringify(content);
  if (lastShown.get(element) === shown) return;
  lastShown.set(element, shown);
  const active = document.activeElement;
  const name = element.contains(active) ? active?.getAttribute("aria-label") : null;
  const isTyping = active instanceof HTMLInputElement && active.type === "text";
  const typed = isTyping && active.value !== active.defaultValue ? active.value : null;
  const selection = isTyping ? [active.selectionStart, active.selectionEnd] : [];
  const commit = isTyping ? active.onchange : null;
  if (isTyping && name) active.onchange = null; // a browser commits a field that is removed
  fill(element, ...build());
  const same = name ? element.querySelector(`[aria-label="${CSS.escape(name)}"]`) : null;
  if (same instanceof HTMLElement) same.focus();
  if (!(same instanceof HTMLInputElement) || !isTyping) return;
  if (typed !== null && !committed.has(active) && commit) {
    same.value = typed;
    same.addEventListener("blur", () => committed.has(same) || same.dispatchEvent(new Event("change")), { once: true });
  }
  same.setSelectionRange(selection[0], selection[1]);
}

/** @type {WeakMap<Element, string>} */
const lastShown = new WeakMap();
/** The fields whose text has been handed on since it was last typed in. @type {WeakSet<EventTarget>} */
const committed = new WeakSet();
document.addEventListener("change", ({ target }) => target && committed.add(target), true);
document.addEventListener("input", ({ target }) => target && committed.delete(target), true);

/** @param {string} name @param {Blob} content */
export function offerDownload(name, content) {
  const href = URL.createObjectURL(content);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
