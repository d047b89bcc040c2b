//! TSTP derivations: right ones verify, wrong ones are rejected, and the rest is declined.

use silk_toolkit::Status::{self, Declined, Rejected, Usage};
use silk_toolkit::{Diagnostic, Document, Files, Format, Options, Target, read, statement};

use crate::{assert_fails, changed, theorem, verified};

const PROBLEM: &str = "
    include('axioms.ax', [parent]).
    fof(unused, axiom, b = c).
    fof(goal, conjecture, ?[X, Y]: (r(a, X) & r(X, Y))).";

/// In the style of the ProoVer competition. Each record has a line of its own.
const SPELT_OUT: &str = include_str!("../../../tests/cases/tstp/spelt_out.s");

/// In Vampire's style, last step first. One split-off component has a Skolem term with a variable.
const SPLITTING: &str = include_str!("../../../tests/cases/tstp/splitting.s");

/// In E's style. It rewrites within a Skolem term, and within only one of its two occurrences.
const NESTED: &str = include_str!("../../../tests/cases/tstp/nested.s");

fn with_problem() -> Options {
    let mut options = Options::default();
    options.files = Files::without_disk();
    options.files.insert("tptp/problem.p", PROBLEM.as_bytes());
    let axioms = "fof(parent, axiom, ![X]: ?[Y]: r(X, Y)). fof(left_out, axiom, $false).";
    options.files.insert("tptp/axioms.ax", axioms.as_bytes());
    options.problem = Some("tptp/problem.p".into());
    options
}

fn against_problem(text: &str) -> Result<Document, Diagnostic> {
    read(text.as_bytes(), None, &with_problem())
}

#[test]
fn the_theorem_is_the_problems() {
    let document = against_problem(SPELT_OUT).unwrap();
    let mut options = with_problem();
    (options.problem, options.format) = (None, Some(Format::Tstp));
    let pinned = statement(PROBLEM.as_bytes(), Some("tptp/problem.p".as_ref()), &options).unwrap();
    assert_eq!(document.verified().statement_hash, pinned.hash);
    assert!(pinned.text.sequent.contains("b = c") && !pinned.text.sequent.contains("false"));
    assert!(document.notes().is_empty() && pinned.notes.is_empty());

    let alone = verified(SPELT_OUT);
    assert!(!alone.verified().text.sequent.contains("b = c"));
    assert!(alone.notes()[0].contains("leaves"));
}

#[test]
fn a_problem_read_as_sc_tptp_names_its_other_hash() {
    let notes = |text: &str| statement(text.as_bytes(), None, &Options::default()).unwrap().notes;
    assert!(notes("fof(c, conjecture, a = a).")[0].contains("--from tstp"));
    assert!(notes("fof(c, conjecture, p(a)).").is_empty());
}

#[test]
fn leaves_are_held_to_the_problem() {
    let regrouped = changed(SPELT_OUT, "r(a, X) & r(X, Y)", "r(X, Y) & r(a, X)");
    assert!(against_problem(&regrouped).is_ok());
    assert!(against_problem(&changed(SPELT_OUT, "p', parent", "p', unknown")).is_ok());
    for (old, new) in [
        ("p', parent", "p', unused"),
        ("p', parent", "p', absent"),
        ("fof(t,", "fof(x, axiom, $false, file('problem.p', left_out)). fof(t,"),
        ("fof(t,", "fof(x, axiom, ?[X, Y]: (r(a, X) & r(X, Y))). fof(t,"),
        ("fof(t,", "fof(x, axiom, ?[U, V]: r(U, V), file('problem.p', parent)). fof(t,"),
        ("fof(t,", "fof(x, axiom, ![U, V]: r(U, V), file('problem.p', parent)). fof(t,"),
    ] {
        let error = against_problem(&changed(SPELT_OUT, old, new)).err().expect(new);
        assert!(error.status == Rejected && error.message.contains("the leaf"), "{error}");
    }
    let certificate = verified(SPELT_OUT).certificate().to_vec();
    assert_eq!(read(&certificate, None, &with_problem()).err().unwrap().status, Usage);
}

#[test]
fn new_symbols_leave_no_trace() {
    for text in [SPELT_OUT, SPLITTING, NESTED] {
        let document = verified(text);
        let claim = &document.verified().text;
        let printed = claim.declarations.concat() + &claim.sequent;
        assert!(["sk", "sK", "spl"].iter().all(|name| !printed.contains(name)), "{printed}");
        for target in [Target::Silk, Target::Coq, Target::Html, Target::ScTptp] {
            assert!(!document.export(target, &Options::default()).unwrap().is_empty());
        }
    }
}

#[test]
fn a_derivation_is_found_among_other_output() {
    let text =
        format!("Warning: slow\n% SZS output start Proof\n{NESTED}% SZS output end Proof\nBye");
    assert_eq!(theorem(&text), theorem(NESTED));
}

#[test]
fn wrong_derivations_are_rejected_at_their_step() {
    let cases = [
        ("[n, s]", "[s]", "step `t` does not follow", 5),
        ("[t, s]", "[t, n]", "step `f` does not follow", 6),
        ("[t, s]", "[t, nowhere]", "no record has that name", 6),
        ("[n, s]", "[n, s, f]", "cycle", 6),
        ("[n, s]", "[c, s]", "assumes the conjecture", 5),
        ("(~r(a, X) | ~r(X, Y))", "~r(X, Y)", "not the negation", 3),
        ("(~r(a, X) | ~r(X, Y))", "(~r(a, X) | ~r(X, Y) | q)", "not the negation", 3),
        ("(cth)], [c]", "(cth)], [ax]", "which is not the conjecture", 3),
        ("status(cth)", "status(thm)", "status", 3),
        ("status(esa)", "status(thm)", "status", 4),
        ("(V, sk(U))", "(V, sk)", "wrong arguments", 4),
        ("(V, sk(U))", "(U, sk(U))", "no existential variable", 4),
        ("[sk]", "[other]", "declared new", 4),
        ("r(U, sk(U))", "r(sk(U), U)", "no Skolemisation", 4),
        ("plain, $false", "plain, q", "no step derives `$false`", 6),
        ("fof(t,", "fof(s,", "two records", 5),
        (", inference(resolve, [status(thm)], [n, s])", "", "nothing proves it", 5),
    ];
    for (old, new, words, line) in cases {
        assert_fails(&changed(SPELT_OUT, old, new), Rejected, words, line);
    }
    assert_fails(&SPELT_OUT.replace("r(a,", "r(sk(a),"), Rejected, "not new", 4);
    assert_fails(&NESTED.replace("esk1(X)", "esk1"), Rejected, "no Skolemisation", 4);
    assert_fails(&changed(SPLITTING, "=> p(X, sK(X))", "=> p(X, sK)"), Rejected, "assumption", 10);
    assert_fails(
        &changed(SPLITTING, "[spl2]", "[spl1]").replace("spl2 <=>", "spl1 <=>"),
        Rejected,
        "not new",
        8,
    );
    assert_fails(&changed(SPLITTING, "<=> ![X]: q(X)", "<=> ~spl2"), Rejected, "by means of", 7);
    assert_fails(&changed(SPLITTING, "[f9, f12, f14]", "[f9, f12]"), Rejected, "not follow", 1);
}

#[test]
fn a_wrong_step_counts_though_nothing_uses_it() {
    let text = format!("{SPELT_OUT}fof(x, plain, r(a, a), inference(guess, [status(thm)], [ax])).");
    assert_fails(&text, Rejected, "step `x`", 7);
}

#[test]
fn what_may_be_right_is_declined() {
    let status = |text: &str| -> Status {
        let mut options = Options::default();
        options.search_budget = 20_000;
        read(text.as_bytes(), None, &options).err().expect(text).status
    };
    let falsum = |from: &str, info: &str| {
        format!("fof(a, axiom, {from}). fof(f, plain, $false, inference(rule, [{info}], [a])).")
    };
    let infinite = "![X]: (r(X, f(X)) & ~r(X, X) & ![Y, Z]: ((r(X, Y) & r(Y, Z)) => r(X, Z)))";
    assert_eq!(status(&falsum(infinite, "status(thm)")), Declined);
    assert_eq!(status(&falsum("\"a\" = \"b\"", "status(thm)")), Declined);
    assert_eq!(status(&falsum("p", "status(esa)")), Declined);
    assert_eq!(status(&falsum("p", "status(thm)")), Rejected);
    assert_eq!(status(&format!("tff(t, type, p: $o).\n{SPELT_OUT}")), Declined);
}

#[test]
fn definitions_may_go_one_way() {
    verified(
        "fof(a, axiom, ![X]: (p(X) & q(X))). fof(b, axiom, ~q(g(c))).
         fof(d, plain, ![X]: ((p(X) & q(X)) | ~sP(X)), introduced(predicate_definition_introduction, [new_symbols(naming, [sP])])).
         fof(e, plain, g(c) = sF, introduced(function_definition, [new_symbols(definition, [sF])])).
         fof(s, plain, ![X]: sP(X), inference(definition_folding, [], [a, d])).
         fof(t, plain, ![X]: (q(X) | ~sP(X)), inference(cnf_transformation, [], [d])).
         fof(u, plain, ~q(sF), inference(definition_folding, [], [b, e])).
         fof(f, plain, $false, inference(resolution, [], [s, t, u])).",
    );
}

#[test]
fn a_name_may_stand_for_part_of_a_clause() {
    verified(
        "fof(a, axiom, ![X, Y]: (p(X, Y) | q(X))). fof(b, axiom, ~p(c, d)). fof(c, axiom, ~q(c)).
         fof(d, plain, ![X, Y]: (p(X, Y) | sP(X)), introduced(general_splitting_component_introduction, [new_symbols(naming, [sP])])).
         fof(s, plain, ![X]: (q(X) | ~sP(X)), inference(general_splitting, [], [a, d])).
         fof(t, plain, sP(c), inference(resolution, [], [d, b])).
         fof(f, plain, $false, inference(resolution, [], [s, t, c])).",
    );
}

/// Each line is used at two instances, so its ground instances are exponentially many.
#[test]
fn nested_skolem_terms_cost_a_constant_for_each_step() {
    let inferences = |levels: usize| {
        let mut text = "fof(a, axiom, ![X]: ?[Y]: r0(X, Y)).".to_owned();
        let mut last = "a".to_owned();
        for level in 0..levels {
            let next = level + 1;
            text += &format!(
                "fof(d{level}, axiom, ![X, Y, Z]: ((r{level}(X, Y) & r{level}(Y, Z)) => r{next}(X, Z))).
                 fof(s{level}, plain, ![X]: r{level}(X, f{level}(X)), inference(skolemize, [status(esa)], [{last}])).
                 fof(t{level}, plain, ![X]: ?[Y]: r{next}(X, Y), inference(twice, [], [s{level}, d{level}])).");
            last = format!("t{level}");
        }
        text += &format!(
            "fof(n, axiom, ![Y]: ~r{levels}(c, Y)). fof(f, plain, $false, inference(end, [], [{last}, n]))."
        );
        verified(&text).verified().inferences
    };
    assert!(inferences(24) < 4 * inferences(8));
}

#[test]
fn equivalences_nest_over_a_hundred_atoms() {
    let nest = |atom: fn(usize) -> String| {
        (1..100).fold(atom(0), |inner, n| format!("({inner} <=> {})", atom(n)))
    };
    let (given, turned) =
        (nest(|n| format!("![X]: f{n}(X) = c")), nest(|n| format!("![Y]: c = f{n}(Y)")));
    verified(&format!(
        "fof(a, axiom, {given}). fof(b, axiom, ~{turned}).
         fof(s, plain, {turned}, inference(flattening, [], [a])).
         fof(f, plain, $false, inference(resolution, [], [s, b]))."
    ));
}
