/** The tables in the served folder, and the button that uploads another. */

/** @import { Notice, Start } from "./types.js" */
import { button, byId, fill, make, option } from "./dom.js";
import { upload } from "./server.js";

/** @param {Start} start @param {string[]} names */
export function offerTables(start, names) {
  start.tables = [...new Set(names)];
  fill(byId("tables"), ...start.tables.map((name) => option(name)));
}

/**
 * @param {Start} start @param {string} label What the file is, for a screen reader.
 * @param {(name: string) => void} use @param {(problems: Notice[]) => void} refuse
 */
export function uploadButton(start, label, use, refuse) {
  const chooser = make("input", { type: "file", hidden: true, accept: start.tableSuffixes.join(",") });
  const trigger = button("Upload…", () => chooser.click(), { "aria-label": `Upload ${label}` });
  chooser.onchange = async () => {
    const file = chooser.files?.[0];
    if (!file) return;
    trigger.textContent = "Uploading…";
    const { name, problems } = await upload(file, start);
    [chooser.value, trigger.textContent] = ["", "Upload…"];
    if (!name) return refuse(problems ?? []);
    offerTables(start, [...start.tables, name]);
    use(name);
  };
  return make("span", { className: "upload" }, trigger, chooser);
}
