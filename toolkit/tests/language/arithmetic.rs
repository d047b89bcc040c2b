//! `use arithmetic`: what a file gets of the library, how it hides names, and how imports merge.

use std::fs;

use silk_toolkit::{Target, View};

use super::*;

const SWAP: &str = "lemma swap(m, n) : |- m + n = n + m by link add_comm(m, n)";
const OWN_MOD: &str = "def mod(nat, nat) : nat { mod(m, n) := 7 }";

fn with_library(text: &str) -> Result<Document, Diagnostic> {
    check(&format!("use arithmetic {text}"))
}

/// Checks the last text, beside the others as `0.silk`, `1.silk`, … and as `0.bin`, `1.bin`, ….
fn check_last(texts: &[&str]) -> Result<Document, Diagnostic> {
    let folder = tempfile::tempdir().unwrap();
    let path = |number: usize, ending: &str| folder.path().join(format!("{number}.{ending}"));
    for (number, text) in texts.iter().enumerate() {
        fs::write(path(number, "silk"), text).unwrap();
        if number + 1 < texts.len() {
            let document = verified(check_file(&path(number, "silk")));
            fs::write(path(number, "bin"), document.certificate()).unwrap();
        }
    }
    check_file(&path(texts.len() - 1, "silk"))
}

#[test]
fn a_certificate_holds_only_what_it_uses() {
    let text = "var k, i : nat  pred Q(nat)  lemma l : Q(k), Q(i) |- Q(k) by ax";
    assert_eq!(verified(with_library(text)).certificate(), verified(check(text)).certificate());

    let shown = verified(with_library(SWAP)).show(View::Schema, &Options::default()).unwrap();
    assert!(shown.contains(" add_comm(") && !shown.contains("mod") && !shown.contains("`*`"));
}

#[test]
fn the_library_gets_none_of_the_axioms_or_limits_of_a_file() {
    let text = format!("use arithmetic  pred A  axiom absurd : |- A & ~A  {SWAP}");
    let mut options = Options::default();
    options.search_budget = 1;
    let document = verified(read(text.as_bytes(), None, &options));
    let shown = document.show(View::Schema, &options).unwrap();
    let (library, own) = shown.split_once("lemma swap").unwrap();
    assert!(!library.contains("~A |-") && own.contains("~A |-"), "{shown}");
}

#[test]
fn a_declaration_hides_a_name_of_the_library() {
    let text = format!(
        "use arithmetic  {OWN_MOD}  const i, ifeq, mod_1 : ind  lemma add_comm : |- true by ax
         lemma uses_mod(a, b) : |- gcd(a, b) = gcd(b, a) by link gcd_comm(a, b)
         lemma l : i = ifeq, i = mod_1 |- mod(1, 2) = 7 by auto"
    );
    let document = verified(check(&text));
    assert_eq!(document.verified().text.sequent, "i = ifeq, i = mod_1 |- mod(1, 2) = 7");
    assert_pins_alike(&text, &document);
    document.export(Target::Silk, &Options::default()).unwrap();
}

#[test]
fn a_symbol_that_the_theorem_reaches_keeps_its_name() {
    let theorem = "lemma l(a, b) : |- gcd(a, b) = gcd(b, a) by link gcd_comm(a, b)";
    let text = format!("use arithmetic {OWN_MOD} lemma own : |- mod(1, 2) = 7 by auto {theorem}");
    let (hidden, plain) = (verified(check(&text)), verified(with_library(theorem)));
    assert_eq!(hidden.verified().statement_hash, plain.verified().statement_hash);
    assert_pins_alike(&text, &hidden);

    let text = format!("use arithmetic {OWN_MOD}\nlemma l : |- gcd(7, 7) = mod(1, 2) by auto");
    assert_rejected(&text, &refused(check(&text)), "two symbols called mod");
    assert!(statement(text.as_bytes(), None, &Options::default()).is_err());
}

#[test]
fn a_definition_that_repeats_the_library_is_the_same_symbol() {
    let own = "def `+`(nat, nat) : nat { a + (b + 1) := a + b + 1   `+`(a, 0) := a }";
    let (repeated, plain) = (with_library(&format!("{own} {SWAP}")), with_library(SWAP));
    assert_eq!(verified(repeated).certificate(), verified(plain).certificate());
}

#[test]
fn the_variables_and_inner_lemmas_of_the_library_are_out_of_sight() {
    for (text, words) in [
        ("use arithmetic lemma l : |- i = i by refl", "i is not declared"),
        ("use arithmetic lemma l : |- true by link divides_by'(0, 0, 0)", "no earlier axiom"),
    ] {
        assert_rejected(text, &refused(check(text)), words);
    }
}

#[test]
fn a_name_of_the_library_suggests_it() {
    rejects(
        "lemma l : |- Q(gcd(1, 1)) by auto",
        "'use arithmetic' at the top of the file gives gcd",
    );
    rejects("lemma l : |- A by link gcd_comm(1, 1)", "at the top of the file gives gcd_comm");
}

#[test]
fn a_variable_may_have_a_name_of_the_library() {
    verified(with_library(
        "def g(nat, nat) : nat { g(min, max + 1) := min }
         lemma l(div) : |- forall fact : nat. g(div, fact + 1) = div by auto",
    ));
}

#[test]
fn imports_merge_with_the_library() {
    let first = format!("use arithmetic {SWAP}");
    let again = "lemma again(a) : |- a + a * a = a * a + a by link swap(a, a * a)";
    for imports in [
        "import \"0.silk\"",
        "use arithmetic import \"0.bin\"",
        "import \"0.bin\" import \"0.silk\"",
        "use arithmetic import \"0.bin\" lemma add_comm : |- true by ax",
    ] {
        let document = verified(check_last(&[&first, &format!("{imports} {again}")]));
        assert_eq!(document.verified().text.sequent, "|- a + a * a = a * a + a");
    }
}

#[test]
fn an_import_may_hide_a_name_too() {
    let first = format!("use equality {OWN_MOD} lemma seven : |- mod(1, 2) = 7 by auto");
    for ending in ["silk", "bin"] {
        let second = format!(
            "use arithmetic import \"0.{ending}\" lemma l : |- mod(1, 2) = 7 by link seven"
        );
        let document = verified(check_last(&[&first, &second]));
        let original = verified(check(&first));
        assert_eq!(document.verified().statement_hash, original.verified().statement_hash);
    }
    // The library comes after the symbol that hides it.
    let third = "import \"0.silk\" import \"1.silk\" lemma l : |- mod(1, 2) = 7 by link seven";
    verified(check_last(&[&first, &format!("use arithmetic {SWAP}"), third]));
}

#[test]
fn search_uses_the_lemmas_about_the_symbols_of_its_goal() {
    verified(with_library(
        "lemma a(n, d) : |- mod(mod(n, d), d) = mod(n, d) by auto
         lemma b(m, n) : divides(m, n), 0 < n |- m <= n by auto
         lemma c(n) : |- divides(n + 1, fact(n + 1)) by auto",
    ));
}
