// The editor: a plain text field, with a coloured copy of its text behind it.

import { byId, part } from "./dom.js";
import { highlighted } from "./highlight.js";

/** @typedef {import("./checker.js").Place} Place */
/** @typedef {import("./highlight.js").Stretch} Stretch */

/** A longer text is not coloured, as typing would lag. */
const LONGEST_COLOURED = 200_000;

export const field = byId("text", HTMLTextAreaElement);
const backdrop = part("backdrop");
/** What each line of the backdrop was made from. @type {string[]} */
let painted = [];

/**
 * Where a place is in the text. silk counts composed characters, and knows more line ends.
 * @param {number} line
 * @param {number} column
 */
function offsetOf(line, column) {
  const text = field.value;
  const lineEnds = /[\n\u0085\u2028\u2029]/g;
  while (--line > 0) if (!lineEnds.test(text)) return text.length;
  for (const { 0: letter, index } of text.slice(lineEnds.lastIndex).matchAll(/\P{M}\p{M}*/gu)) {
    if (column <= 1) return lineEnds.lastIndex + index;
    column -= [...letter.normalize()].length;
  }
  return text.length;
}

/**
 * What an error points at. If that is nothing, the last character before it stands in.
 * @param {Place} place
 * @returns {Stretch}
 */
function stretchOf(place) {
  const [start, end] = [offsetOf(place.line, place.column), offsetOf(...place.end)];
  if (start < end) return { start, end };
  const before = field.value.slice(0, start).trimEnd();
  return { start: before.length - ([...before.slice(-2)].at(-1)?.length ?? 0), end: before.length };
}

/**
 * Brings the colours up to date, and underlines the errors.
 * @param {Place[]} places
 */
export function paint(places = []) {
  const isPlain = part("editor").classList.toggle("plain", field.value.length > LONGEST_COLOURED);
  const faults = isPlain ? [] : places.map(stretchOf);
  let next = 0;
  const lines = (isPlain ? [] : field.value.split("\n")).map((text) => {
    const first = next;
    next += text.length + 1;
    const own = faults.filter(({ start, end }) => start < next && first < end);
    return { text, faults: own.map(({ start, end }) => ({ start: start - first, end: end - first })) };
  });

  // Only the lines between an unchanged start and an unchanged end are made anew.
  const wanted = lines.map((line) => JSON.stringify(line));
  const most = Math.min(wanted.length, painted.length);
  let [head, tail] = [0, 0];
  while (head < most && wanted[head] === painted[head]) head++;
  while (head + tail < most && wanted.at(-1 - tail) === painted.at(-1 - tail)) tail++;
  const old = [...backdrop.children];
  for (const element of old.slice(head, old.length - tail)) element.remove();
  for (const { text, faults } of lines.slice(head, lines.length - tail)) {
    backdrop.insertBefore(highlighted(text, faults), old[old.length - tail] ?? null);
  }
  painted = wanted;
  if (!isPlain) field.scrollTop = 0;
}

/** @param {string} text */
export function setText(text) {
  field.value = text;
  field.setSelectionRange(0, 0);
  paint();
  part("editor").scrollTop = 0;
}

/** Selects what an error points at. @param {Place} place */
export function goTo(place) {
  const { start, end } = stretchOf(place);
  field.setSelectionRange(start, end);
  field.focus();
  backdrop.children[place.line - 1]?.scrollIntoView({ block: "nearest" });
}
