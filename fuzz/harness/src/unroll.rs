//! Holds the toolkit's unroller, and the LK check of what it writes, against the statement.

use silk_certs::{Kind, Verified, verify};
use silk_kernel::{Extension, Head, Symbol};
use silk_toolkit::{Format, Status, read, statement};

use crate::analysis::{require_analyses, require_system};
use crate::dice::Dice;
use crate::expr::{Expr, ExprMap, Sequent, map_sequent, same_multiset};
use crate::finding::{Outcome, Property, Tally};
use crate::judge::{Effort, SHORT_WORK};
use crate::lift::{Lifter, statement_of};
use crate::reference::{SMALL, with_values};
use crate::settings::options;

const TOPIC: &str = "unrolled instances";
const MOST_PARAMETERS: u32 = 300;
/// Taking a proof apart costs as much as all else does for dozens of them.
const PROOFS_PER_ANALYSIS: usize = 64;

/// For a certificate that the kernel accepts.
pub(crate) fn require_unrolls(
    bytes: &[u8],
    schema: &Verified,
    (effort, dice): (Effort, &mut Dice),
    tally: &mut Tally,
) -> Outcome {
    let instances = effort.sample(&SMALL, dice);
    let analyzes = !effort.is_sampled || dice.one_in(PROOFS_PER_ANALYSIS);
    if analyzes {
        require_reads_back(schema, tally)?;
    }
    let mut options = options();
    if !analyzes {
        (options.limits.work, options.max_inferences) = (SHORT_WORK, 1000);
    }
    let document = match read(bytes, None, &options) {
        Ok(document) => document,
        Err(error) => return Property::Unroll.require(error.status == Status::Declined, error),
    };
    let (store, mut lifter) = (schema.theorem.store(), Lifter::default());
    let lifted = lifter.theory(store).zip(lifter.sequent(store, schema.theorem.statement()));
    let Some((theory, statement)) = lifted else { return Ok(()) };
    let named = schema.label.as_ref().map_or(0, |label| label.parameters.len() as u32);
    let highest = highest_parameter(&statement).unwrap_or(0).max(named.saturating_sub(1));
    if highest >= MOST_PARAMETERS {
        return Ok(());
    }
    for &values in instances {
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
            Some((*side, theory.normalize(&with_values(formula, values)).ok()?))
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
        if analyzes {
            require_analyses(&document, (&at, &instance), tally)?;
        }
    }
    if analyzes && !schema.text.parameters.is_empty() {
        require_system(&document, tally)
    } else {
        Ok(())
    }
}

/// The claim in print must be the claim. Only the abbreviations of a huge one are not `.silk`.
fn require_reads_back(verified: &Verified, tally: &mut Tally) -> Outcome {
    let text = &verified.text;
    if !text.abbreviations.is_empty() {
        return Ok(());
    }
    let (declarations, parameters) = (text.declarations.join("\n"), text.parameters.join(", "));
    let printed = format!("{declarations}\nlemma claim({parameters}) : {}", text.sequent);
    let mut options = options();
    options.format = Some(Format::Silk);
    let outcome = statement(printed.as_bytes(), None, &options).map(|pinned| pinned.hash);
    tally.count("printed claims", if outcome.is_ok() { "checked" } else { "declined" });
    let holds = match &outcome {
        Ok(hash) => *hash == verified.statement_hash,
        Err(error) => error.status == Status::Declined,
    };
    Property::RoundTrip.require(holds, format_args!("{printed}\nreads back as {outcome:?}"))
}

fn highest_parameter(statement: &Sequent) -> Option<u32> {
    let heads = statement.iter().flat_map(|(_, formula)| formula.parts()).map(Expr::head);
    heads.filter_map(|head| if let Head::Parameter(it) = head { Some(it) } else { None }).max()
}

/// The statement of an instance, with its symbols numbered as these names are.
fn end_sequent(instance: &Verified, names: &[String]) -> Option<Sequent> {
    let number = |name| Symbol(names.iter().take_while(|&other| other != name).count() as u32);
    let numbers: Vec<Symbol> = instance.names.iter().map(number).collect();
    let (image, mut known) = (|symbol: Symbol| numbers[symbol.0 as usize], ExprMap::default());
    Some(map_sequent(&statement_of(&instance.theorem)?, |formula| {
        formula.rename(&image, &mut known)
    }))
}
