//! Two claims have one hash exactly if they are the same claim.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use silk_certs::{Claim, Hash, Kind};

use crate::script::Script;
use crate::{certificate, check, claim, claim_in, rename};

const SYMBOLS: [&str; 14] =
    ["A", "P", "R", "N", "a", "b", "c", "f", "g", "u", "v", "k", "z", "double"];

/// Makes texts from a list of choices. Each term has one spelling, so texts can be compared.
struct Choices<I> {
    choices: I,
    /// What may stand at a leaf of sort `Ind`, and of sort `Nat`.
    leaves: [Vec<String>; 2],
    may_use_h: bool,
}

impl<I: Iterator<Item = u8>> Choices<I> {
    fn below(&mut self, count: usize) -> usize {
        usize::from(self.choices.next().unwrap_or(0)) % count
    }

    fn leaf(&mut self, sort: usize) -> String {
        let choice = self.below(self.leaves[sort].len());
        self.leaves[sort][choice].clone()
    }

    fn individual(&mut self) -> String {
        match self.below(8) {
            4 => format!("f({})", self.individual()),
            5 => format!("g({}, {})", self.individual(), self.individual()),
            6 if self.may_use_h => format!("z({})", self.number()),
            7 if self.may_use_h => format!("h({})", self.number()),
            _ => self.leaf(0),
        }
    }

    fn number(&mut self) -> String {
        match self.below(5) {
            3 => format!("{} + 1", self.number()),
            4 => format!("double({})", self.number()),
            _ => self.leaf(1),
        }
    }

    fn formula(&mut self) -> String {
        match self.below(12) {
            choice @ 0..3 => ["A", "true", "false"][choice].to_owned(),
            3 | 4 => format!("P({})", self.individual()),
            5 => format!("R({}, {})", self.individual(), self.individual()),
            6 => format!("N({})", self.number()),
            7 => format!("~{}", self.formula()),
            8 | 9 => {
                format!(
                    "({} {} {})",
                    self.formula(),
                    ["&", "|", "->"][self.below(3)],
                    self.formula()
                )
            }
            choice => {
                let (sort, quantifier) = (choice - 10, ["all", "ex"][self.below(2)]);
                let variable = [format!("x{}", self.leaves[0].len()), "j".to_owned()][sort].clone();
                self.leaves[sort].push(variable.clone());
                let body = self.formula();
                self.leaves[sort].pop();
                format!("({quantifier} {variable}. {body})")
            }
        }
    }
}

/// A sequent, and the two equations of a symbol h that it may use.
#[derive(Clone, Debug, PartialEq)]
struct Sample {
    equations: [String; 2],
    sides: [Vec<String>; 2],
}

impl Sample {
    fn new(choices: &[u8]) -> Self {
        let words = |text: &str| text.split(' ').map(str::to_owned).collect();
        let leaves = [words("a b"), words("0 c")];
        let mut from = Choices { choices: choices.iter().copied(), leaves, may_use_h: false };
        let base = format!("h(0) := {}", from.individual());
        from.leaves[0].push("h(K0)".to_owned());
        let equations = [base, format!("h(K0 + 1) := {}", from.individual())];
        (from.leaves, from.may_use_h) = ([words("a b u v"), words("0 c k n")], true);
        let sides = [(); 2].map(|()| (0..from.below(4)).map(|_| from.formula()).collect());
        Sample { equations, sides }
    }

    /// With all taken out that is no part of the claim.
    fn essence(mut self) -> Self {
        self.sides.iter_mut().for_each(|side| side.sort());
        if !self.sequent().contains("h(") {
            self.equations = Default::default();
        }
        self
    }

    fn sequent(&self) -> String {
        self.sides.clone().map(|side| side.join(", ")).join(" |- ")
    }

    /// A script that has declared some symbols in this order, and then h.
    fn script(&self, first: &[&str]) -> Script {
        let mut script = Script::new();
        script.declare_library(&first.join(" ")).unwrap();
        let equations = self.equations.join(", ");
        script.run(&format!("def h(nat) ind; define {equations} by 0")).unwrap();
        script
    }

    fn hash(&self) -> Hash {
        claim_in(&mut self.script(&[]), &self.sequent()).0
    }
}

fn choices() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(any::<u8>(), 8..40)
}

proptest! {
    #![proptest_config(Config {
        cases: 128,
        failure_persistence: None,
        rng_seed: RngSeed::Fixed(1),
        max_shrink_iters: 50,
        ..Config::default()
    })]

    #[test]
    fn one_claim_has_one_hash(
        choices in choices(),
        order in Just(SYMBOLS.to_vec()).prop_shuffle(),
        turn in 0..6usize,
    ) {
        let sample = Sample::new(&choices);
        let mut other = sample.clone();
        other.equations.reverse();
        for side in &mut other.sides {
            let turn = turn % side.len().max(1);
            side.reverse();
            side.rotate_left(turn);
        }
        let mut script = other.script(&order);
        script.run("term M(ack(m, 3), len(w(0)))").unwrap();
        // The one parameter gets another number.
        let sequent = other.sequent().replace("(n", "(m");
        prop_assert_eq!(claim_in(&mut script, &sequent).0, sample.hash());
    }

    /// One changed choice makes a claim that is near the first, and often the same.
    #[test]
    fn claims_that_differ_hash_and_print_apart(
        mut choices in choices(),
        place in 0..12usize,
        choice: u8,
    ) {
        let first = Sample::new(&choices);
        let place = place % choices.len();
        choices[place] = choice;
        let second = Sample::new(&choices);
        let [one, other] = [&first, &second].map(|s| claim_in(&mut s.script(&[]), &s.sequent()));
        let is_same = first.essence() == second.essence();
        prop_assert_eq!(one.0 == other.0, is_same);
        prop_assert!(is_same || one.1 != other.1);
    }

    #[test]
    fn an_added_assumption_changes_the_hash(choices in choices(), more in choices()) {
        let sample = Sample::new(&choices);
        let [new, old] = [&Sample::new(&more), &sample].map(|from| from.sides.concat().pop());
        let hash = sample.hash();
        for formula in [new.unwrap_or("true".to_owned())].into_iter().chain(old) {
            let mut weaker = sample.clone();
            weaker.sides[0].push(formula);
            prop_assert_ne!(weaker.hash(), hash);
        }
    }

    #[test]
    fn a_name_counts_exactly_if_its_symbol_is_reached(
        choices in choices(),
        name in prop::sample::select(&SYMBOLS[..]),
        look_alike in prop::sample::select(&["\u{420}", "\u{430}", "\u{391}", "a\u{301}", "P'"][..]),
    ) {
        let sample = Sample::new(&choices);
        let mut script = sample.script(&SYMBOLS);
        let statement = script.statement(&sample.sequent());
        rename(&mut script, name, look_alike);
        let renamed = Claim::new(script.checker.store(), &script.names, &statement).unwrap();
        let essence = sample.clone().essence();
        let text = format!("{} {}", essence.sequent(), essence.equations.join(" "));
        let is_reached = text.split(|c: char| !c.is_alphanumeric()).any(|word| word == name);
        prop_assert_eq!(renamed.hash() != sample.hash(), is_reached);
    }
}

#[test]
fn each_of_these_is_another_claim() {
    let defined = |equations: &str| format!("def e(nat) nat; define {equations}");
    let through = |inner: &str| format!("{}; def h() prop; define h := N(e(0))", defined(inner));
    let table = [
        ("", "|-"),
        ("", "A |-"),
        ("", "|- A"),
        ("", "A |- A"),
        ("", "A, A |-"),
        ("", "|- all x. A"),
        ("", "|- all j. A"),
        ("", "|- ex j. A"),
        ("", "|- all x. all y. R(x, y)"),
        ("", "|- all x. all y. R(y, x)"),
        ("", "|- M(n, n)"),
        ("", "|- M(n, m)"),
        ("", "|- M(m, n)"),
        ("", "|- N(1)"),
        ("", "|- N(4294967297)"),
        ("", "|- N(double(0))"),
        ("", "|- N(0)"),
        ("fun e() ind", "|- P(e)"),
        ("var e() ind", "|- P(e)"),
        ("def e() ind; define", "|- P(e)"),
        ("def e() ind; define e := a", "|- P(e)"),
        ("fun e() ind; fun h(ind) prop", "|- h(e)"),
        ("fun e() nat; fun h(nat) prop", "|- h(e)"),
        ("fun e() ind; fun hh(ind) prop", "|- hh(e)"),
        ("fun he() ind; fun h(ind) prop", "|- h(he)"),
        (&defined("e(K0) := 0"), "|- N(e(n))"),
        (&defined("e(K0) := K0"), "|- N(e(n))"),
        (&defined("e(0) := 0"), "|- N(e(n))"),
        (&defined("e(0) := 1"), "|- N(e(n))"),
        (&defined("e(1) := 0"), "|- N(e(n))"),
        (&defined("e(0) := 0, e(1) := 1"), "|- N(e(n))"),
        (&defined("e(0) := 1, e(1) := 0"), "|- N(e(n))"),
        (&through("e(K0) := 0"), "|- h"),
        (&through("e(K0) := 1"), "|- h"),
        ("def h(nat, nat) prop; define h(K0, K1) := N(K0)", "|- h(0, 0)"),
        ("def h(nat, nat) prop; define h(K0, K1) := N(K1)", "|- h(0, 0)"),
    ];
    let mut seen = std::collections::HashMap::new();
    for row in table {
        assert_eq!(seen.insert(claim(row.0, row.1).0, row), None, "{row:?}");
    }
}

#[test]
fn the_hash_does_not_depend_on_the_proof() {
    let expected = claim("", "N(n) |- N(n)").0;
    for commands in [
        "ax1 N(n); plain N(n) |- N(n); cl_lke",
        "ax1 N(0); invariant N(n) |- N(n); axl N(n + 1); cl_sc",
        "ax1 N(m); plain N(m) |- N(m); cl_lke",
        "ax1 N(add(0, n)); rewrite_l N(n), N(add(0, n)); rewrite_r N(n), N(add(0, n));
         plain N(n) |- N(n); cl_lke",
    ] {
        assert_eq!(check(&certificate(Kind::Silk, commands)).unwrap().statement_hash, expected);
    }
    let with_order = |order| format!("def h(nat) prop; define h(K0) := true {order}");
    assert_eq!(claim(&with_order(""), "|- h(n)").0, claim(&with_order("by 0"), "|- h(n)").0);
}

#[test]
fn a_symbol_that_is_not_reached_needs_no_name() {
    let mut script = Script::new();
    script.run("fun e() ind; fun E(ind) prop; fun unused() ind; term unused").unwrap();
    let statement = script.statement("|- E(e)");
    let hash = |names| Claim::new(script.checker.store(), names, &statement).unwrap().hash();
    assert_eq!(hash(&script.names[..2]), hash(&script.names));
}
