//! Holds cut elimination, Herbrand sequents and clause sets against the instance that they are of.

use silk_certs::{Kind, Observer, Verified, verify_with};
use silk_kernel::{Extension, Head, Rule, Step, Term};
use silk_toolkit::{Diagnostic, Document, Status};

use crate::expr::Expr;
use crate::finding::{Finding, Outcome, Property, Tally};
use crate::lift::statement_of;
use crate::settings::options;

/// The words by which a result may be declined, and the extension that they need.
const EXCUSES: [(&str, Option<Extension>); 6] = [
    ("too large", None),
    ("--max-output raises that", None),
    ("the search gave up after", None),
    ("no Herbrand system", None),
    ("never evaluates", Some(Extension::OpenLink)),
    ("their definition has quantifiers", Some(Extension::Equality)),
];

#[derive(Default)]
struct CutFormulas(Vec<Term>);

impl Observer for CutFormulas {
    fn step(&mut self, step: &Step) {
        if let Step::Rho(Rule::Cut(formula)) = step {
            self.0.push(*formula);
        }
    }
}

fn broken(at: &[u64], why: impl std::fmt::Display) -> Finding {
    Property::Analysis.broken(format_args!("at {at:?}: {why}"))
}

/// The result, unless it is declined for a reason that the proof can have.
fn unless_excused<T>(
    (document, at): (&Document, &[u64]),
    result: Result<T, Diagnostic>,
    (topic, tally): (&'static str, &mut Tally),
) -> Result<Option<T>, Finding> {
    let error = match result {
        Ok(result) => {
            tally.count(topic, "checked");
            return Ok(Some(result));
        }
        Err(error) => error,
    };
    let excuse = EXCUSES.iter().find(|(words, extension)| {
        error.status == Status::Declined
            && error.message.contains(words)
            && extension.is_none_or(|it| document.verified().extensions().contains(&it))
    });
    tally.count(topic, excuse.ok_or_else(|| broken(at, format_args!("{topic}: {error}")))?.0);
    Ok(None)
}

fn has_quantifier(formula: &Expr) -> bool {
    formula.parts().any(|part| matches!(part.head(), Head::Forall(_) | Head::Exists(_)))
}

/// `instance` is the unrolled one.
pub(crate) fn require_analyses(
    document: &Document,
    (at, instance): (&[u64], &Verified),
    tally: &mut Tally,
) -> Outcome {
    let (options, subject) = (options(), (document, at));
    let cut_free = document.eliminate_cuts(at, &options);
    if let Some(cut_free) = unless_excused(subject, cut_free, ("cut-free proofs", tally))? {
        require_cut_free(cut_free.certificate(), instance).map_err(|why| broken(at, why))?;
    }
    let herbrand = document.herbrand(at, &options);
    if let Some(herbrand) = unless_excused(subject, herbrand, ("Herbrand sequents", tally))? {
        require_expansion(herbrand.verified(), instance).map_err(|why| broken(at, why))?;
        let printed = herbrand.text(&options).and(herbrand.json(&options));
        unless_excused(subject, printed, ("printed Herbrand sequents", tally))?;
        tally.count(
            "Herbrand sequents with instances",
            if herbrand.instances() > Some(0) { "yes" } else { "no" },
        );
    }
    let clauses = document.clause_set(at, &options);
    if let Some(clauses) = unless_excused(subject, clauses, ("clause sets", tally))? {
        let is_refuted = clauses.refute(&options).is_ok();
        tally.count("clause sets that search refutes", if is_refuted { "yes" } else { "no" });
    }
    Ok(())
}

/// For a theorem with parameters.
pub(crate) fn require_system(document: &Document, tally: &mut Tally) -> Outcome {
    let system = document.herbrand(&[], &options());
    let Some(system) = unless_excused((document, &[]), system, ("Herbrand systems", tally))? else {
        return Ok(());
    };
    let statement = statement_of(&system.verified().theorem);
    let is_plain = !statement.iter().flatten().any(|(_, formula)| has_quantifier(formula));
    Property::Analysis.require(is_plain, "the theorem of its Herbrand system has a quantifier")
}

fn require_cut_free(certificate: &[u8], instance: &Verified) -> Result<(), String> {
    let mut cuts = CutFormulas::default();
    let verified =
        verify_with(certificate, options().limits, &mut cuts).map_err(|it| it.to_string())?;
    let is_atom = |&cut: &Term| {
        matches!(verified.theorem.store().view(cut), Ok((Head::Apply(_) | Head::Equals(_), _)))
    };
    let may_stay = |cut| verified.extensions().contains(&Extension::Equality) && is_atom(cut);
    if verified.kind != Kind::Lk || verified.statement_hash != instance.statement_hash {
        Err(format!("without cuts, it is no LK proof of the instance: {}", verified.text.sequent))
    } else if !cuts.0.iter().all(may_stay) {
        Err("a cut is left".to_owned())
    } else {
        Ok(())
    }
}

fn require_expansion(herbrand: &Verified, instance: &Verified) -> Result<(), String> {
    let sides =
        |it: &Verified| (it.theorem.statement().left.len(), it.theorem.statement().right.len());
    let statement = statement_of(&herbrand.theorem);
    match sides(herbrand) == sides(instance)
        && !statement.iter().flatten().any(|it| has_quantifier(&it.1))
    {
        true => Ok(()),
        false => Err(format!("{} is no Herbrand sequent of it", herbrand.text.sequent)),
    }
}
