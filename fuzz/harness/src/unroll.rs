//! Holds the toolkit's unroller, and the LK check of what it writes, against the statement.

use silk_certs::{Kind, Verified, verify};
use silk_kernel::{Extension, Head, Symbol};
use silk_toolkit::{Status, read};

use crate::analysis::{require_analyses, require_system};
use crate::expr::{Expr, Sequent, map_sequent, same_multiset};
use crate::finding::{Outcome, Property, Tally};
use crate::instance::{SMALL, with_values};
use crate::read::Lifter;
use crate::settings::options;

const TOPIC: &str = "unrolled instances";
const MOST_PARAMETERS: u32 = 100;

/// For a certificate that the kernel accepts.
pub(crate) fn require_unrolls(bytes: &[u8], tally: &mut Tally) -> Outcome {
    let options = options();
    let document = match read(bytes, None, &options) {
        Ok(document) => document,
        Err(error) => return Property::Unroll.require(error.status == Status::Declined, error),
    };
    let schema = document.verified();
    let mut lifter = Lifter::new(schema.theorem.store());
    let Some((theory, statement)) = lifter.theory().zip(lifter.sequent(schema.theorem.statement()))
    else {
        return Ok(());
    };
    let named = schema.label.as_ref().map_or(0, |label| label.parameters.len() as u32);
    let highest = highest_parameter(&statement).unwrap_or(0).max(named.saturating_sub(1));
    if highest >= MOST_PARAMETERS {
        return Ok(());
    }
    for values in SMALL {
        let at: Vec<u64> = (0..=highest).map(values).collect();
        let broken = |why: String| Property::Unroll.broken(format_args!("at {at:?}: {why}"));
        let mut unrolled = Vec::new();
        let checked = (document.unroll(&at, &mut unrolled, &options))
            .and_then(|_| Ok(verify(&unrolled[..], options.limits)?));
        let instance = match checked {
            Ok(instance) => instance,
            Err(error) if error.status == Status::Declined => {
                tally.count(TOPIC, "declined");
                continue;
            }
            Err(error) => return Err(broken(error.to_string())),
        };
        let normal = |(side, formula): &(_, Expr)| {
            Some((*side, theory.normalize(&with_values(formula, values))?))
        };
        let expected: Option<Sequent> = statement.iter().map(normal).collect();
        let Some((expected, end)) = expected.zip(end_sequent(&instance, &schema.names)) else {
            tally.count(TOPIC, "too large to compare");
            continue;
        };
        tally.count(TOPIC, "checked");
        let is_open = |it: &Verified| it.theorem.extensions().contains(&Extension::OpenLink);
        if instance.kind != Kind::Lk && !(is_open(schema) && is_open(&instance)) {
            return Err(broken("it is no LK proof, though no open link is left".into()));
        }
        if !same_multiset(&expected, &end) {
            return Err(broken(format!("it ends in {}", instance.text.sequent)));
        }
        require_analyses(&document, (&at, &instance), tally)?;
    }
    if schema.text.parameters.is_empty() { Ok(()) } else { require_system(&document, tally) }
}

fn highest_parameter(statement: &Sequent) -> Option<u32> {
    let heads = statement.iter().flat_map(|(_, formula)| formula.parts()).map(Expr::head);
    heads.filter_map(|head| if let Head::Parameter(it) = head { Some(it) } else { None }).max()
}

/// The statement of an instance, with its symbols numbered as these names are.
fn end_sequent(instance: &Verified, names: &[String]) -> Option<Sequent> {
    let sequent = Lifter::new(instance.theorem.store()).sequent(instance.theorem.statement())?;
    let number = |symbol: Symbol| {
        let name = &instance.names[symbol.0 as usize];
        Symbol(names.iter().take_while(|&other| other != name).count() as u32)
    };
    Some(map_sequent(&sequent, |formula| formula.rename(&number)))
}
