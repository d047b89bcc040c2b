// Draws each case as a proof tree. A tree is flat in the DOM and is placed here, so that depth
// costs nothing, and only its unfolded part exists, so that a shared line may occur 2^200 times.

/* global layOut */

/**
 * A key names a formula on a side: twice its number in `formulas`, and one more on the right.
 * @typedef {object} Line
 * @property {string} rule
 * @property {number[]} formulas The keys of its sequent.
 * @property {number[]} premises Earlier lines of its case.
 * @property {number} [principal] A key.
 * @property {number} [opened] The number of the principal formula with its root spelled out.
 * @property {number[][]} [auxiliaries] Keys, for each premise.
 * @property {number} [term] The number of the witness, eigenvariable or cut formula.
 * @property {boolean} [structural]
 * @property {{target: number, markup: string}} [link]
 */

/**
 * A line at one place of a tree.
 * @typedef {object} Occurrence
 * @property {number} line
 * @property {boolean} isFolded
 * @property {Occurrence[]} [premises] Made when they are first shown.
 * @property {Box} [box]
 */

/**
 * A sequent on the screen, with the inference over it. Hidden steps may lie between the two.
 * @typedef {object} Box
 * @property {Occurrence} inference
 * @property {Line} line The inference's.
 * @property {number[]} keys The sequent's.
 * @property {HTMLElement} element
 * @property {HTMLElement} sequent
 * @property {HTMLElement} bar
 * @property {HTMLElement} rule
 * @property {HTMLElement} [cap] The link, or what stands for folded premises.
 * @property {Box} [below]
 * @property {Box[]} above
 * @property {{sequent: number, rule: number, cap: number}} widths
 * @property {number} x The middle of the sequent.
 * @property {number} reach Half the length of the bar.
 * @property {number} row
 */

// In pixels.
const ROW = 36;
const MARGIN = 10;
const TALLEST_FIRST_SIGHT = 720;
const SMALLEST_SCALE = 0.72;
// How many inferences a tree starts with if they fit, a click adds, and "Unfold all" shows.
const FIRST_SIGHT = 64;
const ONE_UNFOLDING = 8;
const LARGEST_UNFOLDING = 2000;
// So many cases are drawn at once, and the others as they come into view.
const EAGER_CASES = 40;

/** What each rule does. `#` stands for its term. @type {Record<string, string>} */
const EXPLANATIONS = {
  "ax": "An axiom.",
  "↻": "The induction hypothesis: a link to this schema.",
  "↷": "A link: an instance of what another component proves.",
  "w:l": "Weakening adds a formula on the left.",
  "w:r": "Weakening adds a formula on the right.",
  "c:l": "Contraction merges two copies on the left.",
  "c:r": "Contraction merges two copies on the right.",
  "cut": "The first premise proves #, and the second uses it.",
  "¬:l": "A formula on the right moves to the left, negated.",
  "¬:r": "A formula on the left moves to the right, negated.",
  "∧:l": "Two assumptions become their conjunction.",
  "∧:r": "Each premise proves one side of the conjunction.",
  "∨:l": "Each premise treats one case of the disjunction.",
  "∨:r": "Two alternatives become their disjunction.",
  "→:l": "The first premise proves the condition, and the second uses the consequence.",
  "→:r": "An assumption is discharged.",
  "∀:l": "The assumption is used for #.",
  "∀:r": "The eigenvariable # is free nowhere in the conclusion, so it stands for anything.",
  "∃:l": "The eigenvariable # names the witness, and is free nowhere in the conclusion.",
  "∃:r": "The witness is #.",
  "refl": "Every term is identical to itself.",
  "=:l": "Since #, either side may replace the other in a formula on the left.",
  "=:r": "Since #, either side may replace the other in a formula on the right.",
  "ℰ": "The two formulas are equal by the definitions.",
};

/** @param {string} id */
function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {string} [markup]
 */
function make(tag, className, markup = "") {
  return Object.assign(document.createElement(tag), { className, innerHTML: markup });
}

/** @type {{formulas: string[], cases: Line[][]}} */
const proof = JSON.parse(byId("proof").textContent ?? "");
const hideStructural = /** @type {HTMLInputElement} */ (byId("hide-structural"));
const dark = /** @type {HTMLInputElement} */ (byId("dark"));
const inspector = byId("inspector");
const help = inspector.innerHTML;

/** @param {number} count */
function inferences(count) {
  if (count === Infinity) return "countless inferences";
  const number = count < 1e9 ? count.toLocaleString("en") : count.toExponential(1);
  return `${number} inference${count === 1 ? "" : "s"}`;
}

/**
 * @param {number[]} keys
 * @param {Line} line
 */
function sequentMarkup(keys, line) {
  const opened = line.opened === undefined ? -1 : keys.indexOf(line.principal ?? -1);
  /** @type {string[][]} */
  const sides = [[], []];
  keys.forEach((key, at) => {
    const number = at === opened ? (line.opened ?? 0) : key >> 1;
    sides[key & 1].push(`<span class="formula">${proof.formulas[number]}</span>`);
  });
  return `${sides[0].join(", ")} <b class="turnstile">⊢</b> ${sides[1].join(", ")}`;
}

/**
 * @param {HTMLElement} element
 * @param {number} x
 * @param {number} y
 */
function place(element, x, y) {
  element.style.left = `${Math.round(x)}px`;
  element.style.top = `${y}px`;
}

/** The elements that are marked now, with their marks. @type {[Element, string][]} */
let marks = [];

/**
 * Marks the formulas of an inference and explains it, with what its abbreviations stand for.
 * @param {Box | undefined} box
 * @param {Element | null} [abbreviation] The one under the pointer.
 */
function point(box, abbreviation) {
  for (const [element, mark] of marks) element.classList.remove(mark);
  marks = [];
  /** @param {Box} owner @param {number[]} keys @param {string} mark */
  const markAll = (owner, keys, mark) => {
    const formulas = owner.sequent.querySelectorAll(".formula");
    const unmarked = [...owner.keys];
    for (const key of keys) {
      const at = unmarked.indexOf(key);
      // A structural step may work on a formula that is hidden among the assumptions.
      if (at < 0) continue;
      unmarked[at] = -1;
      marks.push([formulas[at], mark]);
    }
  };
  let text = "";
  if (box) {
    const { rule, principal, auxiliaries, premises, formulas, term } = box.line;
    marks.push([box.element, "pointed"]);
    markAll(box, premises.length === 0 ? formulas : principal === undefined ? [] : [principal], "principal");
    box.above.forEach((premise, at) => markAll(premise, auxiliaries?.[at] ?? [], "auxiliary"));
    const explanation = EXPLANATIONS[rule] ?? "Several weakenings and contractions.";
    const [before, after] = explanation.split("#");
    const middle = term === undefined ? "" : `<span class="math">${proof.formulas[term]}</span>${after}`;
    text = `<p><span class="math">${rule}</span> &ensp; ${before}${middle}</p>`;
  }
  for (const [element, mark] of marks) element.classList.add(mark);

  const used = marks.slice(1).flatMap(([formula]) => [...formula.querySelectorAll("abbr")]);
  const numbers = (abbreviation ? [abbreviation] : used).map((name) => name.getAttribute("data-number"));
  for (const number of [...new Set(numbers)].slice(0, 3)) {
    const cells = [...byId(`abbreviation-${number}`).children];
    text += `<p class="math">${cells.map((cell) => cell.innerHTML).join("")}</p>`;
  }
  inspector.innerHTML = text || help;
}

/** The box that each element on the screen draws. @type {WeakMap<Element, Box>} */
const boxOfElement = new WeakMap();

/** @param {Event} event */
function boxAt({ target }) {
  const element = target instanceof Element ? target.closest(".inference") : null;
  return element ? boxOfElement.get(element) : undefined;
}

/** What takes the focus for a box. @param {Box} box */
function handleOf(box) {
  return (box.line.link && box.cap) || box.rule;
}

class Tree {
  /** @param {HTMLElement} host */
  constructor(host) {
    this.lines = proof.cases[Number(host.dataset.case)];
    /** For each line, how many inferences its tree has. @type {number[]} */
    this.sizes = [];
    for (const { premises } of this.lines) {
      this.sizes.push(premises.reduce((sum, premise) => sum + this.sizes[premise], 1));
    }
    this.root = this.occurrence(this.lines.length - 1);
    /** The inference that Tab stops at. */
    this.current = this.root;
    /** @type {Box[]} */
    this.boxes = [];
    this.size = { width: 0, height: 0 };
    this.viewport = host.appendChild(make("div", "viewport"));
    this.canvas = this.viewport.appendChild(make("div", "canvas"));
    this.element = this.canvas.appendChild(make("div", "tree math"));

    const header = host.children[0];
    header.append(make("span", "", inferences(this.sizes[this.root.line])));
    if (this.lines.length > 1) {
      header.appendChild(make("button", "unfold-all", "Unfold all")).onclick = () => this.show(LARGEST_UNFOLDING);
      header.appendChild(make("button", "fold-all", "Fold all")).onclick = () => this.show(0);
    }
    this.element.onclick = (event) => {
      const box = boxAt(event);
      if (box && event.target instanceof Element && event.target.closest("button")) this.toggle(box);
    };
    this.element.onkeydown = (event) => this.move(event);
    this.showWhatFits();
  }

  /** Unfolds twice as much each time, until all is shown or it would take scrolling to see it. */
  showWhatFits() {
    let budget = ONE_UNFOLDING / 2;
    this.show(budget);
    while (budget < FIRST_SIGHT && this.boxes.some((box) => box.inference.isFolded)) {
      this.show(2 * budget);
      const { width, height } = this.size;
      if (width * SMALLEST_SCALE > this.viewport.clientWidth || height > TALLEST_FIRST_SIGHT) {
        return this.show(budget);
      }
      budget *= 2;
    }
  }

  /**
   * @param {number} line
   * @returns {Occurrence}
   */
  occurrence(line) {
    return { line, isFolded: this.lines[line].premises.length > 0 };
  }

  /** @param {Occurrence} occurrence */
  premisesOf(occurrence) {
    occurrence.premises ??= this.lines[occurrence.line].premises.map((line) => this.occurrence(line));
    return occurrence.premises;
  }

  /**
   * Unfolds so many inferences, the lowest first. Structural steps go with the inference over them.
   * @param {Occurrence} start
   * @param {number} budget
   */
  unfold(start, budget) {
    const queue = [start];
    for (let occurrence of queue) {
      if (budget <= 0) break;
      while (this.lines[occurrence.line].structural) {
        occurrence.isFolded = false;
        [occurrence] = this.premisesOf(occurrence);
      }
      if (occurrence.isFolded) budget--;
      occurrence.isFolded = false;
      queue.push(...this.premisesOf(occurrence));
    }
  }

  /** Starts afresh with so many inferences unfolded, and the root in view. @param {number} budget */
  show(budget) {
    this.root = this.current = this.occurrence(this.root.line);
    this.unfold(this.root, budget);
    this.draw();
    this.showRoot();
  }

  showRoot() {
    const [root, view] = [this.boxes[0].sequent, this.viewport].map((e) => e.getBoundingClientRect());
    const left = root.left - view.left - Math.max(0, view.width - root.width) / 2;
    this.viewport.scrollBy(left, this.viewport.scrollHeight);
  }

  /** Folds or unfolds an inference, and keeps it where it is on the screen. @param {Box} box */
  toggle(box) {
    const { inference } = box;
    if (box.line.premises.length === 0) return;
    if (inference.premises) inference.isFolded = !inference.isFolded;
    else this.unfold(inference, ONE_UNFOLDING);
    this.current = inference;
    const before = box.sequent.getBoundingClientRect();
    this.draw();
    for (const scroller of [this.viewport, window]) {
      const after = box.sequent.getBoundingClientRect();
      scroller.scrollBy(after.left - before.left, after.top - before.top);
    }
    box.rule.focus({ preventScroll: true });
    point(box);
  }

  /** @param {KeyboardEvent} event */
  move(event) {
    const box = boxAt(event);
    if (!box || event.altKey || event.ctrlKey || event.metaKey) return;
    const row = this.boxes.filter((other) => other.row === box.row);
    /** @type {Record<string, Box | undefined>} */
    const neighbours = {
      ArrowUp: box.above[0],
      ArrowDown: box.below,
      ArrowLeft: row[row.indexOf(box) - 1],
      ArrowRight: row[row.indexOf(box) + 1],
      Home: this.boxes[0],
    };
    if (!(event.key in neighbours)) return;
    event.preventDefault();
    const next = neighbours[event.key];
    if (!next) return;
    for (const other of this.boxes) handleOf(other).tabIndex = other === next ? 0 : -1;
    this.current = next.inference;
    handleOf(next).focus();
  }

  /** @param {Occurrence} occurrence */
  boxOf(occurrence) {
    let inference = occurrence;
    while (hideStructural.checked && this.lines[inference.line].structural) {
      [inference] = this.premisesOf(inference);
    }
    if (occurrence.box?.inference === inference) return occurrence.box;

    const [line, keys] = [this.lines[inference.line], this.lines[occurrence.line].formulas];
    const element = make("div", "inference");
    const isSeveral = inference !== occurrence || (line.structural && line.principal === undefined);
    element.classList.toggle("several", Boolean(isSeveral));
    element.classList.toggle("structural", Boolean(line.structural));
    element.classList.toggle("linked", Boolean(line.link));
    element.classList.toggle("axiom", line.rule === "ax");
    const sequent = make("span", "sequent", sequentMarkup(keys, line));
    const rule = make(line.premises.length > 0 ? "button" : "span", "rule", line.rule);
    const bar = make("span", "bar");
    element.append(bar, rule, sequent);
    const widths = { sequent: 0, rule: 0, cap: 0 };
    /** @type {Box} */
    const box = { inference, line, keys, element, sequent, bar, rule, widths, above: [], x: 0, reach: 0, row: 0 };
    boxOfElement.set(element, box);
    occurrence.box = box;
    return box;
  }

  /** Puts a link or a folded subtree's count over the box, or takes the count away. @param {Box} box */
  updateCap(box) {
    const { line, inference } = box;
    if (line.premises.length > 0) box.rule.setAttribute("aria-expanded", String(!inference.isFolded));
    if (line.link && !box.cap) {
      box.cap = box.element.appendChild(make("a", "cap", line.link.markup));
      box.cap.setAttribute("href", `#component-${line.link.target}`);
    } else if (inference.isFolded && !box.cap) {
      box.cap = box.element.appendChild(make("button", "cap", `+ ${inferences(this.sizes[inference.line] - 1)}`));
      box.cap.tabIndex = -1;
    } else if (!inference.isFolded && !line.link) {
      box.cap?.remove();
      box.cap = undefined;
    }
  }

  draw() {
    const boxes = [this.boxOf(this.root)];
    for (const box of boxes) {
      box.above = box.inference.isFolded ? [] : this.premisesOf(box.inference).map((o) => this.boxOf(o));
      for (const premise of box.above) boxes.push(Object.assign(premise, { below: box, row: box.row + 1 }));
      this.updateCap(box);
    }
    const shown = new Set(boxes);
    for (const box of this.boxes) if (!shown.has(box)) box.element.remove();
    const current = boxes.find((box) => box.inference === this.current) ?? boxes[0];
    for (const box of boxes) {
      if (!box.element.isConnected) this.element.append(box.element);
      handleOf(box).tabIndex = box === current ? 0 : -1;
    }
    this.boxes = boxes;

    // Every width is read before anything is placed, so that the browser lays out once.
    for (const box of boxes) {
      box.widths = { sequent: box.sequent.offsetWidth, rule: box.rule.offsetWidth + 2, cap: box.cap?.offsetWidth ?? 0 };
    }
    const { rows, shift } = layOut(boxes);
    const left = rows.reduce((least, row) => Math.min(least, row[0]), Infinity) + shift - MARGIN;
    const width = rows.reduce((most, row) => Math.max(most, row[1]), -Infinity) + shift + MARGIN - left;
    const height = rows.length * ROW + 2 * MARGIN;
    for (const box of boxes) {
      const [x, y] = [box.x - left, height - MARGIN / 2 - (box.row + 1) * ROW];
      place(box.sequent, x - box.widths.sequent / 2, y + 3);
      place(box.bar, x - box.reach, y);
      place(box.rule, x + box.reach + 2, y - 10);
      if (box.cap) place(box.cap, x - box.widths.cap / 2, y - 30);
      box.bar.style.width = `${2 * box.reach}px`;
    }
    this.size = { width, height };
    this.fit();
  }

  /** Shrinks a tree that is a little too wide. One that is much too wide scrolls. */
  fit() {
    const { width, height } = this.size;
    const fitting = (this.viewport.clientWidth - 1) / width;
    const scale = Math.min(1, Math.max(fitting, SMALLEST_SCALE));
    this.element.style.transform = scale < 1 ? `scale(${scale})` : "";
    this.canvas.style.width = `${width * scale}px`;
    this.canvas.style.height = `${height * scale}px`;
  }
}

/** @type {Tree[]} */
const trees = [];
const approaching = new IntersectionObserver(
  (entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      approaching.unobserve(target);
      trees.push(new Tree(/** @type {HTMLElement} */ (target)));
    }
  },
  { rootMargin: "100%" },
);
document.querySelectorAll(".case").forEach((host, at) => {
  if (at < EAGER_CASES) trees.push(new Tree(/** @type {HTMLElement} */ (host)));
  else approaching.observe(host);
});

/** @param {Event} event */
function pointAt(event) {
  point(boxAt(event), event.target instanceof Element ? event.target.closest("abbr") : null);
}
document.addEventListener("mouseover", pointAt);
document.addEventListener("focusin", pointAt);
window.addEventListener("resize", () => trees.forEach((tree) => tree.fit()));

hideStructural.onchange = () => {
  const focused = trees.find((tree) => tree.element.contains(document.activeElement));
  for (const tree of trees) {
    tree.draw();
    tree.showRoot();
  }
  /** @type {HTMLElement | null | undefined} */ (focused?.element.querySelector('[tabindex="0"]'))?.focus();
};
document.addEventListener("keydown", (event) => {
  const isPlain = !(event.altKey || event.ctrlKey || event.metaKey);
  if (isPlain && event.key.toLowerCase() === "s") hideStructural.click();
});

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
/** @param {boolean} isDark */
function setDark(isDark) {
  dark.checked = document.documentElement.classList.toggle("dark", isDark);
}
dark.onchange = () => setDark(dark.checked);
prefersDark.onchange = () => setDark(prefersDark.matches);
setDark(prefersDark.matches);
