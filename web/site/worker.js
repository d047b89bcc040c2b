// Runs the toolkit, away from the page. ../src/lib.rs describes the messages.

/** @typedef {{memory: WebAssembly.Memory, reserve(length: number): number, run(): void}} Exports */

const decoder = new TextDecoder();
const MILLISECONDS_BETWEEN_REPORTS = 100;

/** @param {MessageEvent<{module: WebAssembly.Module, parts: Uint8Array[]}>} event */
self.onmessage = async ({ data: { module, parts } }) => {
  /** @type {Exports} */
  let toolkit;
  /** @type {Uint8Array<ArrayBuffer>[]} */
  const answer = [];
  let [lastWords, lastReport] = ["", performance.now()];
  /** @param {number} start @param {number} length */
  const memory = (start, length) => new Uint8Array(toolkit.memory.buffer, start >>> 0, length >>> 0);
  /** @type {Record<string, (start: number, length: number, fraction: number) => unknown>} */
  const host = {
    send: (start, length) => answer.push(memory(start, length).slice()),
    abort: (start, length) => (lastWords = decoder.decode(memory(start, length))),
    progress(start, length, fraction) {
      if (performance.now() - lastReport < MILLISECONDS_BETWEEN_REPORTS) return;
      lastReport = performance.now();
      self.postMessage({ progress: { task: decoder.decode(memory(start, length)), fraction } });
    },
  };
  try {
    // Each job has an instance of its own, since an instance never gives memory back.
    toolkit = /** @type {Exports} */ ((await WebAssembly.instantiate(module, { host })).exports);
    for (const part of parts) memory(toolkit.reserve(part.length), part.length).set(part);
    toolkit.run();
    const [json, bytes] = answer;
    self.postMessage({ reply: { ...JSON.parse(decoder.decode(json)), bytes } }, { transfer: [bytes.buffer] });
  } catch (error) {
    // The module ends without a word only when it gets no more memory.
    const cause = error instanceof WebAssembly.RuntimeError ? "its memory ran out" : "it failed";
    self.postMessage({ failure: lastWords || `the browser stopped the check, as ${cause} (${error})` });
  }
};
