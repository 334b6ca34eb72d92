/** The shapes of what the server sends. This module holds no code. */

/** @typedef {null | boolean | number | string | unknown[] | Record<string, unknown>} Value */
/** @typedef {[path: string, value: Value]} Edit */
/** @typedef {{name: string, text: string, changes: Edit[]}} Draft */
/** @typedef {{key: string | null, text: string, code?: string}} Notice */
/** @typedef {Record<string, string>} Leg */
/** @typedef {{min?: string, max?: string, steps?: string, values?: string[]}} Variable */
/** @typedef {"minimise" | "maximise"} Sense */

/**
 * @typedef {object} Field
 * @property {string} path
 * @property {string} label
 * @property {string} section
 * @property {"quantity" | "count" | "choice" | "text" | "file" | "bound"} kind
 * @property {string} unit
 * @property {string} help
 * @property {string} default
 * @property {string[]} options
 * @property {[number | null, number | null]} range
 * @property {string[]} displaces The inputs that say the same in another way.
 * @property {string[]} replaces The inputs that a table makes needless.
 * @property {boolean} varies
 */

/**
 * @typedef {object} Start
 * @property {string} folder
 * @property {string | null} firstStudy
 * @property {string[]} studies
 * @property {string[]} tables
 * @property {string[]} tableSuffixes
 * @property {number} mostUpload
 * @property {{name: string, question: string}[]} examples
 * @property {{name: string, length: number, beam: number, design_draught: number, is_convoy: boolean}[]} classes
 * @property {Field[]} fields
 * @property {(Field & {key: string})[]} legColumns
 * @property {Record<string, string>} results
 * @property {Record<Sense, string[]>} usualObjectives
 */

/**
 * What the study states. It is known even where the study has a mistake.
 * @typedef {object} Written
 * @property {Record<string, string>} values
 * @property {string[]} usual
 * @property {Leg[] | null} legs
 * @property {Record<string, Variable>} variables
 * @property {Record<Sense, string[]>} objectives
 * @property {Record<string, Record<string, Value>>} variants
 */

/** @typedef {{heading: string, advice: string, lines: [string, string][], cards: [string, string, string][]}} Answer */
/** @typedef {{title: string, header: string[], rows: string[][], first_number: number, note: string}} Table */
/** @typedef {{title: string, data: object[], layout: Record<string, unknown>}} Panel */
/** @typedef {{title: string, caption: string, panels: Panel[]}} Figure */
/** @typedef {{text: string, number: number | null}} Used */
/** @typedef {{name: string, label: string, text: string, unit: string, value: number | null, change: string}} KeyFigure */

/**
 * @typedef {object} Limit
 * @property {string} label
 * @property {string} place
 * @property {string} value
 * @property {string} bound
 * @property {string} margin
 * @property {boolean} is_broken
 * @property {number | null} used
 */

/**
 * @typedef {object} Design
 * @property {string} title
 * @property {string} ship
 * @property {boolean} feasible
 * @property {string} verdict
 * @property {string | null} notComputable
 * @property {Answer} answer
 * @property {KeyFigure[]} figures
 * @property {Record<string, number | null>} numbers
 * @property {Limit[]} limits
 * @property {{svg: string, key: [string, string][], caption: string} | null} stern
 * @property {Record<string, Used>} used
 * @property {Record<string, [number, number]>} ranges
 * @property {boolean} hasPlan
 * @property {boolean} hasUncertainty
 */

/** @typedef {{written?: Written, design?: Design, notices?: Notice[], problems?: Notice[]}} Evaluation */

export {};
