// What is checked: the editor's text, or a file that was opened.

import { checkers, isBusy, stop } from "./activity.js";
import { declined, decode, encode, fetchOwn } from "./checker.js";
import { byId, make, notify, part } from "./dom.js";
import { field, goTo, paint, setText } from "./editor.js";
import { explore, leaveInstance } from "./explorer.js";
import { forgetLink, fromLink, linkTo, recall, remember } from "./keep.js";
import { expectedField, readExpected, showVerdict } from "./verdict.js";

/** @typedef {import("./checker.js").Reply} Reply */

const FIRST_EXAMPLE = "iterate.silk";
/** What messages call the editor's text. */
const TEXT_NAME = "(editor)";
const MILLISECONDS_AFTER_TYPING = 300;
// In bytes.
const LARGEST_FILE = 512 << 20;
const LARGEST_EDITED = 2 << 20;
const PREVIEW = 20_000;

const exampleMenu = byId("examples", HTMLSelectElement);
const openedMenu = byId("opened-names", HTMLSelectElement);
const problemMenu = byId("problem", HTMLSelectElement);
const filePicker = byId("files", HTMLInputElement);

/** @type {Map<string, string>} */
const examples = new Map();
/** The files that were opened. A text may import them, and the examples. @type {Map<string, Uint8Array>} */
const opened = new Map();
/** The name of the opened file that is checked, if it is not the editor's text. @type {string | undefined} */
let chosen;
let timer = 0;

/** @param {Reply} [reply] Nothing if the last one no longer holds. */
function report(reply) {
  clearTimeout(timer);
  checkers.input.cancel();
  showVerdict(reply);
  explore(reply);
  /** @type {import("./checker.js").Place[]} */
  const places = [];
  const items = reply?.errors.map(({ place, message, notes, report }) => {
    if (chosen !== undefined || place?.file !== TEXT_NAME) return make("li", {}, make("pre", {}, report));
    places.push(place);
    const button = make("button", { onclick: () => goTo(place) }, `Line ${place.line}:${place.column}`);
    return make("li", {}, button, message, ...notes.map((note) => make("pre", {}, note)));
  });
  part("errors").replaceChildren(...(items ?? []));
  paint(places);
}

async function check() {
  report();
  const files = new Map([...Array.from(examples, ([name, text]) => /** @type {const} */ ([name, encode(text)])), ...opened]);
  const name = chosen ?? TEXT_NAME;
  const input = files.get(name) ?? encode(field.value);
  files.delete(name);
  const problem = (chosen !== undefined && problemMenu.value) || null;
  const reply = await checkers.input.ask({ job: "check", name, files: [...files.keys()], problem }, input, ...files.values());
  if (reply) report(reply);
}

/** The text of a file, unless it is binary. @param {Uint8Array} bytes */
function textOf(bytes) {
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  const text = encoding ? new TextDecoder(encoding).decode(bytes) : decode(bytes);
  return text.includes("\0") ? undefined : text;
}

/**
 * Guesses what an opened file is. It only fills in the menus.
 * @param {string} name
 */
function tptpKind(name) {
  const text = decode(opened.get(name)?.subarray(0, LARGEST_EDITED) ?? new Uint8Array());
  if (!/^\s*(fof|cnf|include)\(/m.test(text) || name.endsWith(".ax") || text.includes("-->")) return undefined;
  return /\binference\(/.test(text) ? "derivation" : "problem";
}

/**
 * Shows and checks an opened file, or else the editor's text.
 * @param {string} [name]
 * @param {string} [problem] What it must prove, if it is a prover's output.
 */
function choose(name, problem) {
  chosen = name;
  const bytes = name === undefined ? undefined : opened.get(name);
  part("editor").hidden = byId("share", HTMLButtonElement).disabled = Boolean(bytes);
  part("opened").hidden = !bytes;
  if (bytes) {
    openedMenu.replaceChildren(...Array.from(opened.keys(), (other) => new Option(other, other, false, other === name)));
    const problems = tptpKind(openedMenu.value) === "derivation" ? [...opened.keys()].filter((other) => other !== name) : [];
    problemMenu.replaceChildren(new Option("none", ""), ...problems.map((other) => new Option(other, other, false, other === problem)));
    problemMenu.labels[0].hidden = problems.length === 0;
    const start = textOf(bytes.subarray(0, PREVIEW));
    const size = `${bytes.length.toLocaleString("en")} bytes`;
    part("preview").textContent = start === undefined ? `A binary file of ${size}.` : start + (bytes.length > PREVIEW ? `\n… (${size} in all)` : "");
    part("edit").hidden = start === undefined || bytes.length > LARGEST_EDITED;
  }
  updateMenu();
  leaveInstance();
  check();
}

function updateMenu() {
  const [example] = [...examples].find(([, text]) => text === field.value) ?? [];
  const own = recall("own");
  exampleMenu.options[0].hidden = exampleMenu.options[0].disabled = own === null;
  exampleMenu.value = chosen !== undefined ? "-" : (example ?? (own === field.value ? "" : "-"));
}

/** @param {string} text */
function edit(text) {
  setText(text);
  remember("shown", text);
  choose();
}

/** @param {File[]} files */
async function open(files) {
  if (files.length === 0) return;
  notify("");
  for (const file of files) {
    try {
      if (file.size > LARGEST_FILE) throw new Error("it is too large for a browser; silk-verify reads files of any length");
      opened.set(file.name, new Uint8Array(await file.arrayBuffer()));
    } catch (error) {
      return report(declined(`cannot read ${file.name}: ${error instanceof Error ? error.message : error}`));
    }
  }
  const names = files.map((file) => file.name);
  const problem = names.find((name) => tptpKind(name) === "problem");
  // A problem may come with a prover's output, or after it.
  const derivation = [...names, ...(problem && chosen ? [chosen] : [])].find((name) => tptpKind(name) === "derivation");
  choose(derivation ?? names[0], problem);
}

async function loadExamples() {
  const names = (await (await fetchOwn("examples/index.txt")).text()).trim().split("\n");
  const texts = await Promise.all(names.map(async (name) => (await fetchOwn(`examples/${name}`)).text()));
  names.forEach((name, at) => examples.set(name, texts[at]));
}

/** @param {string} otherwise The text, if the link has none. */
async function followLink(otherwise) {
  const { text, expected } = await fromLink().catch(() => {
    notify("This link is damaged or cut short, so its text cannot be shown.");
    return { text: null, expected: null };
  });
  if (text !== null || expected !== null) expectedField.value = expected ?? "";
  edit(text ?? otherwise);
  readExpected();
}

await loadExamples().catch((error) => notify(`The examples could not be loaded: ${error}`));
exampleMenu.append(new Option("Your own text", ""), ...Array.from(examples.keys(), (name) => new Option(name.replace(/\.silk$/, ""), name)));
await followLink(recall("shown") ?? examples.get(FIRST_EXAMPLE) ?? "");

field.readOnly = false;
field.oninput = () => {
  forgetLink();
  if (!remember("own", field.value) || !remember("shown", field.value)) notify("The browser does not store this text, so a reload will lose it.");
  updateMenu();
  report();
  timer = setTimeout(check, MILLISECONDS_AFTER_TYPING);
};
expectedField.oninput = readExpected;
exampleMenu.onchange = () => {
  forgetLink();
  edit(examples.get(exampleMenu.value) ?? recall("own") ?? "");
};
window.onhashchange = () => followLink(field.value);

function checkAgain() {
  check();
  readExpected();
}
part("run").onclick = () => (isBusy() ? stop() : checkAgain());
document.onkeydown = (event) => {
  if (event.key === "Escape") stop();
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) checkAgain();
};

part("share").onclick = async () => {
  const link = await linkTo(field.value, expectedField.value.trim());
  const isCopied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
  notify(isCopied ? "This link holds the text, and has been copied:" : "This link holds the text:", link);
};
part("dismiss").onclick = () => {
  notify("");
  part("share").focus();
};

part("open").onclick = () => filePicker.click();
filePicker.onchange = () => {
  open([...(filePicker.files ?? [])]);
  filePicker.value = "";
};
openedMenu.onchange = () => choose(openedMenu.value);
problemMenu.onchange = check;
part("back").onclick = () => {
  choose();
  field.focus();
};
part("edit").onclick = () => {
  forgetLink();
  edit(textOf(opened.get(openedMenu.value) ?? new Uint8Array()) ?? "");
  field.focus();
};

document.ondragover = (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragged-over");
};
document.ondragleave = (event) => event.relatedTarget || document.body.classList.remove("dragged-over");
document.ondrop = (event) => {
  document.body.classList.remove("dragged-over");
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  open([...event.dataTransfer.files]);
};
