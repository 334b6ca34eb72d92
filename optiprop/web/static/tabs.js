/** The tabs of the middle column. Only the one in view is kept up to date. */

import { byId } from "./dom.js";
import { events, live } from "./live.js";
import { recall, remember } from "./memory.js";

const tabs = /** @type {HTMLElement[]} */ ([...document.querySelectorAll('[role="tab"]')]);
/** @type {Map<string, () => unknown>} */
const updates = new Map();
let shown = recall("tab", "design");

/** @param {string} name */
export function showTab(name) {
  shown = name;
  remember("tab", name);
  for (const tab of tabs) {
    const isShown = tab.id === `tab-${name}`;
    tab.setAttribute("aria-selected", String(isShown));
    tab.tabIndex = isShown ? 0 : -1;
    byId(tab.id.replace("tab", "panel")).hidden = !isShown;
  }
  if (live.isSettled) updates.get(name)?.();
}

/** Calls `update` when this tab comes into view, and after each change while it is. @param {string} name @param {() => unknown} update */
export function whileShown(name, update) {
  updates.set(name, update);
}

/** @param {string} name @param {RegExp} keys The keys of a study that this tab holds. @param {(key: string) => void} [then] */
export function holdsKeys(name, keys, then) {
  document.addEventListener("go-to-key", (event) => {
    const key = /** @type {CustomEvent<string>} */ (event).detail;
    if (!keys.test(key)) return;
    showTab(name);
    then?.(key);
  });
}

export function setUpTabs() {
  tabs.forEach((tab, k) => {
    tab.onclick = () => showTab(tab.id.replace("tab-", ""));
    tab.onkeydown = ({ key }) => {
      const next = { ArrowLeft: k - 1, ArrowRight: (k + 1) % tabs.length, Home: 0, End: -1 }[key];
      if (next === undefined) return;
      tabs.at(next)?.focus();
      tabs.at(next)?.click();
    };
  });
  events.addEventListener("settled", () => updates.get(shown)?.());
  showTab(shown);
}
