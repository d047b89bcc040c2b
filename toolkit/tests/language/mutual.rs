//! `and def`.

use super::*;

const EVEN: &str = "def Even(nat) : prop { Even(0) := true  Even(n + 1) := Odd(n) }";
const ODD: &str = "def Odd(nat) : prop { Odd(0) := false  Odd(n + 1) := Even(n) }";

fn file(text: &str) -> String {
    format!("use induction {SIGNATURE}\n{text}")
}

#[track_caller]
fn fails(text: &str, words: &str) {
    let text = file(text);
    assert_rejected(&text, &refused(check(&text)), words);
}

#[test]
fn the_order_of_the_members_is_no_part_of_the_hash() {
    let [first, second] = [[EVEN, ODD], [ODD, EVEN]].map(|[a, b]| {
        let text = file(&format!("{a} and {b} lemma l : Even(5) |- Odd(4) by auto"));
        let document = verified(check(&text));
        assert_pins_alike(&text, &document);
        document.verified().statement_hash
    });
    assert_eq!(first, second);
}

/// Each example is a pair of blocks: the members, and the plain definitions that they stand for.
#[test]
fn the_encoding_is_that_of_the_specification() {
    let page = std::fs::read_to_string(project("spec/mutual.md")).unwrap();
    let blocks = Vec::from_iter(page.split("```").filter_map(|block| block.strip_prefix("silk\n")));
    let claims = ["Even(n) |- Odd(n)", "|- Q(after(n, 0)) & Q(before(n, 0))"];
    assert_eq!(blocks.len(), 2 * claims.len());
    for (pair, claim) in blocks.chunks(2).zip(claims) {
        let [joined, plain] = [pair[0], pair[1]].map(|definitions| {
            let text = file(&format!("{definitions} lemma l(n) : {claim}"));
            statement(text.as_bytes(), None, &Options::default()).unwrap().hash
        });
        assert_eq!(joined, plain);
    }
}

#[test]
fn members_may_have_patterns_on_individuals_or_no_arguments() {
    verified(check(&file(
        "def l(ind) : ind { l(a) := a  l(f(x)) := r(x) } and def r(ind) : ind { r(a) := b  r(f(x)) := l(x) }
         def U : prop { U := ~V } and def V : prop { V := A }
         lemma l : P(l(f^3(a))), U |- P(b) & ~A by auto",
    )));
}

#[test]
fn a_fault_is_shown_at_its_equation_in_the_words_of_the_file() {
    let even = "def E(nat, nat) : prop { E(n + 1, m) := O(n, m + 1) }";
    for (odd, words) in [
        ("O(nat, nat) : prop { O(n, m + 1) := E(n + 1, m) }", "not smaller than"),
        ("O(nat, nat) : prop { O(n, 0) := A  O(0, m) := B }", "O(n, 0) and O(0, m) overlap"),
        ("O(nat, nat) : prop { O(n, m) := P(x) }", "the variable x, which the left side O(n, m)"),
        ("O(nat, nat) : prop { O(n, m) := O(n, m) }", "may also keep all its arguments"),
        ("O(nat, nat) : prop { E(0, m) := A }", "expected an equation for O"),
        ("O(nat, nat) : nat { }", "O is defined together with E, so it needs the same sorts"),
        ("E(nat, nat) : prop { }", "E is declared twice"),
    ] {
        fails(&format!("{even} and def {odd}"), words);
    }
    rejects(&format!("{EVEN} and {ODD}"), "'and' needs 'use induction'");
    let text = "use equality use induction const c : ind
        def D(ind) : prop { } and def E(ind) : prop { E(c) := true }";
    assert_rejected(text, &refused(check(text)), "E is defined by a pattern on individuals");
}

#[test]
fn messages_show_members_and_no_tags() {
    let lemma = "lemma l(n) : Odd(n) |- Odd(n + 1) { 1: Odd(n) |- Odd(n) by ax  2: Odd(n) |- Odd(n + 1) by rewrite(1) }";
    let text = format!("{EVEN} and {ODD} {lemma}");
    fails(&text, "Odd(n) is in normal form\nOdd(n + 1) has the normal form Even(n)");
    let partial =
        "def E(nat) : prop { E(n + 1) := O(n) } and def O(nat) : prop { O(n + 1) := E(n) }";
    let error = refused(check(&file(&format!("{partial} lemma l : |- E(1) by auto"))));
    assert!(!error.to_string().contains('&'), "{error}");
}

#[test]
fn two_files_may_define_the_members_alike() {
    let folder = tempfile::tempdir().unwrap();
    let library = format!("use induction {EVEN} and {ODD} lemma two : |- Even(2) by auto");
    std::fs::write(folder.path().join("a.silk"), library).unwrap();
    let main = |definitions: &str| {
        let text = format!(r#"import "a.silk" {definitions} lemma l : |- Even(2) by link two"#);
        read(text.as_bytes(), Some(&folder.path().join("main.silk")), &Options::default())
    };
    verified(main(&format!("{ODD} and {EVEN}")));
    let error = refused(main(&format!("{} and {EVEN}", ODD.replace("false", "true"))));
    assert!(error.message.contains("the symbol Odd clashes"), "{error}");
}
