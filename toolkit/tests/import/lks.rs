//! `.lks` files.

use silk_toolkit::Status::{Declined, Rejected};
use silk_toolkit::{Document, Options, statement};

use crate::{assert_fails, changed, failure, theorem, verified, verified_with};

/// The theorem stands before the proof that it links to.
pub(crate) const CLIMB: &str = r"up(0,x) -> x
up(k+1,x) -> next(up(k,x))
proof \top proves Forall x (R(x) -> R(next(x))), R(a) |- Exists y R(up(k,y))
base {
  1: pLink((\climb, 0) Forall x (R(x) -> R(next(x))), R(a) |- R(up(0,a)))
  root: exR(1, R(up(0,a)), Exists y R(up(0,y)), a)
}
step {
  1: pLink((\climb, k+1) Forall x (R(x) -> R(next(x))), R(a) |- R(up(k+1,a)))
  root: exR(1, R(up(k+1,a)), Exists y R(up(k+1,y)), a)
}
--------
proof \climb proves Forall x Imp R(x) R(next(x)), R(u) |- R(up(k,u))
base { root: ax(R(u) |- R(u)) }
step {
  1: pLink((\climb, k) Forall x Imp R(x) R(next(x)), R(u) |- R(up(k,u)))
  2: ax(R(up(k+1,u)) |- R(up(k+1,u)))
  2: arrowL(2, R(up(k+1,u)))
  3: impL(1, 2, R(up(k,u)), R(next(up(k,u))))
  root: allL(3, Imp R(up(k,u)) R(next(up(k,u))), Forall x Imp R(x) R(next(x)), up(k,u))
}";

/// A proof whose two cases have the same lines, with `K` for the index.
pub(crate) fn uniform(sequent: &str, lines: &str) -> String {
    let [base, step] = ["0", "k+1"].map(|index| lines.replace('K', index));
    format!("proof p proves {}\nbase {{ {base} }}\nstep {{ {step} }}\n", sequent.replace('K', "k"))
}

#[track_caller]
pub(crate) fn assert_unrolls(document: &Document) {
    for n in 0..4 {
        document.instance(&[n], &Options::default()).unwrap();
    }
}

#[test]
fn the_theorem_is_the_proof_that_no_other_links_to() {
    let document = verified(CLIMB);
    let found = document.verified();
    assert_eq!(found.text.sequent, "forall x. R(x) -> R(next(x)), R(a) |- exists x. R(up(k, x))");
    assert_eq!(found.label.as_ref().unwrap().name, "top");
    assert_unrolls(&document);
    let bare = &CLIMB[..CLIMB.find("base").unwrap()];
    for text in [CLIMB, bare] {
        assert_eq!(
            statement(text.as_bytes(), None, &Options::default()).unwrap().hash,
            found.statement_hash
        );
    }
    assert_fails(bare, Rejected, "no `base`", 3);
}

#[test]
fn broken_copies_are_rejected_at_their_line() {
    let cases = [
        ("|- Exists y R(up(k,y))", "|- Forall y R(up(k,y))", "base case of `\\top`", 6),
        ("(\\climb, 0)", "(\\lost, 0)", "no proof named `\\lost`", 5),
        ("(\\climb, 0)", "(\\top, 0)", "itself in its base case", 5),
        ("(\\climb, k)", "(\\top, k)", "cycle", 16),
        ("(\\climb, k)", "(\\climb, k+1)", "only at k", 16),
        ("(\\climb, k+1)", "(\\climb, k)", "not what `\\climb` proves at k", 9),
        (", R(a) |- R(up(0,a))", "|- R(up(0,a))", "not what", 5),
        ("impL(1, 2,", "impL(2, 1,", "needs R(up(k, u)) on the right of premise 2", 19),
        ("impL(1, 2,", "impL(1, 3,", "no earlier line", 19),
        ("impL(1, 2,", "orL(1, 2,", "`orL` needs", 19),
        ("impL", "impLeft", "no rule", 19),
        ("exR(1", "allR(1", "must start with `Forall`", 6),
        ("y)), a)", "y)), b)", "the instance at b", 6),
        ("2: arrowL", "2: contrL", "only once", 18),
        ("root: ax", "9: ax", "no line labelled `root`", 14),
        ("2: ax(R(up(k+1,u))", "2: ax(R(u)", "no axiom", 17),
        ("-> next(up(k,x))", "-> next(up(k+1,x))", "", 2),
        ("-> x", "-> y", "", 1),
        ("ax(R(u)", "ax(R(u,u)", "does not end in its statement", 14),
        ("ax(R(u)", "ax(u", "a formula belongs here", 14),
    ];
    for (old, new, words, line) in cases {
        assert_fails(&changed(CLIMB, old, new), Rejected, words, line);
    }
}

#[test]
fn every_prefix_of_a_file_is_rejected() {
    for length in 0..CLIMB.len() {
        assert_eq!(failure(&CLIMB[..length]).status, Rejected, "at {length}");
    }
}

#[test]
fn lines_and_proofs_that_nothing_needs_are_checked() {
    let dead_line = changed(CLIMB, "base { root", "base { 7: autoprop(R(a) |- R(u)) root");
    assert_fails(&dead_line, Rejected, "no tautology", 14);
    let dead_proof = uniform("|- B(K)", "root: ax(B(K) |- B(K))") + CLIMB;
    assert_fails(&dead_proof, Rejected, "does not end in its statement", 2);
}

#[test]
fn eigenvariables_are_fresh_variables() {
    let text = uniform(
        "Exists x Forall y Q(K,x,y) |- Forall y Exists x Q(K,x,y)",
        "1: ax(Q(K,v,z(K)) |- Q(K,v,z(K))) \
         2: allL(1, Q(K,v,z(K)), Forall y Q(K,v,y), z(K)) \
         3: exR(2, Q(K,v,z(K)), Exists x Q(K,x,z(K)), v) \
         4: exL(3, Forall y Q(K,v,y), Exists x Forall y Q(K,x,y), v) \
         root: allR(4, Exists x Q(K,x,z(K)), Forall y Exists x Q(K,x,y), z(K))",
    );
    assert_unrolls(&verified(&text));
    assert_fails(&text.replace("z(0)", "v"), Rejected, "v", 2);
    assert_fails(&text.replace('v', "a").replace("proaes", "proves"), Rejected, "a", 2);
}

#[test]
fn a_schematic_eigenvariable_can_be_a_number() {
    let lines = "1: ax(A(z(K)) |- A(z(K))) 2: allL(1, A(z(K)), Forall x A(x), z(K)) \
                 root: allR(2, A(z(K)), Forall x A(x), z(K))";
    let text = uniform("A(0), Forall x A(x) |- Forall x A(x)", lines);
    assert_unrolls(&verified(&text));
    assert_fails(&changed(&text, "ax(A(z(0))", "ax(A(z(1))"), Rejected, "no axiom", 2);
    assert_fails(&changed(&text, "A(0)", "A(0), A(z(k))"), Declined, "stands for numbers", 1);
}

#[test]
fn the_parameter_may_occur_in_a_base_case() {
    let helper = uniform("B(K) |- B(K)", "root: ax(B(K) |- B(K))").replace("proof p", "proof q");
    let lines = "1: pLink((q,k) B(k) |- B(k)) 2: impR(1, B(k), B(k)) 3: ax(Imp B(k) B(k), A |- A) \
                 root: cut(2, 3, Imp B(k) B(k))";
    assert_unrolls(&verified(&(helper + &uniform("A |- A", lines))));
}

#[test]
fn each_propositional_rule_is_read() {
    let text = uniform(
        r"(A(K) /\ ~B(K)), (C() /\ A(K)) |- (B(K) \/ ~~A(K)), Or A(K) C, x \= y",
        r"1: ax(A(K), ~B(K) |- A(K)) 2: andL(1, A(K), ~B(K)) 3: negL(2, A(K)) 4: negR(3, ~A(K))
          5: orR2(4, B(K), ~~A(K)) 6: weakL(5, A(K)) 7: andL2(6, C, A(K)) 8: weakR(7, A(K))
          9: weakR(8, A(K)) 10: contrR(9, A(K)) 11: orR1(10, A(K), C) 12: ax(x = y |- x = y)
          13: negR(12, x = y) 14: weakL(11, =(x, y)) root: cut(13, 14, x = y)",
    );
    assert_eq!(theorem(&text), "A(k) & ~B(k), C & A(k) |- B(k) | ~~A(k), A(k) | C, ~(x = y)");
}

#[test]
fn the_parameter_is_n_in_a_file_with_no_k() {
    let text = uniform("A(s(K)) |- A(K+1)", "root: ax(A(K+1) |- A(s(K)))").replace('k', "n");
    assert_eq!(theorem(&text), "A(n + 1) |- A(n + 1)");
}

#[test]
fn a_sum_of_numbers_agrees_with_the_successor() {
    let lines = "1: ax(A(K+2) |- A(K+2)) root: allL(1, A(K+2), Forall j A(K+j), 2)";
    assert_unrolls(&verified(&uniform("Forall j A(K+j) |- A(K+2)", lines)));
}

/// Folds on one side, for each connective and side.
fn folds(unfolded: &str, folded: &str, number: u8) -> Vec<String> {
    let mut texts = Vec::new();
    for (rule, big, sign) in [("and", "BigAnd", r"/\"), ("or", "BigOr", r"\/")] {
        let [old, new] = [unfolded, folded].map(|text| text.replace("Big", big).replace('&', sign));
        for (side, sequent) in [('L', format!("{new} |- {old}")), ('R', format!("{old} |- {new}"))]
        {
            let lines =
                format!("1: ax({old} |- {old}) root: {rule}Eq{side}{number}(1, {old}, {new})");
            texts.push(uniform(&sequent, &lines));
        }
    }
    texts
}

#[test]
fn iterated_formulas_fold_at_either_end() {
    let cases = [
        ("(Big(i=0..K) A(i) & A(K+1))", "Big(i=0..K+1) A(i)", 1),
        ("(Big(i=1..K) B(i,K,x) & B(K+1,K,x))", "Big(j=1..K+1) B(j,K,x)", 1),
        (
            "(Big(i=0..K) Big(j=0..i) C(i,j) & Big(j=0..K+1) C(K+1,j))",
            "Big(i=0..K+1) Big(j=0..i) C(i,j)",
            1,
        ),
        ("(A(0) & Big(i=1..K) A(i))", "Big(i=0..K) A(i)", 2),
        (
            "(Big(i=3..K+2) Forall y B(i,K,y) & Forall y B(2,K,y))",
            "Big(i=2..K+2) Forall y B(i,K,y)",
            2,
        ),
        ("C(0,K)", "Big(i=0..0) C(i,K)", 3),
        ("A(3)", "Big(i=2..2) A(i+1)", 3),
    ];
    for (unfolded, folded, number) in cases {
        folds(unfolded, folded, number).iter().for_each(|text| assert_unrolls(&verified(text)));
    }
}

#[test]
fn a_fold_must_be_the_one_that_it_names() {
    let cases = [
        ("(Big(i=0..K) A(i) & A(K+2))", "Big(i=0..K+1) A(i)", 1, "not the unfolding"),
        ("(Big(i=0..K) A(i) & A(K+1))", "Big(i=0..K+1) A(i)", 3, "bounds are equal"),
        ("(A(1) & Big(i=2..K) A(i))", "Big(i=1..K) A(i)", 2, "can be empty"),
        ("A(0)", "Big(i=0..0) A(i)", 1, "t + 1"),
        ("A(0)", "A(0)", 3, "must be a `Big"),
    ];
    for (unfolded, folded, number, words) in cases {
        folds(unfolded, folded, number)
            .iter()
            .for_each(|text| assert_fails(text, Rejected, words, 2));
    }
}

#[test]
fn a_quantifier_around_an_iterated_formula_can_be_instantiated() {
    let (all, instance) =
        ("Forall x BigOr(i=0..K) Exists y S(i,x,y)", "BigOr(i=0..K) Exists y S(i,f(a),y)");
    let lines = format!("1: ax({instance} |- {instance}) root: allL(1, {instance}, {all}, f(a))");
    assert_eq!(
        theorem(&uniform(&format!("{all} |- {instance}"), &lines)),
        "forall x. BigOr(k, x) |- BigOr(k, f(a))"
    );
}

#[test]
fn predicates_can_be_defined_and_folded() {
    let lines = "1: ax(All(K) |- All(K)) root: foldR(1, All(K), BigAnd(i=0..K) A(i))";
    let text = "All(k) := BigAnd(i=0..k) A(i)\n".to_owned()
        + &uniform("All(K) |- BigAnd(i=0..K) A(i)", lines);
    assert_unrolls(&verified(&text));
    assert_eq!(failure(&changed(&text, ":= Big", ":= ~Big")).status, Rejected);
}

#[test]
fn an_assumed_axiom_stands_closed_on_the_left_of_the_theorem() {
    let helper = "proof q proves P(0,a) |- P(k,a) base { root: ax(P(0,a) |- P(0,a)) } step { \
                  1: pLink((q,k) P(0,a) |- P(k,a)) 2: ax(P(k,a) |- P(k+1,a)) root: cut(1, 2, P(k,a)) }\n";
    let lines = "1: pLink((q,K) P(0,a) |- P(K,a)) 2: ax(|- Q(z(K))) \
                 3: allR(2, Q(z(K)), Forall x Q(x), z(K)) root: andR(1, 3, P(K,a), Forall x Q(x))";
    let text = helper.to_owned() + &uniform(r"P(0,a) |- P(K,a) /\ Forall x Q(x)", lines);
    assert_fails(&text, Rejected, "no axiom", 1);
    let mut options = Options::default();
    options.assume_axioms = true;
    let document = verified_with(&text, &options);
    let sequent = &document.verified().text.sequent;
    assert!(
        sequent.starts_with("forall i : nat. P(i, a) -> P(i + 1, a), forall x. Q(x), P(0, a) |-"),
        "{sequent}"
    );
    assert_eq!(
        statement(text.as_bytes(), None, &options).unwrap().hash,
        document.verified().statement_hash
    );
    assert_unrolls(&document);
}

#[test]
fn what_cannot_be_expressed_is_declined_by_name() {
    let cases = [
        ("ForallHyper X P(X) ? |-", "ForallHyper"),
        ("P((λx.0)) |-", "λx"),
        ("BigAnd(i=k..k+1) A(i) |-", "lower bound"),
        ("Forall z(k) P(z(k)) |-", "schematic variable"),
        ("A(99999999999999999999) |-", "64 bits"),
    ];
    for (sequent, words) in cases {
        assert_fails(&uniform(sequent, ""), Declined, words, 1);
    }
    let mutual = "f(0) -> a f(k+1) -> g(k) g(0) -> a g(k+1) -> f(k) ";
    assert_fails(&(mutual.to_owned() + &uniform("|-", "")), Declined, "another symbol", 1);
}

#[test]
fn deep_nesting_and_doubling_lines_meet_a_limit() {
    for formula in ["~".repeat(120_000) + "A", "(".repeat(120_000), r"A /\ ".repeat(120_000) + "A"]
    {
        assert_fails(&format!("proof p proves {formula} |-"), Declined, "nested", 1);
    }
    let lines = format!("1: ax(A, B |- A) {} root: weakL(1, A)", "1: cut(1, 1, A) ".repeat(200));
    let mut options = Options::default();
    options.limits.work = 100_000;
    let outcome = silk_toolkit::read(uniform("A, B |- A", &lines).as_bytes(), None, &options);
    assert_eq!(outcome.err().unwrap().status, Declined);
}
