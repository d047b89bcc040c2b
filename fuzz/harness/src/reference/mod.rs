//! A second checker, as plain as can be, which owes nothing to the kernel but the names of things.
//!
//! It takes the calls that a `Checker` takes, and must refuse exactly the same ones.

mod bytes;
mod digest;
mod groups;
mod rules;

use silk_kernel::{Extension, Head, Role, Sort, Symbol};

pub(crate) use bytes::{Opinion, Refusal, Report, examine};
pub(crate) use digest::statement_hash;
pub(crate) use groups::Collection;
pub(crate) use rules::{Reading, Rules, SMALL, with_values};

use crate::expr::{Expr, Exprs, Sequent};
use crate::finding::{Result, Stop, found, require};
use crate::script::{Script, Step};
use crate::theory::{Declaration, Theory, require_fits};

const PENDING: &str = "a symbol lacks its equations";

/// The small instances, and the distant one.
pub(crate) const INSTANCES: [Reading; 4] = [
    Reading::Instance(SMALL[0]),
    Reading::Instance(SMALL[1]),
    Reading::Instance(SMALL[2]),
    Reading::Distant,
];

/// After a step has failed, it is of no more use. Any other call that fails changes nothing.
#[derive(Clone, Default)]
pub(crate) struct Reference {
    pub(crate) theory: Theory,
    pub(crate) collection: Collection,
    pub(crate) open_links: bool,
    pub(crate) awaits_equations: bool,
}

impl Reference {
    pub(crate) fn declare(&mut self, role: Role, arguments: &[Sort], sort: Sort) -> Result<Symbol> {
        require(!self.awaits_equations, PENDING)?;
        let is_ordinary = arguments.is_empty() && sort != Sort::Prop;
        let is_schematic = arguments == [Sort::Nat] && sort == Sort::Ind;
        let suits = role != Role::Variable || is_ordinary || is_schematic;
        require(suits && !arguments.contains(&Sort::Prop), "a signature is wrong")?;
        self.awaits_equations = role == Role::Defined;
        Ok(self.theory.add(Declaration::new(role, arguments, sort)))
    }

    pub(crate) fn define(&mut self, equations: Vec<[Expr; 2]>, order: Vec<u32>) -> Result<()> {
        require(self.awaits_equations, "no symbol waits for equations")?;
        let last = self.theory.symbols.len() - 1;
        let (symbol, own) = (Symbol(last as u32), &mut self.theory.symbols[last]);
        (own.equations, own.order) = (equations, order);
        let total = match self.theory.fault_in_definition(symbol) {
            Some(fault) => Err(Stop::Wrong(fault)),
            None => self.theory.is_total(symbol),
        };
        let own = &mut self.theory.symbols[last];
        match total {
            Ok(total) => (own.total, self.awaits_equations) = (total, false),
            Err(_) => (own.equations, own.order) = (vec![], vec![]),
        }
        total.map(drop)
    }

    pub(crate) fn make(&mut self, head: Head, children: Exprs) -> Result<Expr> {
        let sorts = found(self.theory.child_sorts(head), "no term has this head")?;
        let is_sorted = children.iter().map(|it| self.theory.sort(it)).eq(sorts.iter().copied());
        require(is_sorted, "a term is ill sorted")?;
        let term = Expr::over(head, children);
        require_fits(&term)?;
        match head {
            Head::Parameter(1..) => self.collection.uses(Extension::FurtherParameters),
            Head::Equals(_) => self.collection.uses(Extension::Equality),
            _ => {}
        }
        Ok(term)
    }

    pub(crate) fn rules(&self) -> Rules<'_> {
        Rules::new(&self.theory, Reading::Schema, self.open_links)
    }

    pub(crate) fn step(&mut self, step: &Step) -> Result<()> {
        require(!self.awaits_equations, PENDING)?;
        self.collection.step(&mut Rules::new(&self.theory, Reading::Schema, self.open_links), step)
    }

    /// The number of the group that was closed last, and its claim.
    pub(crate) fn finish(&self) -> Result<(u32, &Sequent)> {
        self.require_admissible()?;
        self.collection.finish()
    }

    fn require_admissible(&self) -> Result<()> {
        require(!self.awaits_equations, PENDING)?;
        let has_identity = self.collection.extensions.contains(&Extension::Equality);
        require(
            !has_identity || !self.theory.has_pattern_on_individuals(),
            "a pattern on individuals stands beside identity",
        )
    }
}

/// Checks a script over an admissible theory one instance at a time, with numerals for parameters.
///
/// An instance is an LK proof whose links stand for other instances. So this knows nothing of the
/// conditions that make a schema right for all numbers at once: it only sees that a self link goes
/// down and, unless links may be open, that each index comes to a numeral.
pub(crate) fn check_instances(
    script: &Script,
    readings: &[Reading],
    open_links: bool,
) -> Result<()> {
    let run = |reading| {
        let mut rules = Rules::new(&script.theory, reading, open_links);
        let mut collection = Collection::default();
        let steps = script.steps.iter().try_for_each(|step| collection.step(&mut rules, step));
        // An instance may well overflow where its schema does not.
        steps.map_err(|stop| if stop == Stop::Overflow { Stop::TooLarge } else { stop })?;
        collection.finish().map(drop)
    };
    if !script.steps.iter().flat_map(Step::terms).any(Expr::has_parameter) {
        return run(Reading::Instance(SMALL[0]));
    }
    readings.iter().copied().try_for_each(run)
}
