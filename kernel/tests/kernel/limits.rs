//! Running out is an outcome of its own, and large inputs cost what their DAG costs.

use silk_kernel::*;

use crate::script::Script;

const WORK: Result<()> = Err(Error::Limit(Limit::Work));
const MEMORY: Result<()> = Err(Error::Limit(Limit::Memory));

/// Applies the function so many times, with the term in every argument.
fn tower(script: &mut Script, function: &str, height: usize, foot: &str) -> Term {
    script.declare_library(function).unwrap();
    let symbol = script.symbol(function);
    let arity = script.checker.store().symbols()[symbol.0 as usize].arguments.len();
    let foot = script.term(foot);
    let grow = |term, _| script.checker.make(Head::Apply(symbol), &[term; 2][..arity]).unwrap();
    (0..height).fold(foot, grow)
}

/// Instantiates, substitutes into, normalises and searches P(tower).
fn traverse_a_tower(function: &str, height: usize) {
    let mut script = Script::within(100 * height as u64 + 10_000, 1 << 30);
    script.declare_library("P u v iter").unwrap();
    let [open, of_u, of_redex, of_v] = ["^0", "u", "iter(0, v)", "v"].map(|foot| {
        let tower = tower(&mut script, function, height, foot);
        script.checker.make(Head::Apply(script.symbol("P")), &[tower]).unwrap()
    });
    let all = script.checker.make(Head::Forall(Sort::Ind), &[open]).unwrap();
    let by = script.parse("[u := iter(0, v)]", Script::substitution).unwrap();
    let [u, v] = ["u", "v"].map(|name| script.term(name));
    let lemma = Statement { left: vec![all], right: vec![of_u] };
    for step in [
        Step::Ax1R(Leaf::Axiom(of_u)),
        Step::Rho(Rule::ForallLeft(all, u)),
        Step::ClBc(Box::new(Base::Plain(lemma))),
        Step::ClLke,
        Step::Ax1R(Leaf::Link(0, Box::new(by))),
        Step::Rho(Rule::RewriteRight(of_v, of_redex)),
        Step::Rho(Rule::WeakenLeft(of_v)),
    ] {
        assert_eq!(script.checker.step(&step), Ok(()), "{step:?}");
    }
    let generalise = Step::Rho(Rule::ForallRight(all, v));
    assert_eq!(script.checker.step(&generalise), Err(Error::NotFresh(script.symbol("v"))));
}

#[test]
fn a_term_with_2_to_the_200_leaves_costs_its_200_nodes() {
    traverse_a_tower("g", 200);
}

#[test]
fn a_deep_term_needs_no_stack() {
    let small_stack = std::thread::Builder::new().stack_size(128 << 10);
    small_stack.spawn(|| traverse_a_tower("f", 20_000)).unwrap().join().unwrap();
}

#[test]
fn a_long_computation_meets_either_limit() {
    let commands = "ax1 N(0); rewrite_l N(ack(5, 5)), N(0)";
    assert_eq!(Script::within(20_000, 1 << 30).run(commands), WORK);
    assert_eq!(Script::within(10_000_000, 50_000).run(commands), MEMORY);
}

#[test]
fn a_huge_pattern_meets_the_work_limit() {
    let mut script = Script::new();
    let pattern = tower(&mut script, "g", 200, "a");
    script.run("def h(ind) ind").unwrap();
    let left = script.checker.make(Head::Apply(script.symbol("h")), &[pattern]).unwrap();
    assert_eq!(script.checker.define(&[Equation { left, right: pattern }], &[]), WORK);
}

#[test]
fn doubling_a_sequent_by_copy_meets_either_limit() {
    let double = |place| format!("shelve; copy {place}; unshelve {place}; cut A;");
    let commands = format!("ax1 A; weaken_l B; {}", (0..64).map(double).collect::<String>());
    assert_eq!(Script::within(20_000, 1 << 24).run(&commands), WORK);
    assert_eq!(Script::within(1_000_000, 200_000).run(&commands), MEMORY);
}

#[test]
fn whatever_can_pile_up_meets_the_memory_limit() {
    let start = "ax1 A; plain A |- A; cl_lke; ax1 A; invariant A |- A; axl A; shelve; copy 0";
    for commands in [
        "ax1 A",
        "ax2 A",
        "br",
        "copy 0",
        "weaken_l A",
        "ax2 A; shelve",
        "br; axl link 0",
        "ax2 A; plain A |- A",
        "fun h() ind",
    ] {
        let mut script = Script::within(1_000_000, 16_000);
        script.run(start).unwrap();
        assert_eq!((0..1000).try_for_each(|_| script.run(commands)), MEMORY, "{commands}");
    }
    let mut checker = Script::within(1_000_000, 16_000).checker;
    let made = (0..1000).try_for_each(|i| checker.make(Head::Parameter(i), &[]).map(drop));
    assert_eq!(made, MEMORY);
}

#[test]
fn a_limit_never_changes_a_verdict_into_another() {
    let proof = "ax1 N(0); rewrite_l N(double(0)), N(0); rewrite_r N(double(0)), N(0);
        invariant N(double(n)) |- N(double(n)); axl N(double(n + 1)); cl_sc";
    let check = |work, memory| {
        let mut script = Script::within(work, memory);
        script.run(proof).and_then(|()| script.checker.finish().map(drop))
    };
    let mut by_work: Vec<_> = (0..300).map(|work| check(work, 1 << 20)).collect();
    let mut by_memory: Vec<_> = (0..100).map(|step| check(1000, 100 * step)).collect();
    by_work.dedup();
    by_memory.dedup();
    assert_eq!((by_work, by_memory), (vec![WORK, Ok(())], vec![MEMORY, Ok(())]));
}

#[test]
fn the_owner_of_a_store_may_top_it_up() {
    let mut store = Script::within(0, 0).checker.store().clone();
    assert_eq!(store.make(Head::Zero, &[]).map(drop), MEMORY);
    *store.remaining() = Limits::default();
    assert_eq!(store.make(Head::Zero, &[]).map(Term::index), Ok(0));
}
