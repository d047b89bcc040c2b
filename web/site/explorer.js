// Looks into a verified proof, or into its instance at the chosen numbers.

import { checkers } from "./activity.js";
import { decode } from "./checker.js";
import { byId, download, make, part } from "./dom.js";
import { summaryOf } from "./verdict.js";

/** @typedef {import("./checker.js").Reply} Reply */

/** A proof with more inferences is not drawn. */
const LARGEST_DRAWN = 50_000;
/**
 * The drawing is the page of `silk view`. Here its heading is left out, and the trees come first.
 * Without the base, its links would lead to the playground.
 */
const EMBEDDING = `<base href="about:srcdoc"><style>
  main > header, .brand { display: none; }
  main { display: flex; flex-direction: column; padding: 0 0.6rem 6rem; }
  .overview { order: 1; }
  .component, .overview > * { margin-top: 0.6rem; padding: 0.6rem 0.8rem; }
  .toolbar, #inspector { padding: 0.25rem 0.9rem; font-size: 0.8rem; line-height: 1.4rem; }
  .toolbar { position: static; }
</style>`;

const unroll = byId("unroll", HTMLInputElement);
/** @type {Reply | undefined} */
let whole;
/** One for each parameter. @type {HTMLInputElement[]} */
let values = [];

/** @param {string} name */
function stepperFor(name) {
  const value = make("input", { type: "number", min: "0", value: "2", required: true, name });
  value.oninput = () => {
    unroll.checked = true;
    refresh();
  };
  /** @param {string} sign @param {string} word @param {number} by */
  const button = (sign, word, by) => {
    const onclick = () => {
      value.value = String(Math.max(0, Math.floor(value.valueAsNumber || 0) + by));
      value.dispatchEvent(new Event("input"));
    };
    return make("button", { ariaLabel: `${word} ${name}`, onclick }, sign);
  };
  values.push(value);
  return make("span", {}, make("label", {}, `${name} = `, value), button("−", "Decrease", -1), button("+", "Increase", 1));
}

/** @param {Reply} [reply] Nothing if a check is under way. */
export function explore(reply) {
  checkers.explorer.cancel();
  whole = reply;
  part("explorer").inert = !reply;
  if (!reply) return;
  part("explorer").hidden = !reply.proof;
  if (!reply.proof) return;
  const { parameters } = reply.proof;
  if (parameters.join() !== values.map((value) => value.name).join()) {
    values = [];
    part("parameters").replaceChildren(...parameters.map(stepperFor));
  }
  part("stepper").hidden = parameters.length === 0;
  refresh();
}

/** Goes back from an instance to the proof itself, for an input that is new. */
export function leaveInstance() {
  unroll.checked = false;
}

/**
 * @param {string} remark
 * @param {Node[]} view
 */
function show(remark, ...view) {
  part("remark").textContent = remark;
  part("view").replaceChildren(...view);
}

/**
 * Asks the toolkit, and shows why if it does not help.
 * @param {import("./checker.js").Job} job
 * @param {Reply} about
 */
async function ask(job, about, advice = "") {
  const reply = await checkers.explorer.ask(job, about.bytes);
  if (!reply?.errors.length) return reply;
  show(`Not shown: ${reply.errors[0].report}${advice}`);
  return undefined;
}

async function refresh() {
  checkers.explorer.cancel();
  part("instance").hidden = true;
  show("");
  const at = unroll.checked ? values.map((value) => value.valueAsNumber) : [];
  if (!whole) return;
  if (!at.every((value) => Number.isSafeInteger(value) && value >= 0)) return show("A parameter is a whole number, from 0 on.");
  if (byId("herbrand", HTMLInputElement).checked) return listInstances(whole, at);
  const shown = at.length > 0 ? await instanceOf(whole, at) : whole;
  if (shown) await draw(shown);
}

/**
 * @param {Reply} proof
 * @param {number[]} at With no values, a schema gives its instances for all n.
 */
async function listInstances(proof, at) {
  const isForAll = at.length < values.length;
  const found = await ask({ job: "herbrand", at }, proof, isForAll ? "\nUnroll it to see the instances at one number." : "");
  if (found) show(found.notes.join("\n"), make("pre", { tabIndex: 0 }, decode(found.bytes)));
}

/**
 * @param {Reply} schema
 * @param {number[]} at
 */
async function instanceOf(schema, at) {
  const instance = await ask({ job: "instance", at }, schema);
  if (!instance?.proof) return undefined;
  part("instance").hidden = false;
  part("instance-theorem").textContent = instance.proof.theorem;
  part("instance-summary").textContent = `Verified: ${summaryOf(instance.proof)}`;
  part("download-instance").onclick = () => download([schema.proof?.name ?? "proof", ...at].join("_"), instance.bytes);
  return instance;
}

/** @param {Reply} shown */
async function draw(shown) {
  if ((shown.proof?.inferences ?? 0) > LARGEST_DRAWN) return show("This proof is too large to draw here.");
  const page = await ask({ job: "draw" }, shown);
  if (!page) return;
  const frame = make("iframe", { title: "The proof, drawn", srcdoc: decode(page.bytes) + EMBEDDING });
  frame.sandbox.add("allow-scripts");
  show("", frame);
}

unroll.onchange = refresh;
part("views").onchange = refresh;
