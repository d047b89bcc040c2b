//! Holds the verdict on one certificate against the reference, the truth and its instances.

use silk_certs::{Cause, Failure, RecordReader, RecordWriter, Verified, Version};
use silk_certs::{extension_name, verify};
use silk_kernel::{Error, Extension, Limit, Limits, Theorem};

use crate::dice::Dice;
use crate::expr::{Sequent, same_multiset};
use crate::finding::{Outcome, Property, Stop, Tally};
use crate::lift::Lifter;
use crate::model::truths;
use crate::reference::{Collection, INSTANCES, Opinion, Reading, Refusal, Report};
use crate::reference::{check_instances, examine, statement_hash};
use crate::script::Script;
use crate::theory::Theory;

/// How much is asked of one input.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// If so, one instance stands for all, and the toolkit mostly only unrolls it.
    pub(crate) is_sampled: bool,
    /// Leaves new hash tables so many bits of their hashes, where the build allows that.
    pub(crate) keep_hash_bits: fn(u32),
}

impl Effort {
    pub(crate) const FULL: Effort = Effort { is_sampled: false, keep_hash_bits: |_| {} };

    /// All the instances, or one.
    pub(crate) fn sample<'a, T>(self, instances: &'a [T], dice: &mut Dice) -> &'a [T] {
        if self.is_sampled { &instances[dice.below(instances.len())..][..1] } else { instances }
    }

    /// For a quarter of the bytes, the job's hashes are all the same, or fall in four classes.
    pub(crate) fn colliding<T>(self, byte: u8, job: impl FnOnce() -> T) -> T {
        (self.keep_hash_bits)([0, 2].get(usize::from(byte % 8)).copied().unwrap_or(u64::BITS));
        let result = job();
        (self.keep_hash_bits)(u64::BITS);
        result
    }
}

/// Enough for nearly every case, where one that runs away would waste time.
pub(crate) const SHORT_WORK: u64 = 10_000;

/// Far above what a generated proof needs, and low enough that no input takes long.
pub(crate) fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.work, limits.memory) = (200_000, 16 << 20);
    limits
}

/// Limits of which one may run out anywhere in so many calls.
pub(crate) fn tight_limits(dice: &mut Dice, calls: usize) -> Limits {
    let mut limits = limits();
    match dice.one_in(2) {
        true => limits.work = dice.below(4 * calls) as u64,
        false => limits.memory = 16 * dice.below(10 * calls) as u64,
    }
    limits
}

/// The conditions that no single instance shows.
fn is_schematic(error: Error, version: Version) -> bool {
    matches!(
        (error, version),
        (Error::SelfLinkNotAtN | Error::NotConvertible(..), _)
            | (Error::NotAnIndex(_), Version::One)
    )
}

/// Checks every property of a certificate. `is_valid` says that it is known to be valid.
pub(crate) fn judge(bytes: &[u8], is_valid: bool, effort: Effort, tally: &mut Tally) -> Outcome {
    let opinion = examine(bytes);
    let has_opinion = !matches!(opinion.verdict, Err(Refusal::At(_, Stop::TooLarge)));
    tally.count("verdicts that the reference can confirm", if has_opinion { "yes" } else { "no" });
    // Its hash is as good as any other source of choices.
    let dice = &mut Dice::new(&bytes[bytes.len().saturating_sub(32)..]);
    let mut budget = limits();
    if effort.is_sampled && !has_opinion {
        budget.work = SHORT_WORK;
    }
    let verdict = match has_opinion && bytes.len() < 4000 {
        true => effort.colliding(dice.byte(), || verify(bytes, budget)),
        false => verify(bytes, budget),
    };
    match &verdict {
        Ok(verified) => {
            tally.count("verdict", "accepted");
            // A false theorem is the gravest finding, so it comes first.
            require_true_theorem(&verified.theorem, tally).map_err(|mut finding| {
                finding.detail = format!("{}: {}", finding.detail, verified.text.sequent);
                finding
            })?;
            require_agreement(&verdict, &opinion)?;
            accepted(bytes, verified, (&opinion, effort.sample(&INSTANCES, dice)), tally)?;
            #[cfg(feature = "toolkit")]
            crate::unroll::require_unrolls(bytes, verified, (effort, dice), tally)?;
        }
        Err(failure) => {
            tally.count("verdict", if failure.is_declined() { "declined" } else { "rejected" });
            let detail = format_args!("a valid proof is rejected: {failure}");
            Property::Valid.require(!is_valid || failure.is_declined(), detail)?;
            require_agreement(&verdict, &opinion)?;
            // The kernel may take the parts of a formula in another order, and never reach a sum.
            let overflows = matches!(opinion.verdict, Err(Refusal::At(_, Stop::Overflow)));
            if has_opinion && !overflows && has_run_out(failure) {
                require_an_end(bytes)?;
            }
            refused(failure, &opinion, tally)?;
        }
    }
    if effort.is_sampled && !dice.one_in(4) {
        return Ok(());
    }
    let limits = tight_limits(dice, bytes.len() / 4);
    let again = verify(bytes, limits);
    if let (Ok(_), Ok(report)) = (&again, &opinion.verdict) {
        Property::Verdict.require(report.calls < limits.work, "it is accepted beyond its limit")?;
    }
    require_agreement(&again, &opinion)
}

fn has_run_out(failure: &Failure) -> bool {
    matches!(failure.cause, Cause::Kernel(Error::Limit(Limit::Work | Limit::Memory), _))
}

/// What the reference gets through, the kernel must, given far more than it ever needs for that.
fn require_an_end(bytes: &[u8]) -> Outcome {
    let mut vast = limits();
    (vast.work, vast.memory) = (100 * vast.work, 4 * vast.memory);
    let runs_on = verify(bytes, vast).is_err_and(|failure| has_run_out(&failure));
    Property::Verdict.require(!runs_on, "it is declined, though it takes the reference little")
}

fn require_agreement(verdict: &Result<Verified, Failure>, opinion: &Opinion) -> Outcome {
    let expected = opinion.verdict.as_ref().err().copied();
    let Err(failure) = verdict else {
        let agrees = matches!(expected, None | Some(Refusal::At(_, Stop::TooLarge)));
        let detail = format_args!("it is accepted, but the reference says {expected:?}");
        return Property::Verdict.require(agrees, detail);
    };
    let has_run_out = has_run_out(failure);
    let agrees = match (failure.place.map(|place| place.record), expected) {
        (None, Some(refusal)) => failure.is_declined() == (refusal == Refusal::NewerFormat),
        (Some(record), Some(Refusal::At(first, stop))) => {
            record == first
                || (has_run_out && record < first)
                || (stop == Stop::TooLarge && record > first)
        }
        (Some(_), None) => has_run_out,
        _ => false,
    };
    Property::Verdict
        .require(agrees, format_args!("the reference says {expected:?}, not: {failure}"))
}

fn accepted(
    bytes: &[u8],
    verified: &Verified,
    (opinion, instances): (&Opinion, &[Reading]),
    tally: &mut Tally,
) -> Outcome {
    let again = written_again(bytes, tally).map_err(|why| Property::RoundTrip.broken(why))?;
    Property::RoundTrip.require(again == bytes, "its records have other bytes too")?;
    for &extension in verified.extensions() {
        tally.count("extensions of accepted proofs", extension_name(extension));
    }
    let Opinion { verdict: Ok(report), script: Some(script) } = opinion else {
        tally.count("instances of accepted proofs", "too large");
        return Ok(());
    };
    let collection = &report.reference.collection;
    require_theorem(&verified.theorem, &script.theory, collection)?;
    require_report(bytes, verified, (report, script))?;

    match check_instances(script, instances, verified.extensions().contains(&Extension::OpenLink)) {
        Ok(()) => tally.count("instances of accepted proofs", "checked"),
        Err(Stop::Wrong(why)) => {
            return Err(Property::Instances.broken(format_args!("it is accepted, but {why}")));
        }
        Err(_) => tally.count("instances of accepted proofs", "too large"),
    }
    let theorem = collection.claim(verified.theorem.group());
    let mut others = collection.claims().filter(|&claim| Some(claim) != theorem);
    others.try_for_each(|claim| require_true(&script.theory, claim, tally))
}

fn written_again(bytes: &[u8], tally: &mut Tally) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let mut reader = RecordReader::new(bytes)?;
    let mut writer = RecordWriter::with_version(Vec::new(), reader.kind(), reader.version());
    while let Some(record) = reader.read()? {
        if !record.op.makes_term() {
            tally.count("records in accepted proofs", record.op.name());
        }
        writer.write(&record)?;
    }
    Ok(writer.finish()?.0)
}

/// The theorem must be the one that the reference has reached, down to its definitions.
pub(crate) fn require_theorem(
    theorem: &Theorem,
    theory: &Theory,
    collection: &Collection,
) -> Outcome {
    let (store, mut lifter) = (theorem.store(), Lifter::default());
    let statement = lifter.sequent(store, theorem.statement());
    let is_same = collection.finish().is_ok_and(|(group, claim)| {
        group == theorem.group() && statement.is_some_and(|it| same_multiset(&it, claim))
    });
    Property::Report.require(is_same, "the theorem is not what its proof ends in")?;
    Property::Report
        .require(lifter.theory(store).as_ref() == Some(theory), "its symbols differ")?;
    let is_same = collection.extensions.iter().eq(theorem.extensions());
    Property::Report.require(is_same, format_args!("it uses {:?}", collection.extensions))
}

fn require_report(
    bytes: &[u8],
    verified: &Verified,
    (report, script): (&Report, &Script),
) -> Outcome {
    let claim = report.reference.collection.claim(verified.theorem.group());
    let hash = claim.map(|claim| statement_hash(&script.theory, &report.names, claim));
    [
        ("version", verified.version == script.version),
        ("kind", verified.kind == script.kind),
        ("address", bytes.ends_with(&verified.address.0)),
        ("statement hash", Some(verified.statement_hash.0) == hash),
        ("list of names", verified.names == report.names),
        ("label", verified.label == report.label),
        ("number of inferences", verified.inferences == report.inferences),
    ]
    .into_iter()
    .try_for_each(|(what, holds)| {
        Property::Report.require(holds, format_args!("its {what} is wrong"))
    })
}

fn refused(failure: &Failure, opinion: &Opinion, tally: &mut Tally) -> Outcome {
    let Cause::Kernel(error, _) = failure.cause else {
        tally.count_variant("errors", &failure.cause);
        return Ok(());
    };
    match error {
        Error::Equation(_, fault) => tally.count_variant("errors in equations", fault),
        _ => tally.count_variant("errors", error),
    }
    let is_excused = |script: &Script| {
        failure.is_declined()
            || is_schematic(error, script.version)
            || check_instances(script, &INSTANCES, script.version >= Version::Two).is_err()
    };
    let detail = format_args!("its small instances check, but it is rejected: {failure}");
    Property::Rejection.require(opinion.script.as_ref().is_none_or(is_excused), detail)
}

/// Evaluates a theorem, unless it is too large for that.
pub(crate) fn require_true_theorem(theorem: &Theorem, tally: &mut Tally) -> Outcome {
    let (store, mut lifter) = (theorem.store(), Lifter::default());
    match lifter.theory(store).zip(lifter.sequent(store, theorem.statement())) {
        Some((theory, statement)) => require_true(&theory, &statement, tally),
        None => {
            tally.count("claims", "unknown in every model");
            Ok(())
        }
    }
}

pub(crate) fn require_true(theory: &Theory, claim: &Sequent, tally: &mut Tally) -> Outcome {
    let mut is_known = false;
    for (model, answer) in truths(theory, claim).enumerate() {
        let detail = format_args!("an accepted claim is false in model {model}");
        Property::Truth.require(answer != Some(false), detail)?;
        tally.count("evaluations", if answer.is_some() { "true" } else { "unknown" });
        is_known |= answer.is_some();
    }
    tally.count("claims", if is_known { "true in some model" } else { "unknown in every model" });
    Ok(())
}
