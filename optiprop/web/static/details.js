/** The plots and tables of the design, in the tabs Design and Route. */

/** @import { Figure, Table } from "./types.js" */
import { byId, fill } from "./dom.js";
import { isValid } from "./live.js";
import { clearFigure, drawFigure } from "./plots.js";
import { noticeLines, tableBlock } from "./prose.js";
import { ask, oneAtATime } from "./server.js";
import * as work from "./work.js";

/** Drawing holds up the key figures, so it waits until a slider rests this long. */
const PAUSE_MS = 100;
const PLOTS = ["power", "engine", "route", "gauge"];

/** @param {string[]} names The plots that are in view. */
export const showDetails = (names) =>
  oneAtATime(async () => {
    const asked = work.work();
    await new Promise((resume) => setTimeout(resume, PAUSE_MS));
    if (!isValid() || asked !== work.work()) return;
    /** @type {{figures?: Record<string, Figure>, tables?: Table[], problems?: import("./types.js").Notice[]}} */
    const { figures, tables = [], problems } = await ask("details", { draft: work.draft() });
    if (asked !== work.work()) return;
    for (const name of names) {
      await drawFigure(byId(`plot-${name}`), figures?.[name]);
      await new Promise((resume) => setTimeout(resume));
      if (asked !== work.work()) return;
    }
    const isOfLegs = (/** @type {Table} */ table) => table.title.startsWith("Legs");
    fill(
      byId("design-tables"),
      ...noticeLines(problems, "problem"),
      ...tables.filter((own) => !isOfLegs(own)).map(tableBlock),
    );
    fill(byId("legs-results"), ...tables.filter(isOfLegs).map(tableBlock));
  });

work.events.addEventListener("open", () => {
  for (const name of PLOTS) clearFigure(byId(`plot-${name}`));
  for (const id of ["design-tables", "legs-results"]) fill(byId(id));
});
