// Uses exported pages as a reader would. The argument is their folder, which
// `the_pages_work_in_a_browser` in toolkit/tests/export/html.rs fills.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { browser } from "../chromium.js";

/** @typedef {import("playwright-core").Page} Page */

const folder = process.argv[2];

/**
 * Opens a page, and fails if it logs or throws anything, or asks for another file.
 * @param {string} name
 * @param {(page: Page) => Promise<void>} use
 * @param {"light" | "dark"} [colorScheme]
 */
async function withPage(name, use, colorScheme = "light") {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, colorScheme });
  const address = pathToFileURL(join(folder, name)).href;
  /** @type {string[]} */
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("request", (request) => request.url() === address || faults.push(request.url()));
  await page.goto(address);
  await use(page);
  await page.close();
  assert.deepEqual(faults, [], name);
}

/** The step case of `iterate`, the last case of exponential.html. @param {Page} page */
const stepCase = (page) => page.locator(".case").last();

/** The rules of a case, in no promised order. @param {import("playwright-core").Locator} tree */
const rulesOf = async (tree) => (await tree.locator(".rule").allTextContents()).sort();

/** How many pairs of sequents, rules or links cover each other. @param {Page} page */
function overlaps(page) {
  return page.evaluate(() => {
    let count = 0;
    for (const tree of document.querySelectorAll(".tree")) {
      const boxes = [...tree.querySelectorAll(".sequent, .rule, .cap")].map((e) => e.getBoundingClientRect());
      boxes.forEach((a, at) => {
        const meets = (/** @type {DOMRect} */ b) =>
          a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        count += boxes.slice(0, at).filter(meets).length;
      });
    }
    return count;
  });
}

test("a subtree folds and unfolds", () =>
  withPage("exponential.html", async (page) => {
    const tree = stepCase(page);
    const before = await rulesOf(tree);
    await tree.getByRole("button", { name: "∀:l" }).click();
    assert.deepEqual(await rulesOf(tree), ["c:l", "ℰ", "∀:l"]);
    await tree.getByRole("button", { name: "+ 3 inferences" }).click();
    assert.deepEqual(await rulesOf(tree), before);
  }));

test("a link jumps to its target", () =>
  withPage("exponential.html", async (page) => {
    const target = page.locator(".component", { hasText: "Schema iterate" }).locator("h2");
    const top = async () => (await target.boundingBox())?.y ?? NaN;
    await page.locator("a.cap", { hasText: "pow2" }).click();
    assert.equal(await page.locator(":target h2").textContent(), "Schema iterate(n)");
    assert.ok((await top()) > 0 && (await top()) < 300);
  }));

test("structural steps hide and come back", () =>
  withPage("exponential.html", async (page) => {
    const tree = stepCase(page);
    const before = await rulesOf(tree);
    assert.ok(before.includes("c:l"));
    await page.getByLabel("Hide structural steps").check();
    assert.deepEqual(await rulesOf(tree), before.filter((rule) => rule !== "c:l"));
    assert.equal(await tree.locator(".several").count(), 1);
    await page.getByLabel("Hide structural steps").uncheck();
    assert.deepEqual(await rulesOf(tree), before);
  }));

test("pointing at an inference marks its formulas", () =>
  withPage("exponential.html", async (page) => {
    const tree = stepCase(page);
    await tree.getByRole("button", { name: "→:l" }).hover();
    const [condition, consequence] = ["P(iter(n, a))", "P(f(iter(n, a)))"];
    assert.deepEqual(await tree.locator(".principal").allTextContents(), [`${condition} → ${consequence}`]);
    assert.deepEqual(await tree.locator(".auxiliary").allTextContents(), [condition, consequence]);
    await page.locator("h1").hover();
    assert.equal(await tree.locator(".principal, .auxiliary").count(), 0);
  }));

test("the keyboard alone folds, hides and follows a link", () =>
  withPage("exponential.html", async (page) => {
    const tree = stepCase(page);
    const press = async (/** @type {string[]} */ ...keys) => {
      for (const key of keys) await page.keyboard.press(key);
      return page.locator(":focus").textContent();
    };
    for (let tabs = 0; (await tree.locator(".tree :focus").count()) === 0; tabs++) {
      assert.ok(tabs < 40, "Tab never reaches the tree");
      await page.keyboard.press("Tab");
    }
    assert.equal(await press("s", "ArrowUp", "Enter"), "∀:l");
    assert.deepEqual(await rulesOf(tree), ["ℰ", "∀:l"]);
    assert.equal(await press("Space", "ArrowUp", "ArrowUp", "ArrowRight"), "ax");
    assert.equal(await press("ArrowLeft"), "(iterate, n)");
    await press("Enter");
    assert.equal(await page.locator(":target h2").textContent(), "Schema iterate(n)");
  }));

test("the colours follow the system, and can be switched", () =>
  withPage(
    "exponential.html",
    async (page) => {
      const red = () => page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)));
      assert.ok((await red()) < 64);
      await page.getByLabel("Dark").uncheck();
      assert.ok((await red()) > 192);
    },
    "dark",
  ));

test("the adder starts folded, and unfolds whole with nothing overlapping", () =>
  withPage("adder.html", async (page) => {
    assert.ok((await page.locator(".inference").count()) < 400);
    await page.locator(".unfold-all").evaluateAll((all) => all.forEach((e) => e.dispatchEvent(new Event("click"))));
    assert.ok((await page.locator(".inference").count()) > 2000);
    assert.equal(await page.locator("button.cap").count(), 0);
    assert.equal(await overlaps(page), 0);
  }));

test("a tree with 2^200 leaves unfolds in part", () =>
  withPage("shared-lines.html", async (page) => {
    assert.match((await stepCase(page).locator("header").textContent()) ?? "", /e\+60 inferences/);
    await stepCase(page).locator(".unfold-all").dispatchEvent("click");
    assert.ok((await page.locator("button.cap").count()) > 0);
  }));

test("hostile names and extreme proofs draw without a fault", async () => {
  const names = readdirSync(folder).filter((name) => name.startsWith("other-"));
  assert.ok(names.length > 0);
  for (const name of names) {
    await withPage(name, async (page) => {
      assert.equal(await page.locator(".tree").count(), await page.locator(".case").count());
      assert.equal(await page.locator("img, body script:not(#proof, [type=module])").count(), 0);
      assert.equal(await overlaps(page), 0, name);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), name);
    });
  }
});
