//! TPTP's grammar, production by production.

use silk_toolkit::Status::{Declined, Rejected};
use silk_toolkit::{Location, Options, statement};

use crate::{assert_fails, failure, theorem};

const HYP: &str = "inference(hyp, [status(thm), 0], [])";

fn identity(formula: &str) -> String {
    format!("fof(s, plain, [{formula}] --> [{formula}], {HYP}).")
}

/// A proof of `p |- p` with these annotations.
fn annotated(annotations: &str) -> String {
    format!("fof(s, plain, [p] --> [p], {annotations}).")
}

/// A file that proves `p` from the record named `a`.
fn using(record: &str) -> String {
    format!("{record}\nfof(g, conjecture, p).\nfof(s, plain, p, inference(rightWeaken, [0], [a])).")
}

macro_rules! case {
    ($name:literal) => {
        include_str!(concat!("../../../tests/cases/files/", $name, ".p"))
    };
}

#[test]
fn the_cases_give_their_results() {
    assert_fails(case!("quoted_number"), Rejected, "both sides", 2);
    assert_fails(case!("distinct_object"), Rejected, "premise a", 3);
    assert_fails(case!("lower_binder"), Rejected, "expected a variable", 1);
    assert_eq!(theorem(case!("negative_number")), "p(`-1`) |- p(`-1`)");
    assert_eq!(theorem(case!("source_list")), "p |- p");
    assert_eq!(theorem(case!("definition_role")), "p |- p");
    assert_eq!(theorem(case!("term_let")), "p(f(a)) |- p(f(a))");
}

#[test]
fn a_literal_is_never_its_quoted_twin() {
    let numbers = ["0", "7", "-1", "+1", "1/2", "-0/3", "1.50", "-0.5e-07", "2E+3", "1e5"];
    for literal in numbers.into_iter().chain(["\"a\"", "\"\"", "\"a b\"", "$$a"]) {
        theorem(&identity(&format!("{literal} = f({literal})")));
        let twin = format!("'{literal}'");
        for (left, right) in [(literal, &twin[..]), (&twin[..], literal)] {
            let text = format!("fof(s, plain, [p({left})] --> [p({right})], {HYP}).");
            assert_fails(&text, Rejected, "both sides", 1);
        }
    }
    assert!(theorem(&identity("$$less(a, $$f(b))")).contains("$$less"));
}

/// The first release named both `7`, and a name is part of the hash.
#[test]
fn a_literal_or_its_twin_alone_has_the_plain_name() {
    for (literal, twin) in [("7", "'7'"), ("\"a\"", "'\"a\"'")] {
        let [literal, twin] = [literal, twin].map(|term| theorem(&identity(&format!("p({term})"))));
        assert_eq!(literal, twin);
    }
    assert_eq!(theorem(&identity("p(7, '7'(a))")), theorem(&identity("p(7, '7/1'(a))")));
}

#[test]
fn what_the_grammar_forbids_is_rejected_at_its_place() {
    // The fault is right after the `@`.
    let formulas = r#"p(@007); p(@1/0); p(@1/02); p(@1/2e3); p(1@.); p(@.5); p(@- 1); p(1@e); @7; @"a"; ~@1.5;
        p(@7(a)); p(@"f"(a)); p(@); p(a,@); p(@(a)); p(@~q); p(a @& b); p(a @= b); a = b @= c;
        (a) @= b; a = @~b; ![@]: p; ![@a]: p; ![@'X']: p; ![@$x]: p; ![X@: $i]: p; ![X] @p; p(@_a);
        p(@é); p(@aé); p(@''); p(@'a\b'); p(@"a\'"); p(@'a\"'); p => q @=> r; p & q @| r; [p]@"#;
    let clauses =
        "p @& q; p @=> q; @![X]: p(X); ~@~p; p | @(q | r); @[p] --> [p]; ~a @!= b; ~(p @| q)";
    let sources = "@F; @1.5; file(@); file(a,@); f(@$a); f(a:@); f([a]@:b); f(X@(a)); f($fot(a @& b));
        f($cnf(p @& q)); f($tff((p@])); unknown, @a; unknown, []@, []; inference(@Hyp, [], []);
        inference(hyp, @a, []); inference(hyp, []@); inference(hyp, [], [a:@b]); inference(hyp, [], [@A])";
    let records =
        "fof(@A, axiom, p).; fof(@1.5, axiom, p).; fof(@\"a\", axiom, p).; fof(@$a, axiom, p).;
        fof(a, @Axiom, p).; fof(a, @'axiom', p).; fof(a, axiom-@, p).; fot(a, let, p @& q).;
        fot(a, @axiom, c).; include(@).; include('a', [@]).; @foo(a, axiom, p).; @/* open";
    let templates = [
        ("fof(a, axiom, {}).", formulas),
        ("cnf(a, axiom, {}).", clauses),
        ("fof(a, axiom, p, {}).", sources),
        ("{}", records),
    ];
    for (template, parts) in templates {
        for part in parts.split(';') {
            let marked = template.replace("{}", part.trim());
            let wanted = (2, marked.find('@').unwrap() + 1);
            let found = failure(&format!("{}\n{}", identity("p"), marked.replace('@', "")));
            let is_there = matches!(found.location, Some(Location::Text { line, column, .. }) if (line, column) == wanted);
            assert!(found.status == Rejected && is_there, "{marked}\n{found}");
        }
    }
}

#[test]
fn a_premise_of_any_role_shows_in_the_theorem() {
    let roles = "axiom hypothesis definition assumption lemma theorem corollary negated_conjecture \
                 axiom-local lemma-f(X,[1]) definition-[a] axiom-1 hypothesis-a:b";
    for role in roles.split(' ') {
        let problem = format!("fof(a, {role}, p). cnf(idle, {role}, q, file('f.p', q), [a:1]).");
        assert_eq!(theorem(&using(&problem)), "p, q |- p");
        let hash =
            |text: String| statement(text.as_bytes(), None, &Options::default()).unwrap().hash;
        assert_eq!(hash(format!("{problem} fof(g, conjecture-main, p).")), hash(using(&problem)));
    }
    for role in ["plain", "unknown", "axoim"] {
        assert_fails(&using(&format!("fof(a, {role}, p).")), Rejected, "nothing proves it", 1);
    }
    assert_fails(&using(&format!("fof(a, lemma, p, {HYP}).")), Rejected, "both sides", 1);
}

#[test]
fn annotations_take_any_general_term() {
    let info = r#"time:3, a:[b, c:d], f(X, -1.5e3, "o", [[]]):g, bind(X, $fot(f(Y))), f($cnf(~p | q)),
        f($fof([p] --> [])), $thf(^ [X: $i > $o] : (X @ a)), $tff(a: $int), 1/2"#;
    for annotations in [
        format!("{HYP}, [{info}]"),
        format!("inference(hyp, [status(thm), 0, {info}], [])"),
        format!("[file('a.p'), [{HYP}], unknown], []"),
        format!("[inference(magic, [], [b]), {HYP}, {HYP}]"),
    ] {
        assert_eq!(theorem(&annotated(&annotations)), "p |- p");
    }
    for parent in ["a:[bind(X, $fot(b))]", "[a]", "'a':[]"] {
        let text = using("fof(a, axiom, p).").replace("[a]", &format!("[{parent}]"));
        assert_eq!(theorem(&text), "p |- p");
    }
    let wrong = annotated(&format!("[{HYP}, inference(leftFalse, [0], [])]"));
    assert_fails(&wrong, Rejected, "leftFalse", 1);
}

#[test]
fn records_have_integers_as_names() {
    let text = |premise| {
        format!(
            "fof(5, axiom, p). fof('5', axiom, q). fof(-5, axiom, r).\n\
             fof(s, plain, [] --> [p, q, r], inference(rightWeaken, [0], [{premise}]))."
        )
    };
    for (premise, assumed) in [("5", "p"), ("'5'", "q"), ("-5", "r")] {
        assert_eq!(theorem(&text(premise)), format!("{assumed} |- p, q, r"));
    }
}

#[test]
fn clauses_terms_and_comments_are_read() {
    let text = "# E's\n%$ defined\n/*$$ system **/ cnf(/**/a, axiom, ((~(p) | ~ a = b | X != c % )\n))).\n\
                fot(q, simplify, f(a)). fof(g, conjecture, r => r).\n\
                fof(1, plain, [r] --> [r], inference(hyp, param(), [])).\n\
                fof(2, plain, r => r, inference(rightImplies, [0], [1])).\n# it's over";
    assert_eq!(theorem(text), "forall x. ~p | ~(a = b) | ~(x = c) |- r -> r");
    assert_fails(&format!("fot(t, let, a).\n{}", identity("$t")), Rejected, "is a term", 2);
}

#[test]
fn valid_tptp_that_is_not_taken_is_declined() {
    let records = [
        "thf(a, axiom, ^ [X: $i] : (p @ X)).",
        "tff(a, type, p: $i > $o).",
        "tcf(a, axiom, p).",
        "tpi(a, input, p).",
        "include(axioms, [a, 1], space).",
        "include('a.ax', *).",
        "fof(a, interpretation, p).",
        "fof(a, fi_domain, p).",
        "fof(a, question, p).",
        "fof(a, axiom, $distinct(a, b)).",
        "fof(a, axiom, #[X]: p(X)).",
        "fof(a, plain, p, b).",
        "fof(a, plain, p, introduced(tautology, [], [])).",
        "fof(a, plain, p, inference(cut, [], [inference(hyp, [], []), b])).",
        "fof(a, plain, p, inference(congruence, [], [theory(equality)])).",
        "fof(a, plain, p, inference(rightWeaken, [], [[b, c]])).",
        "fof(a, plain, p, inference(hyp, [$tff(p)], [])).",
    ];
    for record in records {
        assert_fails(&using(record), Declined, "", 1);
    }
    for opening in ["[", "f(", "f(a:", "inference(a, [], ["] {
        assert_fails(&annotated(&opening.repeat(120_000)), Declined, "nested", 1);
    }
}
