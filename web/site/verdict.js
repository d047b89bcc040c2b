// The verdict, the theorem and its hashes, held against the statement that is expected.

import { checkers } from "./activity.js";
import { decode, encode } from "./checker.js";
import { byId, download, part } from "./dom.js";

/** @typedef {import("./checker.js").Proof} Proof */
/** @typedef {import("./checker.js").Reply} Reply */

export const expectedField = byId("expected", HTMLTextAreaElement);
const downloadButton = byId("download", HTMLButtonElement);

/** Nothing while the input is being checked. @type {Reply | undefined} */
let outcome;
/** Nothing while it is being read. All are missing if the field is empty. @type {{hash?: string, notes?: string[], fault?: string} | undefined} */
let expected = {};

/** @param {Proof} proof */
export function summaryOf({ kind, inferences, extensions }) {
  const used = extensions.length > 0 ? `extensions: ${extensions.join(", ")}` : "no extensions";
  return `${kind === "lk" ? "LK" : "SiLK"}, ${inferences.toLocaleString("en")} inference${inferences === 1 ? "" : "s"}, ${used}`;
}

/** @returns {[verdict: string, summary: string]} */
function judge() {
  if (!outcome || !expected) return ["Checking…", ""];
  const { proof, errors } = outcome;
  if (!proof) {
    const summary = errors.length > 1 ? `${errors.length} errors` : errors[0].message;
    return [errors.some((error) => error.verdict === "rejected") ? "Rejected" : "Declined", summary];
  }
  if (expected.fault) return ["Declined", `the expected statement cannot be read: ${expected.fault}`];
  if (!expected.hash) return ["Verified", summaryOf(proof)];
  if (expected.hash === proof.statement) return ["Verified", `the expected statement; ${summaryOf(proof)}`];
  return ["Rejected", [`this proves another statement than the expected ${expected.hash}`, ...(expected.notes ?? [])].join("; ")];
}

function render() {
  const [verdict, summary] = judge();
  Object.assign(part("verdict"), { textContent: verdict, className: verdict.toLowerCase() });
  part("summary").textContent = summary;
}

/** @param {Reply} [reply] Nothing if a check is under way. The last theorem then stays, greyed. */
export function showVerdict(reply) {
  outcome = reply;
  render();
  part("result").classList.toggle("stale", !reply);
  downloadButton.disabled = !reply?.proof;
  if (!reply) return;
  const { proof, bytes } = reply;
  part("proof").hidden = !proof;
  downloadButton.onclick = () => download(proof?.name ?? "proof", bytes);
  const parameters = proof?.parameters.length ? `(${proof.parameters.join(", ")})` : "";
  part("theorem").textContent = proof && `${proof.name ?? "theorem"}${parameters} : ${proof.theorem}`;
  part("notes").textContent = reply.notes.join(" ");
  part("where").hidden = !proof?.declarations.length;
  part("declarations").textContent = proof && proof.declarations.join("\n");
  part("statement").textContent = proof && proof.statement;
  part("address").textContent = proof && proof.address;
}

/** Reads the field, which holds a hash, or a text as `silk statement` takes it. */
export async function readExpected() {
  const text = expectedField.value.trim();
  checkers.expected.cancel();
  if (!text) {
    expected = {};
  } else if (/^[\da-f]+$/i.test(text)) {
    expected = text.length === 64 ? { hash: text.toLowerCase() } : { fault: `a hash has 64 digits, not ${text.length}` };
  } else {
    expected = undefined;
    render();
    const reply = await checkers.expected.ask({ job: "statement" }, encode(text));
    if (!reply) return;
    expected = reply.errors.length > 0 ? { fault: reply.errors[0].message } : { hash: decode(reply.bytes), notes: reply.notes };
  }
  render();
}
