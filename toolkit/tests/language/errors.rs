//! All the errors of a file at once, and none that only follows from another.

use silk_toolkit::{Location, Status};

use crate::{MARK, SIGNATURE, check, check_file, refused};

/// The errors of the text must be on its marked lines, one on each.
#[track_caller]
fn fails_where_marked(text: &str) -> silk_toolkit::Diagnostic {
    let text = format!("{SIGNATURE}{text}");
    let all = refused(check(&text));
    let line = |error: &silk_toolkit::Diagnostic| match error.location {
        Some(Location::Text { line, .. }) => line,
        _ => 0,
    };
    let marked = (1..).zip(text.lines()).filter(|line| line.1.contains(MARK)).map(|line| line.0);
    assert_eq!(Vec::from_iter(all.errors().iter().map(line)), Vec::from_iter(marked), "{all}");
    all
}

#[test]
fn independent_lemmas_cases_and_lines_are_all_reported() {
    fails_where_marked(
        "lemma one : A |- B by ax # fails here
         lemma good : A |- A by ax
         schema two(n) : |- Q(n)
         base by ax # fails here
         step by ax # fails here
         lemma three : A, B |- C & C {
           1: A |- C by ax # fails here
           2: B |- C by ax # fails here
           3: A, B |- C & C by andL(1)
         }",
    );
}

#[test]
fn what_rests_on_a_failed_lemma_has_no_error_of_its_own_and_is_not_verified() {
    fails_where_marked(
        "let Up := forall i : nat. Q(i) -> Q(i + 1)
         schema one(n) : Q(0), Up |- Q(n) base by ax step by ax # fails here
         lemma linked(m) : Q(0), Up |- Q(m) by link one(m)
         lemma searched(m) : Q(0) & Up |- Q(m + 1) by auto",
    );
}

#[test]
fn a_false_lemma_does_not_hide_the_next() {
    fails_where_marked(
        "lemma one : |- P(x) by auto # fails here
         lemma two : |- P(a) by auto # fails here
         lemma three : |- R(x, y) by ax # fails here
         lemma four : |- R(a, b) & Q(0) by auto # fails here",
    );
}

#[test]
fn a_rejection_outranks_an_earlier_decline() {
    let all = fails_where_marked(
        "lemma big : |- Q(99999999999999999999999) by ax # fails here
         lemma wrong : A |- B by ax # fails here",
    );
    assert_eq!(all.status, Status::Rejected);
    assert_eq!(all.message, all.errors()[0].message);
    let statuses = Vec::from_iter(all.errors().iter().map(|error| error.status));
    assert_eq!(statuses, [Status::Declined, Status::Rejected]);
}

#[test]
fn reading_goes_on_at_the_next_item() {
    for broken in [
        "lemma l : A |- A by nothing # fails here\n lemma m : A |- A by link l",
        "lemma l : A & |- A by ax # fails here\n lemma m : A |- A by link l",
        "lemma l : A |- A B by ax # fails here\n lemma m : |- B by link l",
        "lemma l : A |- A { 1: A |- A by ax\n lemma m : A |- A by link l # fails here",
        "lema l : A |- A by ax # fails here\n lemma m : A |- A by link l",
        "fun g(ind : ind # fails here\n let G := P(g(a))\n lemma m : G |- G by ax",
        "fnu g(ind) : ind # fails here\n lemma m : P(g(a)) |- P(g(a)) by ax",
        "const c d : ind # fails here\n lemma m : P(d) |- P(d) by ax",
        "def D : prop { D := E # fails here\n let E := A }\n lemma m : |- D by auto",
        "lemma l : A |- A by ax } # fails here",
    ] {
        fails_where_marked(&format!("{broken}\n lemma last : A |- B by ax # fails here"));
    }
}

#[test]
fn no_proof_is_blamed_for_the_lack_of_an_axiom() {
    for axiom in ["axiom h : |- A &", "axoim h : |- A", "axiom h : |- B A"] {
        fails_where_marked(&format!(
            "{axiom} ) # fails here
             lemma l : |- A by auto
             lemma m : |- by by # fails here"
        ));
    }
}

#[test]
fn an_unfinished_proof_shows_its_open_goal() {
    for (proof, goal) in [
        ("lemma l(m) : Q(m) |- B", "Q(m) |- B"),
        ("lemma l : A |- B {}", "A |- B"),
        ("lemma l : A |- B { 1: C |- C by ax }", "A |- B"),
        ("schema l(m) : Q(0) |- Q(m) base {} step {}", "Q(0) |- Q(0)"),
        ("schema l(m) : Q(0) |- Q(m) base by ax", "Q(0) |- Q(m + 1)"),
    ] {
        let error = fails_where_marked(&format!("{proof} # fails here"));
        assert_eq!(error.notes, [format!("open goal: {goal}")]);
    }
}

#[test]
fn errors_of_an_import_come_first() {
    let folder = tempfile::tempdir().unwrap();
    let [library, main] = ["library.silk", "main.silk"].map(|name| folder.path().join(name));
    std::fs::write(&library, "pred A pred B( lemma l : |- A by ax").unwrap();
    let text = "import \"library.silk\" lemma m : B |- B by ax lemma n : A |- by ax";
    std::fs::write(&main, text).unwrap();
    let all = refused(check_file(&main));
    let is_in_main = |error: &silk_toolkit::Diagnostic| matches!(&error.location, Some(Location::Text { file, .. }) if file.ends_with("main.silk"));
    assert_eq!(Vec::from_iter(all.errors().iter().map(is_in_main)), [false, false, true], "{all}");
}

#[test]
fn errors_are_counted_up_to_a_hundred() {
    for item in ["lemma l# : |- by ax\n", "lemma l# : |- |-\n"] {
        let text: String = (0..500).map(|n| item.replace('#', &n.to_string())).collect();
        let all = refused(check(&text));
        assert_eq!(all.errors().len(), 101);
        assert!(all.errors()[100].message.contains("more than 100 errors"));
    }
}
