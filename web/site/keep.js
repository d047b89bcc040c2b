// A text outlives the page: in the browser's storage, and in a link.

/** A link may not unpack to more bytes. */
const LARGEST_SHARED = 4 << 20;

/**
 * `shown` is what the editor holds. `own` was typed last, so no example and no link replaces it.
 * @typedef {"shown" | "own"} Slot
 */

/** @param {Slot} slot */
export function recall(slot) {
  try {
    return localStorage.getItem(`silk.${slot}`);
  } catch {
    return null;
  }
}

/**
 * @param {Slot} slot
 * @param {string} text
 * @returns {boolean} Whether the browser allows it, and has the room.
 */
export function remember(slot, text) {
  try {
    localStorage.setItem(`silk.${slot}`, text);
    return true;
  } catch {
    return false;
  }
}

/**
 * All is after the `#`, which a browser does not send to the server.
 * @param {string} text
 * @param {string} expected
 */
export async function linkTo(text, expected) {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const digits = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const fields = new URLSearchParams({ text: digits.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "") });
  if (expected) fields.set("expect", expected);
  return new URL(`#${fields}`, location.href).href;
}

/**
 * What the page's address carries. Fails if that is damaged.
 * @returns {Promise<{text: string | null, expected: string | null}>}
 */
export async function fromLink() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const [digits, expected] = [fields.get("text"), fields.get("expect")];
  if (digits === null) return { text: null, expected };
  const bytes = Uint8Array.from(atob(digits.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  let length = 0;
  const bounded = new TransformStream({
    transform(chunk, stream) {
      if ((length += chunk.length) > LARGEST_SHARED) throw new Error("the text is too long");
      stream.enqueue(chunk);
    },
  });
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded);
  return { text: await new Response(unpacked).text(), expected };
}

/** A reload must not bring back the link's text in place of a newer one. */
export function forgetLink() {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}
