/** Lays out the server's sentences and tables. */

/** @import { Answer, Notice, Table } from "./types.js" */
import { button, make } from "./dom.js";

/** Asks whichever part of the page holds this key of the study to show it. @param {string} key */
export function goTo(key) {
  document.dispatchEvent(new CustomEvent("go-to-key", { detail: key }));
}

/** A sentence with its backticks as code. @param {string} text @param {boolean} [linksKeys] */
export function withKeys(text, linksKeys = false) {
  return text.split("`").map((part, k) => {
    if (k % 2 === 0) return part;
    const isKey = linksKeys && /^[a-z_]+\.[a-z_.]+$/.test(part);
    return isKey ? button(part, () => goTo(part), { className: "link key" }) : make("code", {}, part);
  });
}

/** @param {Notice[] | undefined} notices @param {"problem" | "notice"} className */
export function noticeLines(notices, className) {
  return (notices ?? []).map(({ key, text }) => {
    const link = key && !text.includes("(in the variant") && button("Show", () => goTo(key), { className: "link" });
    return make("p", { className }, ...withKeys(text, true), " ", link);
  });
}

/** @param {[string, string]} line */
export function labelledLine([label, text]) {
  if (label === "Caution") return make("p", { className: "caution" }, ...withKeys(text, true));
  return make("p", {}, make("strong", {}, `${label}: `), ...withKeys(text, true));
}

/** @param {Answer} answer */
export function answerBlock({ heading, advice, cards, lines }) {
  const tiles = cards.map(([label, value, remark]) =>
    make("div", { className: "tile" }, make("span", {}, label), make("strong", {}, value), make("small", {}, remark)),
  );
  return make(
    "div",
    { className: "answer" },
    make("h3", {}, heading),
    make("p", { className: "advice" }, advice),
    make("div", { className: "tiles" }, ...tiles),
    ...lines.map(labelledLine),
  );
}

/** @param {Table} table */
export function tableBlock({ title, header, rows, first_number, note }) {
  /** @param {"th" | "td"} tag @param {string[]} cells */
  const row = (tag, cells) => {
    const isNumber = (/** @type {number} */ k) => k >= first_number && (header.length || k < cells.length - 1);
    return make(
      "tr",
      {},
      ...cells.map((text, k) => make(tag, { className: isNumber(k) ? "number" : "" }, ...withKeys(text))),
    );
  };
  const isWide = rows[0].length > 3 || header.length > 3 || first_number > 1 || title === "Side by side";
  return make(
    "section",
    { className: isWide ? "table wide" : "table" },
    make("h3", {}, title),
    make("table", {}, header.length > 0 && row("th", header), ...rows.map((cells) => row("td", cells))),
    note && make("p", { className: "note" }, note),
  );
}
