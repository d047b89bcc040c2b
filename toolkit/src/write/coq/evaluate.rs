//! Long computations on numerals, which are left to Coq's virtual machine.
//!
//! It counts in unary and remembers no result, so it can be far slower than the kernel was. A term
//! goes to it only once its steps there have been counted.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Head, Sort, Symbol, Term};

use super::CoqWriter;
use super::convert::Evidence;
use crate::error::Result;

/// A computation with fewer steps is spelled out, however large its numerals are.
const FEWEST_STEPS: u64 = 100;
const MOST_STEPS: u64 = 300_000_000;
/// Each takes two words of memory.
const MOST_SUCCESSORS: u64 = 30_000_000;
/// A term or a right side with more nodes is not looked at.
const LARGEST_TERM: u64 = 400;

#[derive(Clone, Copy, Default)]
struct MachineCost {
    steps: u64,
    successors: u64,
}

/// What evaluating a term takes: a call each time that it is made, and the successors around them.
struct MachineTask {
    calls: Vec<Term>,
    successors: u64,
}

#[derive(Default)]
pub(super) struct Evaluations {
    /// Of a function at numerals. There is none if the machine can't do it within the bounds.
    costs: HashMap<Term, Option<MachineCost>>,
    right_sides: HashMap<(Symbol, usize), Option<Rc<MachineTask>>>,
}

impl MachineCost {
    fn plus(self, other: MachineCost) -> Option<MachineCost> {
        let successors = self.successors.saturating_add(other.successors);
        let steps = self.steps + other.steps;
        (steps <= MOST_STEPS && successors <= MOST_SUCCESSORS)
            .then_some(MachineCost { steps, successors })
    }
}

impl CoqWriter<'_> {
    /// Evidence that a term has this normal form, if the machine is the best way to it.
    pub(super) fn evaluation(&mut self, term: Term, normal: Term) -> Result<Evidence> {
        if !self.shape(term)?.atoms.is_empty() {
            return Ok(None);
        }
        let Some(task) = self.task(term, None)? else { return Ok(None) };
        let successors = task.successors.saturating_add(self.shape(normal)?.successors);
        let mut cost = MachineCost::default().plus(MachineCost { steps: 0, successors });
        for call in task.calls {
            let Some(so_far) = cost else { break };
            let call = self.with_normal_children(call)?;
            cost = self.cost(call)?.and_then(|more| so_far.plus(more));
        }
        if cost.is_none_or(|cost| cost.steps < FEWEST_STEPS) {
            return Ok(None);
        }
        self.needs_equations = true;
        let (from, to) = (self.argument(term, [0, 0])?, self.argument(normal, [0, 0])?);
        Ok(Some(if self.proof.terms.sort(term) == Sort::Prop {
            format!("(same_atom (@eq_refl Prop {to} <: {from} = {to}))")
        } else {
            // Coq would compare two numerals by a recursion as deep as they are large.
            format!("(same_number {from} {to} (@eq_refl bool true <: Nat.eqb {from} {to} = true))")
        }))
    }

    /// Nothing unless the term has only numbers, truth values and functions that Coq computes.
    /// `own` is the function whose right side this is: a `let` makes its repeated calls once.
    fn task(&mut self, root: Term, own: Option<Symbol>) -> Result<Option<MachineTask>> {
        if !self.fit([root], LARGEST_TERM)? {
            return Ok(None);
        }
        let mut task = MachineTask { calls: Vec::new(), successors: 0 };
        let (mut waiting, mut shared) = (vec![root], HashSet::new());
        while let Some(term) = waiting.pop() {
            let (head, children) = self.proof.terms.view(term);
            match head {
                Head::Zero | Head::True | Head::False | Head::Slot(Sort::Nat, _) => {}
                Head::Plus(count) => task.successors = task.successors.saturating_add(count),
                Head::Apply(symbol) if Some(symbol) == own && !shared.insert(term) => continue,
                Head::Apply(symbol) if self.computed.contains(&symbol) => task.calls.push(term),
                _ => return Ok(None),
            }
            waiting.extend(children);
        }
        Ok(Some(task))
    }

    /// The calls can nest as deep as a numeral is large, so they wait in a list.
    fn cost(&mut self, root: Term) -> Result<Option<MachineCost>> {
        let mut waiting = vec![(root, None::<MachineTask>)];
        while let Some((call, task)) = waiting.pop() {
            if let Some(MachineTask { calls, successors }) = task {
                let costs = &mut self.evaluations.costs;
                let own = MachineCost { steps: 1, successors: 0 }
                    .plus(MachineCost { steps: 0, successors });
                let cost = calls.iter().fold(own, |sum, call| sum?.plus(costs[call]?));
                costs.insert(call, cost);
            } else if !self.evaluations.costs.contains_key(&call) {
                let Some(task) = self.unfolded(call)? else {
                    self.evaluations.costs.insert(call, None);
                    continue;
                };
                let calls = task.calls.clone();
                waiting.push((call, Some(task)));
                waiting.extend(calls.into_iter().map(|call| (call, None)));
            }
        }
        Ok(self.evaluations.costs[&root])
    }

    /// What the right side of a call takes, with numerals for the arguments of its own calls.
    fn unfolded(&mut self, call: Term) -> Result<Option<MachineTask>> {
        let Some(reduction) = self.reduction(call)? else { return Ok(None) };
        let key @ (symbol, number) = (reduction.symbol, reduction.number);
        if !self.evaluations.right_sides.contains_key(&key) {
            let right = self.proof.terms.declaration(symbol).equations[number].right;
            let task = self.task(right, Some(symbol))?;
            self.evaluations.right_sides.insert(key, task.map(Rc::new));
        }
        let Some(task) = self.evaluations.right_sides[&key].clone() else { return Ok(None) };
        let mut calls = Vec::new();
        for &call in &task.calls {
            let call = self.proof.terms.fill_slots(call, &reduction.values)?;
            calls.push(self.with_normal_children(call)?);
        }
        Ok(Some(MachineTask { calls, successors: task.successors }))
    }
}
