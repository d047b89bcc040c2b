//! The kernel's form of a step.

use silk_certs::Op;
use silk_kernel::{Base, Leaf, Rule, Side, Statement, Step, Substitution, Term};

use crate::expr::{Images, Sequent};
use crate::script;

/// `terms` are the handles of the step's own terms. A label is no step of the kernel.
pub(crate) fn step(step: &script::Step, terms: &[Term]) -> Option<Step> {
    Some(match *step {
        script::Step::Leaf(place, ref leaf) => {
            let leaf = match leaf {
                script::Leaf::Axiom(_) => Leaf::Axiom(terms[0]),
                script::Leaf::Reflexivity(_) => Leaf::Reflexivity(terms[0]),
                script::Leaf::True => Leaf::True,
                script::Leaf::False => Leaf::False,
                script::Leaf::Link(group, by) => Leaf::Link(*group, substitution(by, terms).into()),
                script::Leaf::SelfLink(by) => Leaf::SelfLink(substitution(by, terms).into()),
            };
            [Step::Ax1R, Step::Ax2R, Step::AxL][place as usize](leaf)
        }
        script::Step::Rule(op, _) => Step::Rho(rule(op, terms)),
        script::Step::Base(op, ref sequent) => {
            let base = if op == Op::ClBc { Base::Invariant } else { Base::Plain };
            Step::ClBc(Box::new(base(statement(sequent, terms))))
        }
        script::Step::Numbered(Op::Copy, place) => Step::Copy(place),
        script::Step::Numbered(Op::Unshelve, place) => Step::Unshelve(place),
        script::Step::Numbered(_, group) => Step::Focus(group),
        script::Step::Bare(Op::CcR) => Step::CcR,
        script::Step::Bare(Op::CcL) => Step::CcL,
        script::Step::Bare(Op::Br) => Step::Br,
        script::Step::Bare(Op::ClLke) => Step::ClLke,
        script::Step::Bare(Op::ClSc) => Step::ClSc,
        script::Step::Bare(Op::Shelve) => Step::Shelve,
        script::Step::Bare(_) => return None,
    })
}

pub(super) fn statement(sequent: &Sequent, terms: &[Term]) -> Statement {
    let on = |side| sequent.iter().zip(terms).filter(move |(entry, _)| entry.0 == side);
    let [left, right] = [Side::Left, Side::Right].map(|side| on(side).map(|it| *it.1).collect());
    Statement { left, right }
}

pub(super) fn substitution(by: &Images, terms: &[Term]) -> Substitution {
    let (indices, images) = terms.split_at(by.indices.len());
    let terms = by.terms.iter().map(|pair| pair.0).zip(images.iter().copied()).collect();
    Substitution { indices: indices.to_vec(), terms, schematic: by.schematic.clone() }
}

pub(super) fn rule(op: Op, terms: &[Term]) -> Rule {
    let [formula, other, places] = [0, 1, 2].map(|at| terms[at % terms.len()]);
    match op {
        Op::WeakenLeft => Rule::WeakenLeft(formula),
        Op::WeakenRight => Rule::WeakenRight(formula),
        Op::ContractLeft => Rule::ContractLeft(formula),
        Op::ContractRight => Rule::ContractRight(formula),
        Op::NotLeft => Rule::NotLeft(formula),
        Op::NotRight => Rule::NotRight(formula),
        Op::AndLeft => Rule::AndLeft(formula),
        Op::AndRight => Rule::AndRight(formula),
        Op::OrLeft => Rule::OrLeft(formula),
        Op::OrRight => Rule::OrRight(formula),
        Op::ImpliesLeft => Rule::ImpliesLeft(formula),
        Op::ImpliesRight => Rule::ImpliesRight(formula),
        Op::ForallLeft => Rule::ForallLeft(formula, other),
        Op::ForallRight => Rule::ForallRight(formula, other),
        Op::ExistsLeft => Rule::ExistsLeft(formula, other),
        Op::ExistsRight => Rule::ExistsRight(formula, other),
        Op::RewriteLeft => Rule::RewriteLeft(formula, other),
        Op::RewriteRight => Rule::RewriteRight(formula, other),
        Op::SubstituteLeft => Rule::SubstituteLeft(formula, other, places),
        Op::SubstituteRight => Rule::SubstituteRight(formula, other, places),
        _ => Rule::Cut(formula),
    }
}
