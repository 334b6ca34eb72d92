/** Numbers as they are typed into a field and set by a slider. */

/** @import { Field } from "./types.js" */

const BARE_NUMBER = /^[+\-−]?[\d.,' ]*\d[.,]?(e[+-]?\d+)?$/i;
const REACH = 0.4;

/** A bare number takes the unit that stands beside its field. @param {Field} field @param {string} typed */
export function withUnit(field, typed) {
  const text = typed.trim();
  return field.unit && BARE_NUMBER.test(text) ? `${text} ${field.unit}` : text;
}

/** @param {Field} field @param {number} number */
export function textOf(field, number) {
  const digits = String(Number(number.toPrecision(10)));
  // Three digits after a point could be read as thousands.
  return withUnit(field, /^-?[1-9]\d{0,2}\.\d{3}$/.test(digits) ? `${digits}0` : digits);
}

/**
 * Round ends and a round step, around a value or for the range that the study varies.
 * @param {Field} field @param {number} value @param {[number, number]} [varied]
 */
export function rangeAround(field, value, varied) {
  const reach = field.kind === "count" ? 2 : REACH * Math.abs(value) || 1;
  const [low, high] = varied && varied[0] < varied[1] ? varied : [value - reach, value + reach];
  const step = field.kind === "count" ? 1 : 10 ** Math.floor(Math.log10((high - low) / 40));
  const coarse = field.kind === "count" || varied ? step : 10 * step;
  const [least, most] = [field.range[0] ?? -Infinity, field.range[1] ?? Infinity];
  const min = Math.max(Math.floor(Math.min(low, value) / coarse + 1e-6) * coarse, Math.ceil(least / step) * step);
  const max = Math.min(Math.ceil(Math.max(high, value) / coarse - 1e-6) * coarse, Math.floor(most / step) * step);
  return { min: Number(min.toPrecision(10)), max: Number(max.toPrecision(10)), step: Number(step.toPrecision(1)) };
}
