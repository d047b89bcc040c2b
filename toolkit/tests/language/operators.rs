//! The infix operators: how they are read, and that a printed claim reads back as itself.

use proptest::prelude::*;
use proptest::sample::select;
use silk_toolkit::{Pinned, Target};

use super::*;

/// A file's own operators. Their patterns start with a bracket, a numeral and a variable.
const OWN: &str = "use equality
    const c : nat   var x : nat   fun f(nat) : nat
    def `+`(nat, nat) : nat { `+`(0, m) := m   `+`(s(n), 0) := c   `+`(s(n), s(m)) := `+`(n, m) }
    def `-`(nat, nat) : nat { `-`(n, 0) := n   `-`(s(n), s(m)) := `-`(n, m) }
    def `*`(nat, nat) : nat { `*`(0, m) := m   `*`(1, m) := c   `*`(s(s(n)), m) := `*`(n, m) }
    def `^`(nat, nat) : nat { `^`(0, m) := `*`(m, m)   `^`(s(n), 0) := n   `^`(s(n), 2) := n }
    def `<`(nat, nat) : prop { `<`(n, 0) := false   `<`(s(n), s(m)) := `<`(n, m) }
    def `<=`(nat, nat) : prop { `<=`(n, m) := ~`<`(m, n) }
";
const LIBRARY: &str = "use arithmetic   const c : nat   var x : nat   fun f(nat) : nat\n";

#[track_caller]
fn pinned(text: &str) -> Pinned {
    statement(text.as_bytes(), None, &Options::default()).unwrap_or_else(|e| panic!("{e}\n{text}"))
}

/// Terms in prefix form, which needs no precedence.
fn terms() -> impl Strategy<Value = String> {
    let leaves = select(&["0", "1", "2", "n", "k", "x", "c"][..]).prop_map(str::to_owned);
    leaves.prop_recursive(4, 12, 2, |term| {
        prop_oneof![
            1 => (select(&["s", "s^3", "f", "f^2"][..]), term.clone())
                .prop_map(|(function, t)| format!("{function}({t})")),
            4 => (select(&["+", "-", "*", "^"][..]), term.clone(), term)
                .prop_map(|(sign, t, u)| format!("`{sign}`({t}, {u})")),
        ]
    })
}

fn formulas() -> impl Strategy<Value = String> {
    let forms = select(&["`<`(@, #)", "`<=`(@, #)", "((@) = (#))", "(~((@) = (#)))"][..]);
    let atoms = (forms, terms(), terms()).prop_map(|(f, t, u)| f.replace('@', &t).replace('#', &u));
    atoms.prop_recursive(2, 4, 2, |formula| {
        let forms = ["(~@)", "(@ & #)", "(@ | #)", "(@ -> #)", "(forall k : nat. @)"];
        (select(forms.to_vec()), formula.clone(), formula)
            .prop_map(|(form, a, b)| form.replace('@', &a).replace('#', &b))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, failure_persistence: None, ..ProptestConfig::default() })]

    /// So no two claims print alike.
    #[test]
    fn a_printed_claim_reads_back_as_itself(left in formulas(), right in formulas(), pick in 0..10) {
        let symbols = if pick == 0 { LIBRARY } else { OWN };
        let Pinned { hash, text, .. } = pinned(&format!("{symbols} lemma l(n, k) : {left} |- {right}"));
        prop_assume!(text.abbreviations.is_empty());
        let (declarations, parameters) = (text.declarations.join("\n"), text.parameters.join(", "));
        let printed = format!("{declarations}\nlemma l({parameters}) : {}", text.sequent);
        prop_assert_eq!(pinned(&printed).hash, hash, "{}", printed);
    }
}

#[test]
fn precedence_and_other_spellings() {
    for (infix, prefix) in [
        ("x + c * n ^ 2 ^ x = 0", "`+`(x, `*`(c, `^`(n, `^`(2, x)))) = 0"),
        ("x - c + n - 1 = 0", "`-`(`+`(`-`(x, c), n), 1) = 0"),
        ("x * c + 3 = x + 3 * c", "s^3(`*`(x, c)) = `+`(x, `*`(3, c))"),
        ("x + 2 ^ c = x + (1 + 2)", "`+`(x, `^`(2, c)) = s^3(x)"),
        ("3 + x = x + 0", "`+`(3, x) = x"),
        ("f^2(x)^2 = c^2 * n^(x)", "`^`(f(f(x)), 2) = `*`(`^`(c, 2), `^`(n, x))"),
        ("~x > c & n >= x + 1", "~`<`(c, x) & `<=`(s(x), n)"),
        ("x·c − n × n ≤ x ∸ 1 ∧ x ≥ c", "x * c - n * n <= x - 1 & c <= x"),
        ("x<c->c-x<=n<->n>x", "(x < c -> c - x <= n) <-> x < n"),
    ] {
        let [infix, prefix] =
            [infix, prefix].map(|formula| pinned(&format!("{LIBRARY} lemma l(n) : |- {formula}")));
        assert_eq!((infix.hash, infix.text.sequent), (prefix.hash, prefix.text.sequent));
    }
}

#[test]
fn an_operator_stands_for_any_symbol_of_its_name() {
    accepts(
        "fun `*`(ind, ind) : ind   pred `<`(ind, ind)   let `-`(u, v) := v * f(u)
         lemma l : a - b > x |- `<`(x, `*`(b, f(a))) by ax",
    );
}

#[test]
fn mistakes_are_named() {
    for sign in ["+", "-", "*", "^"] {
        rejects(&format!("lemma l : |- Q(k {sign} j) by ax"), "'use arithmetic' at the top");
    }
    rejects("lemma l : |- k >= j by ax", "'>=' needs a symbol called `<=`");
    for (text, words) in [
        ("lemma l : |- 0 < x < c by ax", "'<' needs a number (nat), but 0 < x is a formula"),
        ("const a : ind lemma l : |- x * a = x by ax", "'*' needs a number (nat), but a is"),
        ("fun `-`(nat) : nat lemma l : |- x - c = x by ax", "`-` takes 1 argument"),
        ("lemma l : |- - x = x by ax", "expected a term or a formula, but found '-'"),
        ("def g(nat) : nat { g(2 * n) := n }", "must be patterns"),
        ("def `-`(nat, nat) : nat { n * m := n }", "the left side must be `-` applied"),
    ] {
        let text = format!("{LIBRARY}{text}");
        assert_rejected(&text, &refused(check(&text)), words);
    }
}

#[test]
fn the_exports_are_infix() {
    let formula = "(x + 1) * (c - x) ^ (n + 1) <= x + c";
    let document = verified(check(&format!("{LIBRARY} lemma l(n) : {formula} |- {formula} by ax")));
    for (target, expected) in [
        (Target::Silk, formula),
        (Target::Latex, r"(x + 1) \cdot (c - x)^{n + 1} \leq x + c"),
        (Target::Html, "(<i>c</i> − <i>x</i>)<sup><i>n</i> + 1</sup> ≤ "),
        (Target::Coq, "S x * (c - x) ^ S n <= x + c"),
    ] {
        let text = document.export(target, &Options::default()).unwrap();
        assert!(text.contains(expected), "{expected} is not in {text}");
    }
}
