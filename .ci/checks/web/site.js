// Serves the site in SILK_SITE, and visits it. SILK is the command that it is compared with.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { after } from "node:test";
import { browser } from "../chromium.js";

/** @typedef {import("playwright-core").Page} Page */

const { SILK = "", SILK_SITE = "" } = process.env;
assert(SILK && SILK_SITE, "web.sh sets SILK and SILK_SITE");

/** The site must work below a server's top, and with no media type for its module. */
const FOLDER = "/some/folder/";
/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

const server = createServer(({ url = "" }, response) => {
  const name = url.slice(FOLDER.length) || "index.html";
  readFile(join(SILK_SITE, name)).then(
    (bytes) => response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" }).end(bytes),
    () => response.writeHead(404).end(),
  );
});
await once(server.listen(0, "127.0.0.1"), "listening");
const origin = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}`;
export const home = origin + FOLDER;

export const scratch = mkdtempSync(join(tmpdir(), "silk-web-"));
after(() => {
  server.close();
  rmSync(scratch, { recursive: true });
});

/** What the command says, as JSON. @param {string[]} words */
export const silk = (...words) => JSON.parse(spawnSync(SILK, [...words, "--json"], { encoding: "utf8", maxBuffer: Infinity }).stdout);

/** The certificate that the command writes. @param {string[]} words */
export function certificate(...words) {
  const path = join(scratch, "made.bin");
  assert.equal(spawnSync(SILK, [...words, "-o", path]).status, 0);
  return readFileSync(path);
}

/**
 * Opens the site for the first time. Fails if it logs or throws anything, or loads from elsewhere.
 * @param {(page: Page) => Promise<void>} use
 * @param {import("playwright-core").BrowserContextOptions} [options]
 * @param {string} [address]
 */
export async function visit(use, options = {}, address = home) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  /** @type {string[]} */
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(String(error)));
  context.on("request", (request) => {
    if (!request.url().startsWith(home)) faults.push(request.url());
  });
  try {
    await page.goto(address);
    await verdict(page);
    await use(page);
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
  }
}

/** @param {Page} page @param {string} selector */
export const textOf = async (page, selector) => (await page.locator(selector).textContent()) ?? "";

/** Waits for the end of the check. @param {Page} page */
export async function verdict(page) {
  await page.locator("#verdict:is(.verified, .rejected, .declined)").waitFor();
  return textOf(page, "#verdict");
}

/** @param {Page} page @param {string} text */
export async function type(page, text) {
  await page.fill("#text", text);
  return verdict(page);
}

/**
 * Drops files on the page. No earlier drop may have had the name of the first.
 * @param {Page} page
 * @param {Record<string, string | Buffer>} files
 */
export async function drop(page, files) {
  const packed = Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString("base64")]);
  const dataTransfer = await page.evaluateHandle((packed) => {
    const transfer = new DataTransfer();
    for (const [name, digits] of packed) {
      const text = atob(digits);
      transfer.items.add(new File([new Uint8Array(text.length).map((_, at) => text.charCodeAt(at))], name));
    }
    return transfer;
  }, packed);
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await page.waitForFunction((names) => {
    const menu = /** @type {HTMLSelectElement} */ (document.getElementById("opened-names"));
    return names.includes(menu.value);
  }, Object.keys(files));
  return verdict(page);
}
