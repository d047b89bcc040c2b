// Where the sequents of a tree go. It is set in the page ahead of page.js, which describes a Box.

/* exported layOut */

/**
 * The left and right edge of each row of a subtree, from the top down. `shift` is still to be added.
 * @typedef {{rows: [number, number][], shift: number}} Outline
 */

// In pixels.
const GAP = 26;
const OVERHANG = 4;

/**
 * Sets two subtrees side by side, as close as their outlines allow, with their roots' sequents
 * around 0. Returns the outline of both.
 * @param {Box[]} boxes
 * @param {Outline[]} outlines
 */
function join([left, right], [first, second]) {
  const common = Math.min(first.rows.length, second.rows.length);
  /** @param {Outline} outline @param {number} up */
  const row = (outline, up) => outline.rows[outline.rows.length - up];
  let distance = 0;
  for (let up = 1; up <= common; up++) {
    const overlap = row(first, up)[1] + first.shift - row(second, up)[0] - second.shift;
    distance = Math.max(distance, overlap + GAP);
  }
  left.x = (left.widths.sequent - right.widths.sequent) / 4 - distance / 2;
  right.x = left.x + distance;
  first.shift += left.x;
  second.shift += right.x;
  const [tall, short, edge] = first.rows.length > common ? [first, second, 1] : [second, first, 0];
  for (let up = 1; up <= common; up++) {
    row(tall, up)[edge] = row(short, up)[edge] + short.shift - tall.shift;
  }
  return tall;
}

/**
 * Gives each box its `x` and `reach`, and returns the outline of them all.
 * @param {Box[]} boxes Each before its premises.
 */
function layOut(boxes) {
  /** @type {Map<Box, Outline>} */
  const outlines = new Map();
  /** @param {Box} box */
  const outlineOf = (box) => outlines.get(box) ?? { rows: [], shift: 0 };
  for (const box of [...boxes].reverse()) {
    const { above, widths } = box;
    box.x = 0;
    const outline = above.length === 2 ? join(above, above.map(outlineOf)) : outlineOf(above[0]);
    if (box.cap) outline.rows.push([-widths.cap / 2, widths.cap / 2]);
    const ends = above.map((premise) => premise.x + premise.widths.sequent / 2);
    box.reach = Math.max(widths.sequent / 2, widths.cap / 2, ...ends) + OVERHANG;
    // The name of the rule reaches into the row above.
    const [left, right] = [-box.reach - outline.shift, box.reach + widths.rule - outline.shift];
    const last = outline.rows[outline.rows.length - 1];
    if (last) last[1] = Math.max(last[1], right);
    outline.rows.push([left, right]);
    outlines.set(box, outline);
  }
  for (const box of boxes) box.x += box.below?.x ?? 0;
  return outlineOf(boxes[0]);
}
