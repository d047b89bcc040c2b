// The toolkit, as the page sees it: one job at a time, in a worker that can be stopped.

/**
 * @typedef {object} Proof
 * @property {string | null} name
 * @property {string[]} parameters
 * @property {string} theorem
 * @property {string[]} declarations
 * @property {string} statement The statement hash.
 * @property {string} address
 * @property {string} kind
 * @property {number} inferences
 * @property {string[]} extensions
 */

/**
 * @typedef {object} Fault
 * @property {"rejected" | "declined"} verdict
 * @property {string} message
 * @property {string[]} notes
 * @property {Place | null} place
 * @property {string} report All of that, as the command prints it.
 */

/**
 * @typedef {object} Place Lines and columns count from 1.
 * @property {string} file
 * @property {number} line
 * @property {number} column
 * @property {[line: number, column: number]} end
 */

/**
 * @typedef {object} Reply
 * @property {Proof | null} proof
 * @property {Fault[]} errors Empty if the job was done.
 * @property {string[]} notes What a person should know beside the result.
 * @property {Uint8Array<ArrayBuffer>} bytes The certificate of the proof, or the text that was asked for.
 */

/**
 * @typedef {{job: "check", name: string, files: string[], problem: string | null}
 *   | {job: "instance" | "herbrand", at: number[]}
 *   | {job: "statement" | "draw"}} Job
 */

/** @typedef {{task: string, fraction: number}} Progress */

/** @param {string} text */
export const encode = (text) => new TextEncoder().encode(text);
/** @param {Uint8Array} bytes */
export const decode = (bytes) => new TextDecoder().decode(bytes);

/** @param {string} path */
export async function fetchOwn(path) {
  const response = await fetch(new URL(path, import.meta.url));
  if (!response.ok) throw new Error(`${path}: status ${response.status}`);
  return response;
}

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

/** Not every server gives the module the media type that streaming asks for. */
function compile() {
  compiled ??= fetchOwn("silk.wasm").then(async (response) => WebAssembly.compile(await response.arrayBuffer()));
  compiled.catch(() => (compiled = undefined));
  return compiled;
}

/**
 * @param {string} message
 * @param {string[]} notes
 * @returns {Reply}
 */
export function declined(message, ...notes) {
  const report = [message, ...notes].join("\n  note: ");
  return { proof: null, errors: [{ verdict: "declined", message, notes, place: null, report }], notes: [], bytes: new Uint8Array() };
}

export class Checker {
  /** @type {Worker | undefined} */
  #worker;
  /** Ends the job that is running. @type {((reply?: Reply) => void) | undefined} */
  #settle;
  #watch;

  /** @param {(progress?: Progress) => void} watch Is called when a job starts, gets on, or ends. */
  constructor(watch) {
    this.#watch = watch;
  }

  get isBusy() {
    return this.#settle !== undefined;
  }

  /**
   * @param {Job} job
   * @param {Uint8Array[]} inputs
   * @returns {Promise<Reply | undefined>} Nothing if another job has taken its place.
   */
  ask(job, ...inputs) {
    this.cancel();
    return new Promise((resolve) => {
      this.#settle = resolve;
      this.#watch();
      compile().then(
        (module) => this.#settle === resolve && this.#start(module, [encode(JSON.stringify(job)), ...inputs]),
        (error) => this.#settle === resolve && this.#finish(declined(`silk could not be loaded: ${error}`)),
      );
    });
  }

  /** Ends the job that is running, if one is. @param {Reply} [reply] What it answers. */
  cancel(reply) {
    if (!this.isBusy) return;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#finish(reply);
  }

  /**
   * @param {WebAssembly.Module} module
   * @param {Uint8Array[]} parts
   */
  #start(module, parts) {
    const worker = (this.#worker ??= new Worker(new URL("worker.js", import.meta.url), { type: "module" }));
    /** @param {MessageEvent<{progress?: Progress, reply?: Reply, failure?: string}>} event */
    worker.onmessage = ({ data: { progress, reply, failure = "" } }) => {
      if (worker !== this.#worker) return;
      if (progress) this.#watch(progress);
      else this.#finish(reply ?? declined(failure, "the silk command may get further"));
    };
    worker.onerror = () => worker === this.#worker && this.cancel(declined("the worker could not be started"));
    worker.postMessage({ module, parts });
  }

  /** @param {Reply} [reply] */
  #finish(reply) {
    this.#settle?.(reply);
    this.#settle = undefined;
    this.#watch();
  }
}
