//! The API is safe with any arguments, in any order, and after an error.

use silk_kernel::*;

use crate::script::Script;
use crate::{after, sorted};

/// The handle that the next term of this script would get.
fn foreign(commands: &str) -> Term {
    after(commands).checker.make(Head::Parameter(99), &[]).unwrap()
}

#[test]
fn the_first_error_ends_the_check() {
    let mut script = after("ax1 A; plain A |- A; cl_lke");
    let a = script.term("A");
    let checker = &mut script.checker;
    assert_eq!(checker.make(Head::Not, &[]), Err(Error::IllSorted));
    assert_eq!(checker.make(Head::Not, &[a]), Err(Error::AlreadyFailed));
    assert_eq!(checker.declare(Role::Variable, &[], Sort::Ind), Err(Error::AlreadyFailed));
    assert_eq!(checker.define(&[], &[]), Err(Error::AlreadyFailed));
    assert_eq!(checker.step(&Step::Ax1R(Leaf::Axiom(a))), Err(Error::AlreadyFailed));
    assert_eq!(script.checker.finish().unwrap_err(), Error::AlreadyFailed);
}

#[test]
fn a_half_made_sequent_is_never_seen() {
    let mut script = after("ax1 P(u); term all x. P(x)");
    assert_eq!(script.run("forall_r all x. P(x), u"), Err(Error::NotFresh(script.symbol("u"))));
    assert_eq!(script.run("plain P(u) |- all x. P(x)"), Err(Error::AlreadyFailed));
}

#[test]
fn a_step_with_a_foreign_handle_fails() {
    let start = "ax1 all x. P(u); plain all x. P(u) |- all x. P(u); cl_lke; ax1 all x. P(u)";
    let (stranger, mut script) = (foreign(start), after(start));
    let (known, u, variable) = (script.term("all x. P(u)"), script.term("u"), script.symbol("u"));
    let link = |indices, terms, schematic| {
        Step::Ax2R(Leaf::Link(0, Box::new(Substitution { indices, terms, schematic })))
    };
    let nobody = Symbol(script.names.len() as u32);
    let claim = Statement { left: vec![known], right: vec![stranger] };
    let table = [
        (Step::Ax2R(Leaf::Axiom(stranger)), Error::UnknownTerm),
        (Step::Rho(Rule::WeakenLeft(stranger)), Error::UnknownTerm),
        (Step::Rho(Rule::ContractLeft(stranger)), Error::Missing(Side::Left, stranger)),
        (Step::Rho(Rule::AndLeft(stranger)), Error::UnknownTerm),
        (Step::Rho(Rule::ForallLeft(stranger, u)), Error::UnknownTerm),
        (Step::Rho(Rule::ForallRight(known, stranger)), Error::UnknownTerm),
        (Step::Rho(Rule::RewriteLeft(stranger, known)), Error::UnknownTerm),
        (Step::Rho(Rule::RewriteLeft(known, stranger)), Error::Missing(Side::Left, stranger)),
        (Step::ClBc(Box::new(Base::Plain(claim))), Error::UnknownTerm),
        (link(vec![stranger], vec![], vec![]), Error::UnknownTerm),
        (link(vec![], vec![(variable, stranger)], vec![]), Error::UnknownTerm),
        (link(vec![], vec![(nobody, u)], vec![]), Error::UnknownSymbol),
        (link(vec![], vec![], vec![(nobody, nobody)]), Error::UnknownSymbol),
    ];
    for (step, error) in table {
        assert_eq!(after(start).checker.step(&step), Err(error), "{step:?}");
    }
}

#[test]
fn a_store_refuses_foreign_handles() {
    let start = "term all x. A; term u; def h() prop; term h";
    let (stranger, mut script) = (foreign(start), after(start));
    let [all, a, u, h] = ["all x. A", "A", "u", "h"].map(|text| script.term(text));
    let mut store = script.checker.store().clone();
    for (left, right) in [(stranger, a), (h, stranger)] {
        assert_eq!(store.define(&[Equation { left, right }], &[]), Err(Error::UnknownTerm));
    }
    store.define(&[], &[]).unwrap();
    assert_eq!(store.view(stranger), Err(Error::UnknownTerm));
    assert_eq!(store.sort(stranger), Err(Error::UnknownTerm));
    assert_eq!(store.normalize(stranger), Err(Error::UnknownTerm));
    assert_eq!(store.make(Head::Not, &[stranger]), Err(Error::UnknownTerm));
    assert_eq!(store.make(Head::Apply(Symbol(3)), &[]), Err(Error::UnknownSymbol));

    let mut sequent = Sequent::from_iter([(Side::Left, stranger), (Side::Right, a)]);
    let outcome = store.infer(Rule::ForallRight(all, u), &mut sequent, None);
    assert_eq!(outcome, Err(Error::UnknownTerm));
}

#[test]
fn an_inference_needs_the_right_number_of_premises() {
    let mut script = Script::new();
    let a = script.term("A");
    let mut store = script.checker.store().clone();
    let axiom = Sequent::from_iter([(Side::Left, a), (Side::Right, a)]);
    assert_eq!(store.infer(Rule::Cut(a), &mut axiom.clone(), None), Err(Error::NoSuchPair));
    let outcome = store.infer(Rule::WeakenLeft(a), &mut axiom.clone(), Some(axiom));
    assert_eq!(outcome, Err(Error::PairsLeft));
}

#[test]
fn a_sequent_is_a_multiset() {
    let mut script = Script::new();
    let formulas: Vec<Term> = (0..12).map(|number| script.term(&format!("N({number})"))).collect();
    let mut model: Vec<_> = formulas.iter().flat_map(|&f| [(Side::Left, f); 3]).collect();
    let mut sequent: Sequent = model.iter().copied().collect();
    while !model.is_empty() {
        let (side, formula) = model.remove(model.len() * 2 / 3);
        assert!(sequent.contains(side, formula) && !sequent.contains(Side::Right, formula));
        assert_eq!(sequent.remove(Side::Right, formula), Err(Error::Missing(Side::Right, formula)));
        assert_eq!(sequent.remove(side, formula), Ok(()));
        assert_eq!(sequent.contains(side, formula), model.contains(&(side, formula)));
        assert_eq!(sorted(sequent.formulas()), sorted(model.iter().copied()));
    }
}

#[test]
fn a_theorem_keeps_the_definitions_that_give_it_meaning() {
    let mut script = after("ax1 N(double(n)); plain N(double(n)) |- N(double(n)); cl_lke");
    let (symbol, left, right) =
        (script.symbol("double"), script.term("double(0)"), script.term("0"));
    let theorem = script.checker.finish().unwrap();
    let double = &theorem.store().symbols()[symbol.0 as usize];
    assert_eq!((double.role, &double.arguments[..]), (Role::Defined, &[Sort::Nat][..]));
    assert_eq!((double.equations[0], &double.order[..]), (Equation { left, right }, &[0][..]));
}
