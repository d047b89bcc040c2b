//! Notation, names, abbreviations and definitions.

use silk_certs::Hash;
use silk_toolkit::statement;

use super::*;

fn hash_of(text: &str) -> Hash {
    let pinned = statement(text.as_bytes(), Some(Path::new("test.silk")), &Options::default());
    pinned.unwrap_or_else(|error| panic!("{error}")).hash
}

fn meaning(items: &str, formula: &str) -> Hash {
    hash_of(&format!("{SIGNATURE} {items} lemma l : |- {formula}"))
}

#[test]
fn precedence_and_other_spellings() {
    for (short, long) in [
        ("A | B & ~C -> A -> B", "(A | (B & (~C))) -> (A -> B)"),
        ("A & B & C | A | B", "(((A & B) & C) | A) | B"),
        ("A -> B <-> C", "((A -> B) -> C) & (C -> (A -> B))"),
        ("~k + 1 = 2 & a = b", "(~((k + 1) = 2)) & (a = b)"),
        ("A & forall u. P(u) | B <-> C", "A & (forall u. ((P(u) | B) <-> C))"),
        ("~exists u. P(u) & A", "~(exists u. (P(u) & A))"),
        (
            "forall i, l : nat, u. i = l & P(u)",
            "forall i : nat. forall l : nat. forall u : ind. i = l & P(u)",
        ),
        ("(forall x. forall x. P(x)) & P(x)", "(forall u, v. P(v)) & P(x)"),
        ("forall a : nat. Q(a)", "forall i : nat. Q(i)"),
        ("Q(s(s(k)) + 1 + 0) & Q(s^3(0))", "Q(k + 3) & Q(3)"),
        ("P(f^3(a)) & P(f^0(a))", "P(f(f(f(a)))) & P(a)"),
        (
            "∀u:ι.∃i:ω.¬⊤∧⊥∨P(u)→Q(i)↔A",
            "forall u. exists i : nat. ~true & false | P(u) -> Q(i) <-> A",
        ),
        ("A /\\ B \\/\u{a0}\u{3000}\u{2003}C # \u{fffd}", "A & B | C"),
        ("`P`(`\\u{61}`)", "P(a)"),
    ] {
        assert_eq!(meaning("", short), meaning("", long), "{short}");
    }
    assert_ne!(meaning("", "A & B & C"), meaning("", "A & (B & C)"));
}

#[test]
fn abbreviations_never_capture() {
    for (items, short, long) in [
        ("let F(u) := forall v. R(u, v)", "forall v. F(v)", "forall u, v. R(u, v)"),
        ("let F := P(x)", "forall x. F", "forall u. P(x)"),
        (
            "let F(p : prop) := forall v. p & P(v)",
            "forall v. F(exists u. R(u, v))",
            "forall v, t. (exists u. R(u, v)) & P(t)",
        ),
        (
            "let F(p : prop, q : prop) := p -> q  let G(p : prop, q : prop) := F(q, p)",
            "G(A, k = k)",
            "k = k -> A",
        ),
        ("let t(i : nat, u) := f(u)  let two := 2", "P(t(two, a)) & Q(two + 1)", "P(f(a)) & Q(3)"),
        ("let N(p : prop) := ~p", "N^2(A)", "~~A"),
    ] {
        assert_eq!(meaning(items, short), meaning("", long), "{items}");
    }
    let definition = |body: &str| meaning(&format!("def D(nat) : prop {{ {body} }}"), "D(0)");
    let inner = "let A(i : nat) := D(i) & i = i   D(i + 1) := A(i) | A(i)";
    assert_eq!(definition(inner), definition("D(i + 1) := D(i) & i = i | D(i) & i = i"));
    rejects("def D : prop { let E := A  D := E } lemma l : E |- E by ax", "E is not declared");
}

#[test]
fn keywords_are_names_where_that_is_unambiguous() {
    verified(check(
        "pred base  pred step  pred fun  pred `by`  const end, lemma, nat : ind  pred ι(ind)
         fun s(ind) : ind  def let : prop { let := fun }
         axiom axiom : step |- fun
         axiom empty : let, `by`, ι(s(nat)) |-
         lemma link : step |- fun { step: step |- fun by link axiom  by: step |- fun by weaken(step) }
         schema base(step) : base |- base base by ax step { 1: base |- base by link base(step) }
         schema 2(n) : false |- base by ax step by ax",
    ));
    accepts("lemma l(s) : Q(s(s)) |- Q(s + 1) by ax");
}

#[test]
fn a_printed_claim_reads_back_as_itself() {
    let odd =
        "fun s(nat) : nat  const `\\u{430}`, `1`, `forall`, `a\\u{5c}#\"` : ind  pred `=`(nat)
        def none(nat) : ind {}  def D : prop { D := 0 = 0 }  var z : nat -> ind  pred P(ind)
        lemma l(n, m) : D, `=`(s^17(m) + 1), P(`\\u{430}`) & (P(`1`) & P(`forall`)), P(z(m)),
            P(`a\\u{5c}#\"`), P(none(0)) |- D by ax";
    let mut certificates = vec![verified(check(odd)).certificate().to_vec()];
    certificates.extend((0..100).map(silk_fuzz_harness::valid_certificate));
    for certificate in certificates {
        let pinned = statement(&certificate, None, &Options::default()).unwrap();
        let (declarations, text) = (pinned.text.declarations.join("\n"), &pinned.text);
        let printed =
            format!("{declarations} lemma l({}) : {}", text.parameters.join(", "), text.sequent);
        assert!(!text.abbreviations.is_empty() || hash_of(&printed) == pinned.hash, "{printed}");
    }
}

#[test]
fn a_statement_needs_no_proof() {
    let head = format!("{SIGNATURE} axiom h : |- A  lemma first : B |- schema l(n) : Q(n) |- Q(n)");
    let proved = accepts("axiom h : |- A  schema l(i) : Q(i) |- Q(i) base by ax step by ax");
    for rest in [
        "",
        "base by auto step by auto",
        "base {} step { 1: ? {} }",
        "base by link u(0) [x := a]",
        "axiom late : |- B",
    ] {
        assert_eq!(hash_of(&format!("{head} {rest}")), proved.verified().statement_hash, "{rest}");
    }
    let error =
        |text: &str| statement(text.as_bytes(), None, &Options::default()).unwrap_err().message;
    assert_eq!(error(&format!("{head} base {{ lemma m : |- A")), "this is never closed");
    assert!(error(SIGNATURE).contains("no theorem"));
}

#[test]
fn mistakes_are_named() {
    for (text, words) in [
        ("lemma l : |- U by ax", "U is not declared"),
        ("lemma l : |- P by ax", "P takes 1 argument, but here it has 0"),
        ("lemma l : |- P(a, b) by ax", "P takes 1 argument, but here it has more"),
        ("lemma l : |- forall u. P(u(a)) by ax", "u is a variable, and takes no arguments"),
        ("lemma l : |- f(a) by ax", "needs a formula, but f(a) is an individual"),
        ("lemma l : |- a = 0 by ax", "an equation with a needs an individual (ind), but 0 is"),
        ("lemma l : |- A = B by ax", "between formulas, use '<->'"),
        ("lemma l : |- Q(k + j) by ax", "'use arithmetic' at the top"),
        ("lemma l : |- P(a + 1) by ax", "'+' needs a number (nat), but a is"),
        ("lemma l : |- P^2(a) by ax", "'^' repeats a function from one sort to itself"),
        ("lemma l : |- (A by ax", "expected ')', but found 'by'"),
        ("lemma l : |- forall p : prop. p by ax", "expected a sort (nat or ind)"),
        ("lemma l : A |- A", "l has no proof"),
        ("lemma l : A |- A {}", "this proof has no lines"),
        ("lemma l : A |- A { 1: A |- A by ax", "the file ends here"),
        (
            "lemma l : A |- A { 1: A |- A # fails here\n 2: A |- A by ax }",
            "expected 'by' and a rule",
        ),
        (
            "lemma l : A |- A { 1: A |- A by weaken(1) }",
            "no earlier line of this proof has the label 1",
        ),
        (
            "lemma l : A |- A { 1: A |- A by ax 1: A |- A by ax }",
            "two lines of this proof have the label 1",
        ),
        ("lemma l : A |- A by ax axiom l : |- A", "two statements are called l"),
        ("lemma l(n, n) : A |- A by ax", "two parameters are called n"),
        ("schema l : A |- A base by ax step by ax", "needs a parameter to recurse on"),
        ("schema l(n) : A |- A base by ax", "expected 'step'"),
        ("lemma l : A |- A { 1: A |- A by ax\n pred D", "lacks its '}' before this pred"),
        ("pred A", "A is declared twice"),
        ("let f := a", "f is declared twice"),
        ("let F := F", "F is not declared"),
        ("const true : ind", "true is reserved"),
        ("const `a b` : ind", "cannot be a name"),
        ("const `\\u{d800}` : ind", "a backslash in a name"),
        ("const `c : ind", "is not closed on its line"),
        ("const c\u{fffd} : ind", "UTF-8"),
        ("const `c\u{fffd}` : ind", "UTF-8"),
        ("var v : ind -> nat", "a schematic variable has the sort nat -> ind"),
        ("theorem t : |- A", "expected one of const, var"),
        ("def g(ind, ind) : ind { g(u, u) := u }", "the variable u occurs twice"),
        ("def g(ind) : ind { f(u) := u }", "expected an equation for g"),
        ("def g(ind) : ind { g(u) := 0 }", "needs an individual (ind), but 0 is"),
        ("def g(ind) : ind { g(g(u)) := u }", "the arguments of g(g(u)) must be patterns"),
        ("def g(nat) : nat { g(k) + 1 := k }", "the left side must be g applied to patterns"),
    ] {
        rejects(text, words);
    }
}
