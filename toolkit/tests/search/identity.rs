//! What search does under `use equality` and `use induction`.

use silk_toolkit::{Options, Target};

use super::{SMALL_BUDGET, check, verified, with_budget};

#[test]
fn congruence_closure_follows_a_long_chain_within_a_small_budget() {
    let names = Vec::from_iter((0..=200).map(|i| format!("c{i}")));
    let steps = names.windows(2).map(|pair| format!("f({}) = {}", pair[0], pair[1]));
    let text = format!(
        "use equality   const {} : ind   fun f(ind) : ind   pred P(ind)
         lemma chain : {}, c0 = c7, c0 = c200, P(c3) |- P(c101) by auto",
        names.join(", "),
        Vec::from_iter(steps).join(", ")
    );
    check(&text, &with_budget(SMALL_BUDGET)).unwrap_or_else(|error| panic!("{error}"));
}

#[test]
fn case_analysis_adds_one_schema_and_only_where_it_is_needed() {
    let schemata = |lemmas: &str| {
        let document = verified(&format!("use equality   pred Q(nat)   {lemmas}"));
        let written = document.export(Target::Silk, &Options::default()).unwrap();
        written.lines().filter(|line| line.starts_with("schema ")).count()
    };
    assert_eq!(schemata("lemma l(n) : |- n + 1 != 0 & n + 2 != n by auto"), 0);
    let twice = "lemma l(n) : Q(0), forall k : nat. Q(k + 1) |- Q(n) by auto
        lemma other(n) : n != 0 |- exists k : nat. n = k + 1 by auto";
    assert_eq!(schemata(twice), 1);
}

#[test]
fn a_link_at_an_eigenvariable_needs_its_use_line() {
    let text = include_str!("proved/open_links.silk").replace("use induction", "use equality");
    assert!(check(&text, &with_budget(SMALL_BUDGET)).is_err());
}
