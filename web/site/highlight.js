// Colours one line of a .silk text. No token reaches over two lines.

import { make } from "./dom.js";

/** @typedef {{start: number, end: number}} Stretch Offsets in a string. */

const WORD = String.raw`[\p{L}\p{N}\p{M}_']`;
const KEYWORDS = "axiom|base|by|const|def|exists|false|forall|fun|import|ind|lemma|let|nat|pred|prop|schema|step|true|var|ι|ω";
const TOKEN = new RegExp(
  [
    "(?<comment>#.*|^%.*)",
    '(?<quoted>"[^"]*"|`[^`]*`)',
    `(?<keyword>(?:${KEYWORDS}|^use)(?!${WORD}))`,
    String.raw`(?<number>\d+(?!${WORD}))`,
    `(?<word>${WORD}+)`,
    String.raw`(?<operator>(?:<->|->|\|-|!=|:=|/\\|\\/|[∀∃⊤⊥~¬&∧|∨→↔⊢=≠+*^<>≤≥])+)`,
  ].join("|"),
  "gu",
);

/**
 * The stretches of a line that have a colour, in their order.
 * @param {string} line
 */
function* tokens(line) {
  let previous = "";
  for (const { 0: text, index: start, groups = {} } of line.matchAll(TOKEN)) {
    const kind = Object.keys(groups).find((name) => groups[name]) ?? "word";
    // The names of rules are not reserved.
    if (kind !== "word" || previous === "by") yield { start, end: start + text.length, kind: kind === "word" ? "rule" : kind };
    previous = text;
  }
}

/**
 * @param {string} line
 * @param {Stretch[]} faults What to underline.
 */
export function highlighted(line, faults) {
  const element = make("div", { className: faults.length > 0 ? "faulty" : "" });
  /** @param {number} start @param {number} end @param {string} kind */
  const add = (start, end, kind) => {
    const cuts = faults.flatMap((fault) => [fault.start, fault.end]).filter((at) => start < at && at < end);
    for (const cut of [...cuts.sort((a, b) => a - b), end]) {
      const isFault = faults.some((fault) => fault.start <= start && start < fault.end);
      const [text, className] = [line.slice(start, cut), `${kind}${isFault ? " fault" : ""}`];
      if (text) element.append(className ? make("span", { className }, text) : text);
      start = cut;
    }
  };
  let done = 0;
  for (const { start, end, kind } of tokens(line)) {
    add(done, start, "");
    add(start, end, kind);
    done = end;
  }
  add(done, line.length, "");
  return element;
}
