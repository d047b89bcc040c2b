//! The corners of GAPT's grammars for `.lks`, and the terms of links.

use silk_toolkit::Status::{Declined, Rejected};

use crate::lks::{assert_unrolls, uniform};
use crate::{assert_fails, changed, failure, theorem, verified};

fn identity(formula: &str) -> String {
    uniform(&format!("{formula} |- {formula}"), &format!("root: ax({formula} |- {formula})"))
}

/// One spelling on the left, and the other on the right.
#[track_caller]
fn assert_same(first: &str, second: &str) {
    verified(&uniform(&format!("{first} |- {second}"), &format!("root: ax({first} |- {second})")));
}

/// A proof on lines 4 to 6 that is one link, to a proof with this `given` list.
fn linking(given: &str, terms: &str, atom: &str) -> String {
    let target = changed(&identity("R(x,y,a)"), "proof p", &format!("proof q {given}"));
    let sequent = format!("{atom} |- {atom}");
    target + &uniform(&sequent, &format!("root: pLink((q, K{terms}) {sequent})"))
}

#[test]
fn the_stored_cases_have_their_verdicts() {
    verified(include_str!("../../../tests/cases/files/braces.lks"));
    verified(include_str!("../../../tests/cases/files/label.lks"));
    let wrong = include_str!("../../../tests/cases/files/link_terms.lks");
    assert_fails(wrong, Rejected, "does not put f(f(y))", 3);
}

#[test]
fn prefix_and_infix_spellings_agree() {
    assert_same("Imp =(a,x) =(f(x,a),a)", "(a = x -> f(x,a) = a)");
    assert_same("Imp Imp P(a) =(a,x) = (x,a)", "((P(a) -> a = x) -> x = a)");
    assert_same("Imp a = (f(x,a)) ~B", "(a = f(x,a) -> ~B)");
    assert_same("Forall x =(x,a)", "Forall y y = a");
    assert_same("P(*(x,y), +(K,2))", "P((x * y), K+2)");
    assert_same("Forall x d(x) ~ 0", "Forall y (d(y) ~ 0)");
}

#[test]
fn labels_hold_digits_letters_and_brackets() {
    for label in ["1r", "007", "(12)0", "(15)", "2root", ")(", "toor", ""] {
        let lines = format!("{label}: ax(A |- A) root : weakR ({label}, B)");
        assert_eq!(theorem(&uniform("A |- A, B", &lines)), "A |- A, B");
    }
    let other = uniform("A |- A, B", "1r: ax(A |- A) root: weakR(1, B)");
    assert_fails(&other, Rejected, "no earlier line", 2);
}

#[test]
fn names_hold_digits_and_braces() {
    for formula in ["P(x_{1}, a{}, 2a, 1f(x), ^g(x))", "Forall x_{1} y{2}(x_{1})", "12(K)"] {
        assert_unrolls(&verified(&identity(formula)));
    }
    assert_eq!(
        failure(&uniform("|-", "1: ax(P(x_{1}) |- P(x_{2})) root: ax(|-)")).status,
        Rejected
    );
    for name in ["2a", "\\1", "\\\\a_2", "\\"] {
        verified(
            &linking("", "", "R(x,y,a)")
                .replace("proof q", &format!("proof {name}"))
                .replace("(q", &format!("({name}")),
        );
    }
    verified(&changed(&identity("A"), "proof p", "proof a,b"));
    verified(&("g_{1}(0,x) -> x\n".to_owned() + &identity("P(g_{1}(0,a))")));
}

#[test]
fn spaces_are_optional() {
    assert_same("Forallx ImpP(x)Existsy Q(y)", "Forall x (P(x) -> Exists y Q(y))");
    assert_same("Imp P (x) Q (x)", "(P(x) -> Q(x))");
    let text = r#"proofp provesA(k)|-A(k)base{comment "["]*" root:ax(A(0)|-A(0))}step{root:ax(A(k+1)|-A(k+1))}"#;
    assert_eq!(theorem(&format!("g(0) -> a {text}")), "A(k) |- A(k)");
    assert_eq!(
        theorem(&identity("Important(Forallx)")),
        "Important(Forallx) |- Important(Forallx)"
    );
}

#[test]
fn one_name_at_two_arities_is_two_symbols() {
    assert_unrolls(&verified(&identity("(P(x) -> P(x, x(K), f(f(x), f)))")));
    let rules = "g(0,x) -> x g(k+1,x) -> g(g(k,x))\n".to_owned();
    verified(&(rules + &uniform("P(g(1,a)) |- P(g(a))", "root: ax(P(g(a)) |- P(g(a)))")));
    assert_fails(&uniform("P(a) |- P(a,a)", "root: ax(P(a) |- P(a,a))"), Rejected, "no axiom", 2);
}

#[test]
fn a_links_terms_are_the_values_of_variables() {
    for terms in ["", ", b", ", b, f(b)", ", f(b), b, a", ", , b", ", f"] {
        assert_unrolls(&verified(&linking("", terms, "R(b,f(b),a)")));
    }
    for terms in [", c", ", x", ", b, b", ", f(f(b))", ", 5", ", K", ", h"] {
        assert_fails(&linking("", terms, "R(b,f(b),a)"), Rejected, "the link's", 5);
    }
}

#[test]
fn a_links_terms_follow_the_given_list() {
    let right = [
        ("[x,y]", ", b, c"),
        ("[y,x]", ", c, b"),
        ("[k,x]", ", b"),
        ("[y,a]", ", c, a"),
        ("[]", ""),
        ("[x,u]", ", b, d"),
    ];
    for (given, terms) in right {
        assert_unrolls(&verified(&linking(&format!("given {given}"), terms, "R(b,c,a)")));
    }
    let wrong = [
        ("[x,y]", ", c, b", Rejected, "not what `q` proves"),
        ("[x,y]", ", x, y", Rejected, "not what `q` proves"),
        ("[x,y]", ", b", Rejected, "given 2 terms"),
        ("[]", ", b", Rejected, "given 0 terms"),
        ("[x,x]", ", b, c", Rejected, "both b and c"),
        ("[k,x]", ", 7, b", Rejected, "both 0 and 7"),
        ("[a]", ", b", Declined, "no first-order variable"),
    ];
    for (given, terms, status, words) in wrong {
        assert_fails(&linking(&format!("given {given}"), terms, "R(b,c,a)"), status, words, 5);
    }
}

#[test]
fn a_given_function_can_only_stay() {
    let target = changed(&identity("P(W(K))"), "proof p", "proof q given [W]");
    let user = uniform("P(W(K)) |- P(W(K))", "root: pLink((q,K,W) P(W(K)) |- P(W(K)))");
    verified(&(target.clone() + &user));
    assert_fails(&(target + &user.replace('W', "V")), Declined, "putting `V` for `W`", 5);
}

#[test]
fn what_gapt_takes_and_silk_cannot_say_is_declined() {
    let cases = [
        ("P(Abs x f(x))", "second-order"),
        ("P(~A(K))", "in place of a term"),
        (r"(P(W(0)) /\ W(0))", "a function and a predicate"),
        ("Forall z(s(k)) P(z(s(k)))", "schematic variable"),
    ];
    for (formula, words) in cases {
        assert_fails(&identity(formula), Declined, words, 1);
    }
    for rule in ["f(x) -> x g(0,f(x)) -> x", "g(0,x,x) -> x"] {
        assert_fails(&format!("{rule}\n{}", identity("A")), Declined, "on the left", 1);
    }
    let at_zero = changed(&identity("A"), "step { root: ax(", "step { root: pLink((p,0) ");
    assert_fails(&at_zero, Declined, "only at k", 3);
    let to_q = changed(&at_zero, "(p,0)", "(q,k)");
    let to_p = changed(&changed(&at_zero, "(p,0)", "(p,k)"), "proof p", "proof q");
    assert_fails(&(to_q + &to_p), Declined, "link to each other", 6);
}

#[test]
fn a_schematic_eigenvariable_beside_its_sibling_is_declined() {
    let lines = "1: ax(P(a(K)) |- P(a(K))) 2: allL(1, P(a(K)), Forall x P(x), a(K)) \
                 root: allR(2, P(a(K)), Forall x P(x), a(K))";
    let text = uniform("Forall x P(x) |- Forall x P(x)", lines);
    assert_unrolls(&verified(&text));
    assert_fails(&changed(&text, "ax(", "ax(Q(a(1)), "), Declined, "in the conclusion", 2);
    assert_eq!(failure(&changed(&text, "ax(", "ax(Q(a(0)), ")).status, Rejected);
}
