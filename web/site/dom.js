// The page's elements. Whatever comes from a file or a link enters them as text, never as markup.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no #${id}`);
  return element;
}

/** @param {string} id */
export const part = (id) => byId(id, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * Hands a certificate to the browser as a download.
 * @param {string} name Without its extension.
 * @param {Uint8Array<ArrayBuffer>} bytes
 */
export function download(name, bytes) {
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  make("a", { href, download: `${name.replace(/[^\p{L}\p{N}_-]/gu, "_")}.bin` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Says something in the bar under the header.
 * @param {string} text
 * @param {string} [link] To be copied.
 */
export function notify(text, link = "") {
  part("notice").hidden = !text;
  part("notice-text").textContent = text;
  const field = Object.assign(byId("link", HTMLInputElement), { value: link, hidden: !link });
  if (link) {
    field.focus();
    field.select();
  }
}
