//! What the library of `use arithmetic` says: its definitions, which may never change, and its lemmas.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;

use super::*;

/// The symbols, each in a formula whose statement hash covers its definition.
#[rustfmt::skip]
const PINS: [(&str, &str); 16] = [
    ("n + n = n", "23dbd4ad0f347acc215ee760be44cd6628e997d4895a9f759508f3c79b6f19d0"),
    ("n * n = n", "52af0b3f61bfedf1510b8d2f1af5b14c001321d9ed66a2f1db4ac91a2c81ec6a"),
    ("n ^ n = n", "b0e61915df3b6cb30439570cd615bc0c07f610df641a1db327df7238ccdbedcd"),
    ("n - n = n", "247bc14f0e712dd65d4ab923bb1ecdd5631fbd21cb0c05d2b255883380d1efda"),
    ("n < n", "ef2a59588b2113e1af0cfc7b11d44bf070bd015c829962f5f3b9a5f31e768099"),
    ("n <= n", "28b8f430faba75712a70a8c9061c86f14722c209f26dca23885915d78d17935b"),
    ("min(n, n) = n", "b31633f2adf35b35a658abbea428b43a5bb356fc72588f1515875d2761132a70"),
    ("max(n, n) = n", "15da52ae1f5a121efa543819e53e1090f0c04fb813f1f5c3d909d4eb05c6e471"),
    ("fact(n) = n", "a22b41c885b38d658606be225ad280bd944dae09257909c37ad6555864f8f355"),
    ("ifeq(n, n, n, n) = n", "47245f939479ca21f3616122e97bad1893d67648b0d7ba66b645fce4217de24d"),
    ("mod(n, n) = n", "54e2aef66b9e4760754bdba32c273d3b8adf358484a8a4c526ae6e240f7a3f90"),
    ("div(n, n) = n", "b0744aa4c8bdf614afbe36f24f87bc256e1a3ac377433a0e2dcb48d331621465"),
    ("euclid(n, n, n) = n", "c4711c4654510f5aee1207f135505d9c74a5ee1521463da0894276ebbff2c629"),
    ("gcd(n, n) = n", "1d98474efc17d2ea3f5208a3abca86037cf08e1b20834860bc918f1fe0fa42a7"),
    ("divides(n, n)", "e5675c343ab3785230811bc565082fb867821b395614819a652215aa935faf70"),
    ("prime(n)", "c5d532f3d7e85efffb61082d60b19de2d94f18b1df05115b4c5f901ec25748d8"),
];

type Function = fn(u64, u64) -> u64;

const FUNCTIONS: [(&str, Function); 11] = [
    ("`+`(@, #)", |a, b| a + b),
    ("@ * #", |a, b| a * b),
    ("@ - #", u64::saturating_sub),
    ("@ ^ mod(#, 4)", |a, b| a.pow(b as u32 % 4)),
    ("min(@, #)", u64::min),
    ("max(@, #)", u64::max),
    ("div(@, #)", |a, b| a.checked_div(b).unwrap_or(0)),
    ("mod(@, #)", |a, b| a.checked_rem(b).unwrap_or(a)),
    ("gcd(@, #)", |a, b| (1..=a.max(b)).rfind(|d| a % d == 0 && b % d == 0).unwrap_or(0)),
    ("fact(min(@, 6))", |a, _| (1..=a.min(6)).product()),
    ("ifeq(@, #, 3, 4)", |a, b| if a == b { 3 } else { 4 }),
];

fn pairs() -> impl Iterator<Item = (u64, u64)> {
    (0..=12).flat_map(|a| (0..=12).map(move |b| (a, b)))
}

/// Checks the lines of one proof, which get their numbers here. `@` is the line before.
fn assert_lines(lines: &[String]) {
    let mut text = "use arithmetic  var v : nat  lemma l : |- true {\n".to_owned();
    for (number, line) in lines.iter().enumerate() {
        writeln!(text, "{}: {}", number + 1, line.replace('@', &number.to_string())).unwrap();
    }
    verified(check(&(text + "end: |- true by ax }")));
}

#[test]
fn the_functions_and_orders_compute_what_rust_does() {
    let mut lines = Vec::new();
    for (a, b) in pairs() {
        for (form, function) in FUNCTIONS {
            let term = form.replace('@', &a.to_string()).replace('#', &b.to_string());
            let value = function(a, b);
            lines.push(format!("|- {value} = {value} by refl"));
            lines.push(format!("|- {term} = {value} by rewrite(@)"));
        }
        for (sign, holds) in [("<", a < b), ("<=", a <= b), (">", a > b), (">=", a >= b)] {
            let side =
                |formula| if holds { format!("|- {formula}") } else { format!("{formula} |-") };
            lines.push(side(holds.to_string()) + " by ax");
            lines.push(side(format!("{a} {sign} {b}")) + " by rewrite(@)");
        }
    }
    assert_lines(&lines);
}

/// Lines that end in `|- divides(d, n)` or in `divides(d, n) |-`.
fn decide_divides(d: u64, n: u64) -> [String; 3] {
    match (0..=n).find(|k| d * k == n) {
        Some(k) => [
            format!("|- {n} = {n} by refl"),
            format!("|- {n} = {d} * {k} by rewrite(@)"),
            format!("|- exists k : nat. {n} = {d} * k by exR(@)"),
        ],
        None => [
            format!("divides({d}, {n}) |- mod({n}, {d}) = 0 by link mod_of_divides({d}, {n})"),
            format!("divides({d}, {n}) |- {} = 0 by rewrite(@)", n.checked_rem(d).unwrap_or(n)),
            format!("divides({d}, {n}) |- by auto(@)"),
        ],
    }
}

#[test]
fn divides_and_prime_hold_where_rust_says_so() {
    let mut lines = Vec::new();
    for (d, n) in pairs().filter(|&(d, n)| d <= 6 && n <= 6) {
        lines.extend(decide_divides(d, n));
        if n.is_multiple_of(d) {
            lines.push(format!("|- divides({d}, {n}) by rewrite(@)"));
        }
    }
    for n in 0..=9 {
        if n < 2 {
            lines.push(format!("prime({n}) |- 1 < {n} by link prime_gt_one({n})"));
            lines.push(format!("prime({n}) |- by auto(@)"));
        } else if let Some(d) = (2..n).find(|d| n % d == 0) {
            lines.extend(decide_divides(d, n));
            lines.push(format!("|- divides({d}, {n}) by rewrite(@)"));
            let (divides, link) = (lines.len(), format!("link prime_divisor({n}, {d})"));
            lines.push(format!("prime({n}), divides({d}, {n}) |- {d} = 1 | {d} = {n} by {link}"));
            lines.push(format!("prime({n}) |- by auto({divides}, @)"));
        } else {
            let mut cases = String::new();
            for d in 2..n {
                lines.extend(decide_divides(d, n));
                lines.push(format!("v = {d}, divides(v, {n}) |- by subst(@)"));
                write!(cases, "{}, ", lines.len()).unwrap();
            }
            let proper = format!("divides(v, {n}) & 1 < v & v < {n}");
            let some = format!("exists v : nat. {proper}");
            lines.push(format!("{proper} |- by auto({})", cases.trim_end_matches(", ")));
            lines.push(format!("{some} |- by exL(@)"));
            let none = lines.len();
            lines.push(format!("1 < {n} |- prime({n}), {some} by link prime_or_composite({n})"));
            lines.push(format!("|- prime({n}) by auto({none}, @)"));
        }
    }
    assert_lines(&lines);
}

#[test]
fn no_definition_ever_changes() {
    for (formula, hash) in PINS {
        let text = format!("use arithmetic lemma l(n) : |- {formula}");
        let pinned = statement(text.as_bytes(), None, &Options::default()).unwrap();
        assert_eq!(pinned.hash.to_string(), hash, "{formula}");
    }
    assert_eq!(definitions().lines().filter(|line| line.starts_with("def ")).count(), PINS.len());
}

fn definitions() -> String {
    fs::read_to_string(project("toolkit/src/read/silk/library/definitions.silk")).unwrap()
}

/// The heading `name(parameters) : sequent` of each lemma that a file can name.
fn lemmas() -> BTreeSet<String> {
    let mut headings = BTreeSet::new();
    for entry in fs::read_dir(project("toolkit/src/read/silk/library")).unwrap() {
        let text = fs::read_to_string(entry.unwrap().path()).unwrap();
        for keyword in ["\nlemma ", "\nschema ", "\nand schema "] {
            for item in text.split(keyword).skip(1) {
                let is_stated = |word: &&str| !["by", "{", "base", "case", "strong"].contains(word);
                let words = item.split_whitespace().take_while(is_stated);
                headings.insert(words.collect::<Vec<_>>().join(" "));
            }
        }
    }
    headings.retain(|heading| !heading.split(['(', ' ']).next().unwrap().ends_with('\''));
    headings
}

/// An inner lemma is proved for the sake of those that use it.
#[test]
fn every_lemma_is_proved() {
    let mut text = "use arithmetic\n".to_owned();
    for heading in lemmas() {
        let target = heading.split(" : ").next().unwrap();
        writeln!(text, "lemma again_{heading} by link {target}").unwrap();
    }
    assert!(text.contains("again_prime_divides_mul("));
    verified(check(&text));
}

#[test]
fn the_manual_lists_every_definition_and_lemma() {
    let page = fs::read_to_string(project("docs/arithmetic.md")).unwrap();
    assert!(page.contains(definitions().split_once("\n\n").unwrap().1));
    let blocks = page.split("```").filter_map(|block| block.strip_prefix("text\n"));
    let rows = blocks.flat_map(str::lines).filter(|row| row.contains("|-"));
    let listed = rows.map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let differences = Vec::from_iter(lemmas().symmetric_difference(&listed).cloned());
    assert!(differences.is_empty(), "only in the library or in the manual: {differences:#?}");
}
