// Uses the playground as a visitor would.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { certificate, drop, home, scratch, silk, textOf, type, verdict, visit } from "./site.js";

/** @typedef {import("playwright-core").Page} Page */

const ITERATE = "examples/iterate.silk";
const WRONG = "pred P  pred Q\n# 𝔸 comment\nlemma e\u0301 : P |- Q {\n  1: P |- P by ax\n  2: P |- Q by andR(1, 7)\n}\n";
const GAUSS = `use arithmetic
def sum(nat) : nat { sum(0) := 0  sum(n + 1) := sum(n) + n + 1 }
schema gauss(n) : |- 2 * sum(n) = n * (n + 1)
base by auto
step by auto`;
const SMALL = "pred P\nlemma same : P |- P by ax\n";

/** Search does not finish this soon: more pigeons than holes. */
function pigeons() {
  const holes = [...Array(14).keys()];
  const birds = [...holes, holes.length];
  const somewhere = birds.map((bird) => holes.map((hole) => `S(${bird}, ${hole})`).join(" | "));
  const shared = holes.flatMap((hole) => birds.flatMap((a) => birds.slice(0, a).map((b) => `S(${a}, ${hole}) & S(${b}, ${hole})`)));
  return `pred S(nat, nat)\nlemma holes : ${somewhere.join(", ")} |- ${shared.join(", ")} by auto`;
}

/** @param {Page} page */
const drawing = (page) => page.frameLocator("#view iframe");

/** @param {Page} page @param {string} button */
async function downloaded(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await file.path());
}

test("it proves Gauss's sum", () =>
  visit(async (page) => {
    assert.equal(await type(page, GAUSS), "Verified");
    assert.match(await textOf(page, "#theorem"), /^gauss\(n\) : \|- 2 \* sum\(n\) = n \* \(n \+ 1\)$/);
    await drawing(page).locator(".sequent").first().waitFor();
    assert.equal(await type(page, GAUSS.replace("2 * sum", "3 * sum")), "Rejected");
  }));

test("an error is shown in its place, and goes when it is mended", () =>
  visit(async (page) => {
    assert.equal(await type(page, WRONG), "Rejected");
    assert.equal(await textOf(page, "#backdrop .fault"), "7");
    assert.equal(await textOf(page, "#backdrop .faulty"), WRONG.split("\n")[4]);
    assert(await page.isDisabled("#download"));
    assert(await page.isHidden("#proof"));
    await page.click("#errors button");
    assert.equal(await page.evaluate(() => String(getSelection())), "7");

    assert.equal(await type(page, "pred e\u0301  pred `𝔸`  lemma l : e\u0301, `𝔸` |- missing by ax"), "Rejected");
    assert.equal(await textOf(page, "#backdrop .fault"), "missing");

    assert.equal(await type(page, "pred P  pred Q\nlemma one : P |- Q by ax\nlemma two : Q |- P by ax\nlemma three : P |-\n"), "Rejected");
    assert.equal(await page.locator("#errors li").count(), 3);
    assert.equal(await page.locator("#backdrop .faulty").count(), 3);

    assert.equal(await type(page, SMALL), "Verified");
    assert.equal(await page.locator(".fault, #errors li").count(), 0);
    assert.deepEqual(await page.locator("#backdrop :is(.keyword, .rule)").allTextContents(), ["pred", "lemma", "by", "ax"]);
  }));

test("the proof is drawn, unrolled and downloaded", () =>
  visit(async (page) => {
    await drawing(page).locator("a.cap").click();
    await drawing(page).locator(".component:target").waitFor();
    assert.deepEqual(await downloaded(page, "#download"), certificate("build", ITERATE));

    await page.getByLabel("Increase n").click();
    await page.locator("#instance-theorem", { hasText: "P(f(f(f(a))))" }).waitFor();
    await drawing(page).locator(".sequent").first().waitFor();
    assert.deepEqual(await downloaded(page, "#download-instance"), certificate("unroll", ITERATE, "--at", "3"));

    await page.fill("#parameters input", "99999999999");
    await page.locator("#remark", { hasText: "Not shown" }).waitFor();
    await page.fill("#parameters input", "-1");
    assert.match(await textOf(page, "#remark"), /whole number/);
  }));

test("the Herbrand instances are listed, for all n and at one", () =>
  visit(async (page) => {
    await page.getByLabel("Herbrand instances").check();
    assert.match(await textOf(page, "#view pre"), /^def /m);
    await page.fill("#parameters input", "7");
    assert.equal((await textOf(page, "#view pre")).match(/x := /g)?.length, 7);
  }));

test("a dropped certificate is verified, and held against the expected statement", () =>
  visit(async (page) => {
    const [bytes, known] = [certificate("build", ITERATE), silk("check", ITERATE)];
    await type(page, SMALL);
    assert.equal(await drop(page, { "iterate.bin": bytes }), "Verified");
    assert.equal(await textOf(page, "#theorem"), `iterate(n) : ${known.theorem}`);
    assert.equal(await textOf(page, "#statement"), known.statement);
    assert.equal(await textOf(page, "#address"), known.certificate);

    const claim = readFileSync(ITERATE, "utf8").split("base {")[0];
    for (const [expected, wanted] of [
      [` ${known.statement.toUpperCase()}\n`, "Verified"],
      [known.certificate, "Rejected"],
      [known.statement.slice(1), "Declined"],
      [claim, "Verified"],
      [claim.replace("|- P(iter(n, a))", "|- P(a)"), "Rejected"],
      ["no statement", "Declined"],
      ["", "Verified"],
    ]) {
      await page.fill("#expected", expected);
      assert.equal(await verdict(page), wanted, expected);
    }

    await page.click("#back");
    assert.equal(await page.inputValue("#text"), SMALL);
    for (const name of ['"iterate.bin"', known.certificate]) {
      assert.equal(await type(page, `import ${name}\nlemma again : P(a) |- P(a) by ax`), "Verified");
    }
  }));

test("a prover's output is verified, and held against its problem", () =>
  visit(async (page) => {
    const problem = `fof(parents, axiom, ![X] : ?[Y] : parent(Y, X)).
      fof(older, axiom, ![X, Y] : (parent(X, Y) => X != Y)).
      fof(two, conjecture, ?[X, Y] : X != Y).`;
    const [problemPath, outputPath] = [join(scratch, "two.p"), join(scratch, "two.s")];
    writeFileSync(problemPath, problem);
    const output = execFileSync("eprover", ["--auto", "--proof-object", "-s", problemPath]);
    writeFileSync(outputPath, output);

    assert.equal(await drop(page, { "alone.s": output }), "Verified");
    assert.match(await textOf(page, "#notes"), /own leaves/);
    assert.equal(await drop(page, { "two.p": problem, "two.s": output }), "Verified");
    assert.equal(await textOf(page, "#notes"), "");
    assert.equal(await textOf(page, "#address"), silk("check", outputPath, "--problem", problemPath).certificate);
    assert.equal(await drop(page, { "other.s": output, "other.p": problem.replace("=>", "<=") }), "Rejected");
    await page.selectOption("#problem", "two.p");
    assert.equal(await verdict(page), "Verified");
  }));

test("a damaged certificate is rejected", () =>
  visit(async (page) => {
    const bytes = certificate("build", ITERATE);
    const flipped = (/** @type {number} */ at) => Buffer.from(bytes.map((byte, other) => (other === at ? byte ^ 1 : byte)));
    const damaged = [flipped(0), flipped(bytes.length >> 1), flipped(bytes.length - 1), bytes.subarray(0, -40), Buffer.alloc(0)];
    for (const [number, copy] of damaged.entries()) {
      assert.equal(await drop(page, { [`damaged${number}.bin`]: copy }), "Rejected", String(number));
      assert(await page.isHidden("#proof"));
    }
  }));

test("a check can be stopped, and an edit ends it", () =>
  visit(async (page) => {
    await page.fill("#text", pigeons());
    await page.getByRole("button", { name: "Stop" }).click();
    assert.equal(await verdict(page), "Declined");
    assert.match(await textOf(page, "#summary"), /stopped/);
    await page.getByRole("button", { name: "Check" }).click();
    await page.locator("#progress[value]").waitFor();
    assert.equal(await type(page, SMALL), "Verified");
  }));

test("the text survives a reload, an example and a link", () =>
  visit(async (page) => {
    await type(page, WRONG);
    await page.reload();
    assert.equal(await verdict(page), "Rejected");
    assert.equal(await page.inputValue("#text"), WRONG);
    await page.selectOption("#examples", "drinker.silk");
    await page.click("#share");
    await page.locator("#link").waitFor();
    const link = await page.inputValue("#link");
    await page.goto("about:blank");
    await page.goto(link);
    await verdict(page);
    await page.selectOption("#examples", { label: "Your own text" });
    assert.equal(await page.inputValue("#text"), WRONG);
    await page.reload();
    await verdict(page);
    assert.equal(await page.inputValue("#text"), WRONG);
  }));

test("a link carries the text, and markup in a link or a file stays text", async () => {
  const markup = "</script><img/src=x/onerror=console.log`1`>".replaceAll("`", "'");
  const text = `# ${markup} ∀\npred \`${markup}\`\nlemma \`${markup}l\` : \`${markup}\` |- \`${markup}\` by ax`;
  let link = "";
  await visit(async (page) => {
    assert.equal(await type(page, text), "Verified");
    await page.click("#share");
    await page.locator("#link").waitFor();
    link = await page.inputValue("#link");
    assert.equal(await drop(page, { [markup]: `lemma l : \`${markup}\` |- by ax` }), "Rejected");
    assert((await textOf(page, "#errors")).includes(markup));
    assert.equal(await page.locator("img").count(), 0);
  });
  await visit(async (page) => {
    assert.equal(await page.inputValue("#text"), text);
    assert((await textOf(page, "#theorem")).includes(markup));
    await drawing(page).locator(".sequent", { hasText: markup }).waitFor();
    assert.equal((await page.locator("img").count()) + (await drawing(page).locator("img").count()), 0);
  }, {}, link);
  await visit(async (page) => assert.match(await textOf(page, "#notice"), /damaged/), {}, link.slice(0, -9));
  const hash = "0".repeat(64);
  await visit(async (page) => assert.equal(await verdict(page), "Rejected"), {}, `${home}#expect=${hash}`);
});

test("the keyboard alone reaches everything", () =>
  visit(async (page) => {
    await drawing(page).locator(".sequent").first().waitFor();
    const focused = () => page.evaluate(() => document.activeElement?.id || document.activeElement?.ariaLabel || document.activeElement?.tagName);
    /** @param {string} name */
    const tabTo = async (name, key = "Tab") => {
      for (let presses = 0; (await focused()) !== name; presses++) {
        assert(presses < 20, `Tab does not reach ${name}`);
        await page.keyboard.press(key);
      }
    };
    for (const name of ["examples", "open", "share", "text", "run", "download", "expected", "unroll", "Increase n"]) await tabTo(name);
    await page.keyboard.press("Enter");
    await page.locator("#instance-theorem", { hasText: "P(f(f(f(a))))" }).waitFor();
    await drawing(page).locator(".sequent").first().waitFor();
    await tabTo("IFRAME");
    await tabTo("text", "Shift+Tab");
    await page.keyboard.press("Control+A");
    await page.keyboard.type(SMALL);
    await page.locator("#theorem", { hasText: "same : P |- P" }).waitFor();
  }));

test("nothing sticks out of a narrow screen, and the colours lie under the text", () =>
  visit(async (page) => {
    await page.selectOption("#examples", "pigeonhole.silk");
    await verdict(page);
    await page.getByLabel("Decrease n").click();
    await page.locator("#instance").waitFor();
    const excess = await page.evaluate(() => {
      const [root, text] = [document.documentElement, /** @type {HTMLElement} */ (document.getElementById("text"))];
      return [root.scrollWidth - root.clientWidth, text.scrollHeight - text.clientHeight];
    });
    assert.deepEqual(excess, [0, 0]);
  }, { viewport: { width: 340, height: 700 } }));
