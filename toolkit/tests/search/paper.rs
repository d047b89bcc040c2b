//! With `paper` set, search and the implicit steps use no extension.

use super::*;

fn of_the_paper() -> Options {
    let mut options = with_budget(10 * SMALL_BUDGET);
    options.paper = true;
    options
}

/// Verifies a text both ways, and says whether it has an extension without `paper`.
#[track_caller]
fn sheds_extensions(text: &str) -> bool {
    let plain = check(text, &of_the_paper()).unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert_eq!(plain.verified().extensions(), [], "{text}");
    let free = verified(text);
    assert_eq!(plain.verified().statement_hash, free.verified().statement_hash);
    !free.verified().extensions().is_empty()
}

#[test]
fn a_learned_clause_and_a_line_are_proved_again_for_each_use() {
    assert!(sheds_extensions(include_str!("../../../tests/cases/files/paper_only.silk")));
    assert!(sheds_extensions(
        "pred A  lemma l : |- (A -> A) & (A -> A) {
            1: A |- A by ax  2: |- A -> A by impR(1)  3: |- (A -> A) & (A -> A) by andR(2, 2) }"
    ));
}

#[test]
fn search_does_without_links_to_lemmas_and_links_in_a_base_case() {
    let start = "const a : ind  fun f(ind) : ind  pred P(ind)  var y : ind
        def g(nat) : ind { g(0) := f(f(a))  g(n + 1) := f(f(g(n))) }
        let Up := forall x. P(x) -> P(f(x))
        lemma twice : Up, P(y) |- P(f(f(y))) by auto
        schema all(n) : Up, P(a) |- P(g(n)) base by auto step by auto";
    sheds_extensions(start);
    let in_step = "schema next(n) : Up, P(a) |- P(f(g(n))) base by auto step by auto";
    sheds_extensions(&format!("{start} {in_step}"));

    let needs_link = format!("{start} lemma l(n) : Up, P(a) |- P(g(n)) by auto");
    verified(&needs_link);
    let error = refused(&needs_link, &of_the_paper());
    assert_eq!(error.status, Status::Declined);
    assert!(error.notes.last().unwrap().starts_with("under --paper"), "{error}");
}

#[test]
fn search_does_without_the_axioms_for_true_and_false() {
    let signature = "const a : ind  var y : ind  pred A  pred P(ind)";
    let goals = ["false, A & A |- A", "false, forall x. P(x) |- P(a), true", "true & A |- true"];
    let shed = goals.map(|goal| sheds_extensions(&format!("{signature} lemma l : {goal} by auto")));
    assert!(shed.contains(&true));
    sheds_extensions(&format!(
        "{signature}  pred Q(nat)  def D(nat, ind) : prop {{ D(0, x) := P(x)  D(n + 1, x) := D(n, x) }}
        schema s(n) : forall x. P(x) |- D(n, y) base by auto step {{
            1: forall x. P(x) |- D(n, y) by link s(n)
            2: forall x. P(x) |- D(n, a) by auto(1)
            3: forall x. P(x) |- D(n + 1, y) by auto(1, 2) }}"
    ));
    let status = |goal| refused(&format!("{signature} lemma l : {goal} by auto"), &of_the_paper());
    assert_eq!(status("|- true").status, Status::Declined);
    assert_eq!(status("|- true & A").status, Status::Rejected);
}

#[test]
fn a_tree_that_is_too_large_is_declined() {
    let mut text = "pred A  lemma l : A |- A { 0: A |- A by ax".to_owned();
    for line in 0..80 {
        text += &format!("\n{}: A |- A by cut({line}, {line})", line + 1);
    }
    text += "}";
    verified(&text);
    let error = refused(&text, &of_the_paper());
    assert!(error.status == Status::Declined && error.message.contains("too many"), "{error}");
}
