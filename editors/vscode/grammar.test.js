// Runs the grammar in VS Code's own tokeniser.

const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { test } = require("node:test");
const { createOnigScanner, createOnigString, loadWASM } = require("vscode-oniguruma");
const { Registry, parseRawGrammar } = require("vscode-textmate");

/** Each line, with `text=scope` for its coloured tokens. */
const LINES = {
  "use arithmetic # use": ["use=keyword.control.import", "arithmetic=support.type", "# use=comment.line.number-sign"],
  "and schema odd'(n) :": ["and=storage.modifier", "schema=storage.type", "odd'=entity.name.function"],
  "and def `#`(nat) : prop": ["and=storage.modifier", "def=storage.type", "`#`=entity.name.function", "nat=support.type", "prop=support.type"],
  "case n + 2 by induction": ["case=keyword.control", "+=keyword.operator", "2=constant.numeric", "by=keyword.control", "induction=support.function"],
  "strong {": ["strong=keyword.control"],
  "  h: x1 * y <= z |- by link up": ["h=entity.name.label", "*=keyword.operator", "<==keyword.operator", "|-=keyword.other.turnstile", "by=keyword.control", "link=support.function", "up=entity.name.function"],
  "∀x. step(x) → lemma_1 ∧ auto": ["∀=keyword.other.quantifier", "→=keyword.operator", "∧=keyword.operator"],
};

test("the grammar colours what it should, and no more", async () => {
  await loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const path = require.resolve("./silk.tmLanguage.json");
  const grammar = await new Registry({
    onigLib: Promise.resolve({ createOnigScanner, createOnigString }),
    loadGrammar: async () => parseRawGrammar(readFileSync(path, "utf8"), path),
  }).loadGrammar("source.silk");
  assert.ok(grammar);
  for (const [line, expected] of Object.entries(LINES)) {
    /** @type {string[]} */
    const found = grammar
      .tokenizeLine(line, null)
      .tokens.filter(({ scopes }) => scopes.length > 1)
      .map(({ startIndex, endIndex, scopes }) => `${line.slice(startIndex, endIndex)}=${scopes[1].replace(/\.silk$/, "")}`);
    assert.deepEqual(found, expected);
  }
});
