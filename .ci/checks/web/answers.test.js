// The browser answers as the command does, and no input overflows its stack.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { certificate, drop, silk, textOf, verdict, visit } from "./site.js";

/** @param {string} folder */
const textsIn = (folder) => readdirSync(folder).filter((name) => name.endsWith(".silk")).map((name) => join(folder, name));

test("every example has the address that the command gives it, and is drawn", () =>
  visit(async (page) => {
    const examples = textsIn("examples");
    assert(examples.length > 10);
    for (const path of examples) {
      await page.selectOption("#examples", basename(path));
      assert.equal(await verdict(page), "Verified", path);
      assert.equal(await textOf(page, "#address"), silk("check", path).certificate, path);
      await page.frameLocator("#view iframe").locator(".sequent").first().waitFor();
    }
  }));

test("search finds the proofs that the command finds", () =>
  visit(async (page) => {
    const goals = textsIn("toolkit/tests/search/proved");
    assert(goals.length > 10);
    for (const path of goals) {
      assert.equal(await drop(page, { [basename(path)]: readFileSync(path) }), "Verified", path);
      assert.equal(await textOf(page, "#address"), silk("check", path).certificate, path);
    }
  }));

/** Texts that nest so deep, one for each way in which a reader or search recurses. @param {number} depth */
function nested(depth) {
  /** @param {string} open @param {string} core @param {string} close */
  const nest = (open, core, close) => open.repeat(depth) + core + close.repeat(depth);
  const [term, signature] = [nest("f(", "a", ")"), "const a : ind  fun f(ind) : ind  pred P(ind)  pred A"];
  /** @param {string} formula */
  const tptp = (formula) => `fof(s, plain, [${formula}] --> [${formula}], inference(hyp, [status(thm), 0], [])).`;
  /** @param {string} formula */
  const lks = (formula) => `proof p proves ${formula} |- ${formula}\nbase { root: ax(${formula} |- ${formula}) }\nstep { root: ax(${formula} |- ${formula}) }`;
  return {
    "brackets.silk": `pred A  lemma l : ${nest("(", "A", ")")} |- A by ax`,
    "negations.silk": `pred A  lemma l : ${nest("~~", "A", "")} |- A by auto`,
    "term.silk": `${signature}  lemma l : P(${term}) |- P(${term}) by ax`,
    "unify.silk": `${signature}  lemma l : forall x. P(${nest("f(", "x", ")")}) |- exists y. P(${nest("f(", "y", ")")}) by auto`,
    "clauses.silk": `${signature}  lemma l : forall x. ${nest("(A & ", "P(x)", ")")} |- P(a) by auto`,
    "model.silk": `${signature}  lemma l : P(a) |- P(${term}) by auto`,
    "congruence.silk": `use equality  ${signature}  lemma l : f(a) = a |- ${term} = a by auto`,
    "brackets.p": tptp(nest("(", "a", ")")),
    "negations.p": tptp(nest("~ ", "a", "")),
    "quantifiers.p": tptp(nest("(! [X] : ", "p(X)", ")")),
    "term.p": tptp(`p(${nest("f(", "a", ")")})`),
    "brackets.lks": lks(nest("(", "P(0)", ")")),
    "term.lks": lks(`P(${nest("f(", "0", ")")})`),
  };
}

// The first depth is a little less than the toolkit allows itself, where the stack is fullest.
for (const depth of [390, 20_000]) {
  test(`a text nested ${depth} deep gets its verdict or is declined`, () =>
    visit(async (page) => {
      for (const [name, text] of Object.entries(nested(depth))) {
        const found = await drop(page, { [name]: text });
        await page.locator("#progress").waitFor({ state: "hidden" });
        const said = `${await textOf(page, "#summary")} ${await textOf(page, "#remark")}`;
        assert.doesNotMatch(said, /the browser stopped/, name);
        if (found === "Declined") assert.match(said, /nested too deep|search gave up|limit/, name);
        else assert.equal(found, name === "model.silk" ? "Rejected" : "Verified", `${name}: ${said}`);
        if (name === "brackets.silk" || (depth < 400 && name.startsWith("term"))) assert.equal(found, "Verified", name);
      }
    }));
}

test("a certificate of a million inferences is verified", () =>
  visit(async (page) => {
    const bytes = certificate("unroll", "examples/iterate.silk", "--at", "250000");
    assert.equal(await drop(page, { "long.bin": bytes }), "Verified");
    assert.match(await textOf(page, "#summary"), /\d,\d{3},\d{3} inferences/);
    assert.match(await textOf(page, "#remark"), /too large to draw/);
  }));
