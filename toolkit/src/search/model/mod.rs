//! Looks for a model in which the goal is false, and `nat` is ℕ.
//!
//! The formulas become a circuit over the entries of tables, for the solver. The circuit is
//! cautious: where it can't be sure that a formula has the wanted value, it says no.

mod circuit;
mod evaluate;
mod export;
mod identity;

use hashbrown::HashMap;
use silk_kernel::{Head, Side, Statement, Term};

use super::bank::Bank;
use super::budget::Budget;
use super::{SearchContext, report};
use crate::error::Result;
use crate::proof::opposite;
use crate::terms::Terms;
use evaluate::Evaluator;

/// A shape may take this fraction of the ticks, so that a dear one doesn't hold up the others.
const SHAPE_DIVISOR: u64 = 4;
/// Models in which `=` is the identity are easier to read, and get so many rounds of a lead.
const LEAD_OF_IDENTITY: u64 = 2;
/// Where terms must differ, a model of up to so many individuals is looked for to show it.
const FEW_INDIVIDUALS: u32 = 4;

/// A class of models.
#[derive(Clone, Copy)]
struct ModelSize {
    /// How many individuals there are. Without a bound, they are the ground terms.
    individuals: Option<u32>,
    /// The largest value of a parameter, a witness or an entry of a table.
    largest: u64,
    /// The number from which on every table stays the same, if there is one.
    plateau: Option<u64>,
    is_equality_identity: bool,
}

/// Fails as rejected if it finds a counter-example within the budget.
pub(super) fn refute(
    terms: &Terms,
    goal: &Statement,
    context: &SearchContext,
    budget: &mut Budget,
) -> Result<()> {
    let ticks_per_shape = budget.ticks_left() / SHAPE_DIVISOR;
    let formulas = terms.subterms(goal.formulas().map(|formula| formula.1));
    let has_equality = formulas.into_iter().any(|term| is_equality(terms, terms.head(term)));
    for round in 0..u64::from(u64::BITS) - 1 {
        let mut pending = shapes(round, has_equality);
        if has_equality && round >= LEAD_OF_IDENTITY {
            pending.splice(..0, shapes(round - LEAD_OF_IDENTITY, false));
        }
        while let Some(shape) = pending.pop() {
            if budget.is_spent() {
                return Ok(());
            }
            let mut attempt = |shape| {
                let bank = Bank::new(budget.part(ticks_per_shape));
                let mut evaluator = Evaluator::new(bank, terms, shape);
                let found = try_shape(&mut evaluator, terms, goal, context);
                evaluator.bank.budget.spend(1);
                budget.catch_up(&evaluator.bank.budget);
                (found, evaluator.wants_plateau, evaluator.compares_individuals)
            };
            let (found, wants_plateau, compares_individuals) = attempt(shape);
            if let Some(mut facts) = found {
                if compares_individuals && shape.individuals.is_none() {
                    let finite = |count| attempt(ModelSize { individuals: Some(count), ..shape }).0;
                    facts = (1..=FEW_INDIVIDUALS).find_map(finite).unwrap_or(facts);
                }
                return Err(report::is_false(terms, &context.without_axioms(goal), facts));
            } else if wants_plateau && shape.plateau.is_none() {
                pending.push(ModelSize { plateau: Some(2 * shape.largest + 2), ..shape });
            }
        }
    }
    Ok(())
}

/// The shapes of a round. The last is tried first.
fn shapes(round: u64, is_equality_identity: bool) -> Vec<ModelSize> {
    let shape = |individuals, largest| ModelSize {
        individuals,
        largest,
        plateau: None,
        is_equality_identity,
    };
    vec![shape(Some(round as u32 + 1), round), shape(None, (1 << round) - 1)]
}

/// Whether this is the uninterpreted predicate `=`, of either sort.
fn is_equality(terms: &Terms, head: Head) -> bool {
    matches!(head, Head::Apply(symbol) if terms.is_equality(symbol))
}

/// The counter-example in words, if the shape has one and a second evaluation confirms it.
fn try_shape(
    evaluator: &mut Evaluator<'_>,
    terms: &Terms,
    goal: &Statement,
    context: &SearchContext,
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
    let lines: Vec<Statement> = lines.map(|line| line.statement()).collect();
    let gates: Vec<_> = lines.iter().map(|line| gates_of(line, |side| side)).collect();
    conditions.extend(gates.into_iter().map(|gates| evaluator.circuit.any(gates)));
    // A pattern takes individuals apart, so they must be terms, and all different.
    let ModelSize { individuals, plateau, .. } = evaluator.shape;
    if evaluator.bank.has_pattern_over_individuals() && (individuals.is_some() || plateau.is_some())
    {
        return None;
    }
    let root = evaluator.circuit.all(conditions);
    let entries = evaluator.circuit.satisfy(root, &mut evaluator.bank.budget)?;
    let (mut terms, model) = export::model(evaluator, terms, &entries).ok()?;
    report::model(&mut terms, &model, goal, &lines, evaluator.compares_individuals)
}
