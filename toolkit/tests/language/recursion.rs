//! `case`, `and schema` and `strong`.

use silk_certs::Kind;

use super::*;

fn with_uses(uses: &str, text: &str) -> String {
    format!("{uses} {SIGNATURE} pred S(nat, nat)\n{text}")
}

#[track_caller]
fn proves(text: &str) -> Document {
    let text = with_uses("use induction", text);
    let document = verified(check(&text));
    assert_pins_alike(&text, &document);
    document
}

#[track_caller]
fn fails(text: &str, words: &str) {
    let text = with_uses("use induction", text);
    assert_rejected(&text, &refused(check(&text)), words);
}

fn valid_case(name: &str) -> Document {
    verified(check_file(&project(&format!("tests/cases/valid/{name}.silk"))))
}

#[test]
fn one_pattern_unrolls_to_a_proof_without_links() {
    for name in
        ["three_base_cases", "three_members", "link_changes_variables", "definitions_together"]
    {
        let document = valid_case(name);
        let count = document.verified().label.as_ref().unwrap().parameters.len();
        for n in [0, 1, 2, 7] {
            let instance = verified(document.instance(&vec![n; count], &Options::default()));
            assert_eq!(instance.verified().kind, Kind::Lk, "{name} at {n}");
        }
    }
}

#[test]
fn several_patterns_and_strong_unroll_as_far_as_they_can() {
    for name in ["lexicographic", "three_patterns", "strong", "strong_by_hand"] {
        assert_unrolls(&valid_case(name));
    }
}

#[test]
fn strong_with_indices_that_evaluate_unrolls_to_the_end() {
    let text = "axiom up : Q(k - 1) |- Q(k)
        lemma same(n) : n = 0, Q(0) |- Q(n) { 1: Q(0) |- Q(0) by ax  2: n = 0, Q(0) |- Q(n) by subst(1) }
        schema lower(n) : |- n = 0, n - 1 < n
        base by refl
        step { 1: |- n < n + 1 by link below_next(n)  2: |- n + 1 - 1 < n + 1 by rewrite(1) }
        schema all(n) : Q(0) |- Q(n) strong {
          1: n - 1 < n, Q(0) |- Q(n - 1)  by link all(n - 1)
          2: Q(n - 1) |- Q(n)             by link up
          3: |- n = 0, n - 1 < n          by link lower(n)
          4: n = 0, Q(0) |- Q(n)          by link same(n)
          5: Q(0) |- Q(n)                 by auto(1, 2, 3, 4)
        }";
    let document = verified(check(&with_uses("use arithmetic", text)));
    let instance = verified(document.instance(&[3], &Options::default()));
    assert_eq!(instance.verified().kind, Kind::Lk);
}

#[test]
fn case_0_and_case_n_plus_1_are_base_and_step() {
    let schema = "axiom up : Q(k) |- Q(k + 1)  schema all(n) : Q(0) |- Q(n)";
    let plain = proves(&format!("{schema} base by ax step by auto"));
    let cases = proves(&format!("{schema} case 0 by ax case m + 1 by auto"));
    assert_eq!(plain.certificate(), cases.certificate());
    assert!(extensions(&proves(&format!("{schema} case m + 1 by auto base by ax"))).is_empty());
}

/// Each case gets an axiom that needs every nearest link, so the statement follows in no other way.
#[test]
fn every_way_to_divide_two_parameters_compiles() {
    let divisions: [&[[&str; 2]]; 5] = [
        &[["k", "j"]],
        &[["k", "0"], ["k", "1"], ["k", "j + 2"]],
        &[["0", "j"], ["1", "j"], ["k + 2", "j"]],
        &[["k", "0"], ["0", "j + 1"], ["k + 1", "1"], ["k + 1", "j + 2"]],
        &[["0", "0"], ["1", "0"], ["k + 2", "0"], ["0", "j + 1"], ["k + 1", "j + 1"]],
    ];
    let below = |pattern: &str| match pattern {
        "1" => vec!["0".to_owned()],
        _ if pattern.ends_with("+ 1") => vec![pattern[..1].to_owned()],
        _ if pattern.ends_with("+ 2") => vec![pattern[..1].to_owned(), pattern.replace('2', "1")],
        _ => Vec::new(),
    };
    for division in divisions {
        let (mut axioms, mut first) = (String::new(), String::new());
        for (number, [k, j]) in division.iter().enumerate() {
            let mut needs = Vec::from_iter(below(k).iter().map(|k| format!("T({k}, {j} + 5)")));
            needs.extend(below(j).iter().map(|j| format!("S({k}, {j}) & T({k}, {j})")));
            axioms += &format!("axiom a{number} : {} |- S({k}, {j})\n", needs.join(", "));
            first += &format!("case {k}, {j} by auto\n");
        }
        let second = "case k, 0 by auto case k, j + 1 by auto";
        proves(&format!(
            "pred T(nat, nat) {axioms} axiom t : S(k, j) |- T(k, j)
             schema s(n, m) : |- S(n, m) {first} and schema t'(n, m) : |- T(n, m) {second}"
        ));
    }
}

#[test]
fn statements_of_every_shape_compile() {
    for sequent in
        ["A |- A", "A, A |- A, A", "Q(n), ~Q(n) |-", "|- Q(n), ~Q(n)", "A, B, A & B |- A, B, A | B"]
    {
        proves(&format!(
            "schema s(n) : {sequent} case 0 by auto case 1 by auto case n + 2 by auto"
        ));
        let strong = format!("schema s(n) : {sequent} strong by auto");
        verified(check(&with_uses("use arithmetic", &strong)));
    }
    proves(
        "axiom no : |-  schema s(n) : |- case n by link no  and schema t(n) : |- case n by link s(n)",
    );
}

#[test]
fn members_may_differ_in_their_further_parameters() {
    proves(
        "axiom a : |- Q(0)   axiom b : Q(k) |- S(k, j)   axiom c : S(k, 9) |- Q(k + 1)
         schema one(n) : |- Q(n) base by auto step by auto
         and schema two(n, m) : |- S(n, m) case n by auto
         lemma both : |- Q(5) & S(2, 3) by auto",
    );
}

#[test]
fn a_case_may_hold_an_induction_and_use_a_line_twice() {
    proves(
        "axiom up : S(j, k) |- S(j, k + 1)   axiom over : S(j, 3), S(j, 3) & S(j, 3) |- S(j + 1, 0)
         schema all(n, m) : S(0, 0) |- S(n, m)
         case 0 {
           1: S(0, k) |- S(0, k + 1) by link up
           2: S(0, 0) |- S(0, m)     by induction(1)
         }
         case n + 1 {
           1: S(0, 0) |- S(n, 3)              by link all(n, 3)
           2: S(0, 0) |- S(n, 3) & S(n, 3)    by andR(1, 1)
           3: S(n + 1, k) |- S(n + 1, k + 1)  by link up
           4: S(n + 1, 0) |- S(n + 1, m)      by induction(3)
           5: S(0, 0) |- S(n + 1, m)          by auto(1, 2, 4)
         } and schema other(n) : A |- A case n by ax",
    );
}

#[test]
fn a_schematic_variable_may_stay_but_not_change() {
    let schema = "schema s(n) : P(z(0)), P(z(1)), forall i : nat. P(z(i)) -> P(z(i + 2)) |- P(z(n))
                  case 0 by ax case 1 by ax case n + 2";
    assert_unrolls(&proves(&format!("{schema} by auto")));
    let declined = |text: &str, words: &str| {
        let error = refused(check(&with_uses("use induction", text)));
        assert_eq!(error.status, Status::Declined, "{error}");
        assert!(error.message.contains(words), "{error}");
    };
    let schema = "schema s(n) : P(z(0)) |- P(z(0)) case 0 by ax case 1 by ax case n + 2";
    declined(
        &format!(
            "{schema} {{ 1: P(w(0)) |- P(w(0)) by link s(n) [z := w]  2: P(z(0)) |- P(z(0)) by ax }}"
        ),
        "cannot replace the schematic variable z",
    );
    declined(
        "schema s(n) : |- P(z(0)) -> P(z(0)) case n by auto
         and schema t(n) : |- forall x. P(x) -> P(x) case n {
           1: |- P(z(0)) -> P(z(0)) by link s(n)
           2: |- forall x. P(x) -> P(x) by allR(1)
         }",
        "no eigenvariable can be a term of the schematic variable z",
    );
}

#[test]
fn a_missing_or_overlapping_case_is_named() {
    let schema = "schema s(n, m) : A |- A";
    for (cases, words) in [
        ("case 0 by ax", "s lacks 'case n + 1'"),
        ("case n + 1 by ax", "s lacks 'case 0'"),
        ("case n + 18446744073709551615 by ax", "s lacks 'case 0'"),
        ("case 18446744073709551615 by ax", "s lacks 'case 0'"),
        ("case 0, m by ax case n + 1, 0 by ax", "s lacks 'case n + 1, m + 1'"),
        ("case n + 1, m by ax", "s lacks 'case 0, m'"),
        ("case n by ax case 7 by ax", "'case n' and 'case 7' overlap: both cover 7"),
        ("base by ax step by ax case k + 2 by ax", "'step' and 'case k + 2' overlap: both cover 2"),
        ("case 0 by ax case n + 1, m by ax", "this case has 2 patterns, but the first has 1"),
        ("case 0, 0, 0 by ax", "this case has 3 patterns, but s has 2 parameters"),
        ("case k, k by ax", "two parameters are called k"),
        ("case m by ax", "two parameters are called m"),
        ("case n + m by ax", "expected a numeral after the '+' of a pattern"),
        ("case n by ax and schema t(n) : A |- A base by ax", "t lacks 'case n + 1'"),
        ("case n by ax and schema t(n) : A |- A", "t has no proof"),
        ("case n by ax and schema s(n) : A |- A case n by ax", "two statements are called s"),
        ("case n by ax and lemma t : A |- A by ax", "'and schema' a schema"),
        ("case n by ax strong by ax", "stands alone"),
        ("strong by ax", "'strong' needs the '<' of 'use arithmetic'"),
    ] {
        fails(&format!("{schema} {cases}"), words);
    }
    rejects("schema s(n) : A |- A case n by ax", "'case' needs 'use induction'");
    rejects("schema s(n) : A |- A base by ax step by ax and schema", "'and' needs 'use induction'");
}

#[test]
fn a_link_that_does_not_go_down_is_named() {
    let schema = "schema s(n, m) : A |- A case 0, m by ax case 1, m by ax case n + 2, 0 by ax";
    for (indices, words) in [
        ("n + 2, m + 1", "these are the indices of the case itself"),
        ("n + 3, 0", "n + 3, must be the pattern n + 2 with fewer successors"),
        ("n + 2, m + 2", "m + 2, must be the pattern m + 1 with fewer successors"),
        ("m, n", "the link to s(m, n) does not go down from 'case n + 2, m + 1'"),
        ("k, 0", "the link to s(k, 0) does not go down"),
    ] {
        fails(&format!("{schema} case n + 2, m + 1 by link s({indices})"), words);
    }
    fails("schema s(n) : A |- A case n + 1 by ax case 0 by link s(0)", "down from 'case 0'");
}

#[test]
fn search_takes_no_link_that_stays_or_goes_up_and_shows_no_encoding() {
    for (text, goal) in [
        (
            "schema s(n) : Q(0) |- Q(n) case 0 by ax case 1 by auto case n + 2 by link s(n)",
            "Q(0) |- Q(1)",
        ),
        (
            "schema s(n) : |- Q(n) case n by auto and schema t(n) : |- Q(n) case n by auto",
            "|- Q(n)",
        ),
        ("schema s(n, m) : |- S(n, m) case k, 0 by auto case k, m + 1 by auto", "|- S(k, 0)"),
    ] {
        let error = refused(check(&with_uses("use induction", text)));
        assert_eq!(error.status, Status::Rejected, "{error}");
        assert_eq!(error.message, format!("{goal} is false"));
        assert!(!error.notes.concat().contains(['\'', '&']), "{error}");
    }
}

#[test]
fn each_wrong_case_is_reported_and_later_proofs_are_still_checked() {
    let text = "schema s(n) : |- Q(n) case 0 by ax case 1 by ax case n + 2 by link s(n + 2)
                and schema t(n) : |- Q(n) case n by link s(n)
                lemma fine : |- Q(3) by link t(3)
                lemma wrong : A |- B by ax";
    assert_eq!(refused(check(&with_uses("use induction", text))).errors().len(), 4);
}

#[test]
fn the_new_words_are_not_reserved() {
    for word in ["case", "strong", "and"] {
        proves(&format!(
            "pred {word}
             lemma {word} : {word} |- {word} by ax
             schema plain(n) : {word} |- {word} base by ax step by link {word}
             schema empty(n) : false |- case 0 by ax case 1 by ax case n + 2 by ax
             schema other(n) : false |- case n by ax
             and schema full(n) : {word} |- {word} case {word}' by ax"
        ));
    }
}

#[test]
fn the_statement_needs_no_proofs_and_is_that_of_a_lemma() {
    let hash = |text: &str| {
        let text = with_uses("use arithmetic", text);
        statement(text.as_bytes(), None, &Options::default()).unwrap().hash
    };
    let lemma = hash("lemma t(n, m) : P(x) |- S(n, m)");
    for text in [
        "schema t(n, m) : P(x) |- S(n, m) strong by ax",
        "schema t(n, m) : P(x) |- S(n, m) case 7, m { nonsense }",
        "schema s(n) : |- Q(n) and schema t(n, m) : P(x) |- S(n, m)",
        "schema s(n) : |- and schema t(n, m) : P(x) |- S(n, m) base by auto",
    ] {
        assert_eq!(hash(text), lemma, "{text}");
    }
}

#[test]
fn each_member_can_be_imported_from_text_and_from_a_certificate() {
    let folder = tempfile::tempdir().unwrap();
    let source = std::fs::read(project("tests/cases/valid/definitions_together.silk")).unwrap();
    std::fs::write(folder.path().join("a.silk"), &source).unwrap();
    std::fs::write(folder.path().join("a.cert"), valid_case("definitions_together").certificate())
        .unwrap();
    for imports in
        [r#"import "a.silk""#, r#"import "a.cert""#, r#"import "a.cert" import "a.silk""#]
    {
        let text = format!(
            "{imports}
             lemma a : |- third(9) = 0, third(9) = 1 by link one(9)
             lemma b(n) : |- first(n + 4) = 0, first(n + 4) = 1 by link zero(n + 4)"
        );
        let path = folder.path().join("main.silk");
        assert_unrolls(&verified(read(text.as_bytes(), Some(&path), &Options::default())));
    }
}

#[test]
fn a_family_with_any_piece_cut_out_gets_a_verdict() {
    let text = "use induction pred A
        def e(nat) : nat { e(n) := o(n) } and def o(nat) : nat { o(n + 1) := e(n) }
        schema s(n, m) : A |- A case 0, m by ax case n + 1, m { 1: A |- A by link t(n, 4) }
        and schema t(n, m) : A |- A case n, m by link s(n, m)";
    let words = Vec::from_iter(text.split_inclusive([' ', '(', ',']).filter(|word| *word != " "));
    verified(check(text));
    for at in 0..words.len() {
        for damaged in [words[..at].concat(), words[..at].concat() + &words[at + 1..].concat()] {
            if let Err(error) = check(&damaged) {
                assert_eq!(error.status, Status::Rejected, "{error}");
                assert!(!matches!(error.location, Some(Location::Certificate(_))), "{error}");
            }
        }
    }
}
