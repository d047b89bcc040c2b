//! Looks for a model in which the goal is false, and `nat` is ℕ.
//!
//! The formulas become a circuit over the entries of tables, for the solver. The circuit is
//! cautious: where it can't be sure that a formula has the wanted value, it says no.

mod circuit;
mod describe;
mod evaluate;
mod identity;

use hashbrown::HashMap;
use silk_certs::{EQUALS_IND, EQUALS_NAT};
use silk_kernel::{Side, Statement, Term};

use super::Context;
use super::bank::Bank;
use super::budget::Budget;
use super::lines::opposite;
use crate::problem::Result;
use crate::terms::Terms;
use evaluate::Evaluator;

/// A shape may take this fraction of the ticks, so that a dear one doesn't hold up the others.
const SHAPE_DIVISOR: u64 = 4;
/// Models in which `=` is the identity are easier to read, and get so many rounds of a lead.
const LEAD_OF_IDENTITY: u64 = 2;

/// A class of models.
#[derive(Clone, Copy)]
struct Shape {
    /// How many individuals there are. Without a bound, they are the ground terms.
    individuals: Option<u32>,
    /// The largest value of a parameter, a witness or an entry of a table.
    largest: u64,
    /// The number from which on every table stays the same, if there is one.
    plateau: Option<u64>,
    is_equality_identity: bool,
}

/// Fails as rejected if it finds a counter-example within so many ticks.
pub(super) fn refute(
    terms: &Terms,
    goal: &Statement,
    context: &Context,
    budget: &mut Budget,
    ticks: u64,
) -> Result<()> {
    let end = budget.ticks() + ticks;
    let has_equality = [EQUALS_NAT, EQUALS_IND].iter().any(|name| terms.lookup(name).is_some());
    for round in 0..u64::from(u64::BITS) - 1 {
        let mut shapes = Vec::new();
        let ordinary = if has_equality { round.checked_sub(LEAD_OF_IDENTITY) } else { Some(round) };
        for (round, is_equality_identity) in
            [(has_equality.then_some(round), true), (ordinary, false)]
        {
            let Some(round) = round else { continue };
            for (individuals, largest) in
                [(None, (1 << round) - 1), (Some(round as u32 + 1), round)]
            {
                shapes.push(Shape { individuals, largest, plateau: None, is_equality_identity });
            }
        }
        shapes.reverse();
        while let Some(shape) = shapes.pop() {
            if budget.ticks() >= end || budget.is_spent() {
                return Ok(());
            }
            let bank = Bank::new(budget.part(ticks / SHAPE_DIVISOR));
            let mut evaluator = Evaluator::new(bank, terms, shape);
            let found = try_shape(&mut evaluator, terms, goal, context);
            budget.spend(evaluator.bank.budget.ticks() + 1);
            if let Some(facts) = found {
                return Err(super::report::is_false(terms, goal, facts));
            } else if evaluator.wants_plateau && shape.plateau.is_none() {
                shapes.push(Shape { plateau: Some(2 * shape.largest + 2), ..shape });
            }
        }
    }
    Ok(())
}

/// The counter-example in words, if the shape has one.
fn try_shape(
    evaluator: &mut Evaluator,
    terms: &Terms,
    goal: &Statement,
    context: &Context,
) -> Option<String> {
    let mut conditions = Vec::new();
    let mut gates_of = |statement: &Statement, to_side: fn(Side) -> Side| -> Vec<_> {
        let formulas: Vec<Term> = statement.formulas().map(|formula| formula.1).collect();
        let copies = evaluator.bank.import(terms, &formulas, &HashMap::new());
        let sides = statement.formulas().map(|formula| to_side(formula.0));
        sides.zip(copies).map(|part| evaluator.holds(part)).collect()
    };
    conditions.extend(gates_of(goal, opposite));
    // Other lines are true in every model. These may rest on the self link.
    let lines = context.lines.iter().filter(|_| context.invariant.is_some());
    let lines: Vec<_> = lines.map(|line| gates_of(&line.statement(), |side| side)).collect();
    conditions.extend(lines.into_iter().map(|gates| evaluator.circuit.any(gates)));
    let root = evaluator.circuit.all(conditions);
    let entries = evaluator.circuit.satisfy(root, &mut evaluator.bank.budget)?;
    describe::describe(evaluator, terms, &entries).ok()
}
