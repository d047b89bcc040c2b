//! Holds the verdict on one certificate against the truth and against its instances.

use silk_certs::{Cause, Failure, Verified, Version, extension_name, verify};
use silk_kernel::{Error, Extension, Limits, Theorem};

use crate::expr::{Sequent, same_multiset};
use crate::finding::{Outcome, Property, Tally};
use crate::instance::{Stop, check_instances};
use crate::model::{MODELS, truth};
use crate::read::{self, Contents, Lifter};
use crate::theory::Theory;
use crate::write::seal;

/// Far above what a generated proof needs, and low enough that no input takes long.
pub(crate) fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.work, limits.memory) = (200_000, 16 << 20);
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
pub(crate) fn judge(bytes: &[u8], is_valid: bool, tally: &mut Tally) -> Outcome {
    match verify(bytes, limits()) {
        Ok(verified) => {
            tally.count("verdict", "accepted");
            accepted(bytes, &verified, tally)
        }
        Err(failure) if failure.is_declined() => {
            tally.count("verdict", "declined");
            Ok(())
        }
        Err(failure) => {
            tally.count("verdict", "rejected");
            Property::Valid
                .require(!is_valid, format_args!("a valid proof is rejected: {failure}"))?;
            rejected(bytes, &failure, tally)
        }
    }
}

fn accepted(bytes: &[u8], verified: &Verified, tally: &mut Tally) -> Outcome {
    let statement = require_true_theorem(&verified.theorem, tally).map_err(|mut finding| {
        finding.detail = format!("{}: {}", finding.detail, verified.text.sequent);
        finding
    })?;
    let contents = read::contents(bytes).map_err(|why| Property::RoundTrip.broken(why))?;
    let &Contents { version, kind, ref records } = &contents;
    Property::RoundTrip
        .require(seal(version, kind, records) == bytes, "its records have other bytes too")?;
    for record in records.iter().filter(|record| !record.op.makes_term()) {
        tally.count("records in accepted proofs", record.op.name());
    }

    let extensions = verified.theorem.extensions();
    extensions
        .iter()
        .for_each(|&it| tally.count("extensions of accepted proofs", extension_name(it)));
    let is_reported = extensions.contains(&Extension::Equality) == contents.makes_an_identity();
    Property::Instances.require(is_reported, "its report is wrong about `equality`")?;
    let open_links = version >= Version::Two && extensions.contains(&Extension::OpenLink);

    match read::script(&contents).and_then(|it| Ok((check_instances(&it, open_links)?, it))) {
        Err(Stop::TooLarge) => tally.count("instances of accepted proofs", "too large"),
        Err(Stop::Wrong(why)) => {
            return Err(Property::Instances.broken(format_args!("it is accepted, but {why}")));
        }
        Ok((mut claims, script)) => {
            tally.count("instances of accepted proofs", "checked");
            let same = claims.pop().zip(statement).is_none_or(|(a, b)| same_multiset(&a, &b));
            Property::Instances.require(same, "the theorem is not what its proof ends in")?;
            claims.iter().try_for_each(|claim| require_true(&script.theory, claim, tally))?;
        }
    }
    #[cfg(feature = "toolkit")]
    crate::unroll::require_unrolls(bytes, tally)?;
    Ok(())
}

fn rejected(bytes: &[u8], failure: &Failure, tally: &mut Tally) -> Outcome {
    let Cause::Kernel(error, _) = failure.cause else {
        tally.count_variant("errors", &failure.cause);
        return Ok(());
    };
    match error {
        Error::Equation(_, fault) => tally.count_variant("errors in equations", fault),
        _ => tally.count_variant("errors", error),
    }
    let Ok(contents) = read::contents(bytes) else { return Ok(()) };
    let open_links = contents.version >= Version::Two;
    if read::script(&contents).and_then(|script| check_instances(&script, open_links)).is_err() {
        return Ok(());
    }
    tally.count_variant("errors though the instances check", error);
    let detail = format_args!("its small instances check, but it is rejected: {failure}");
    Property::Rejection.require(is_schematic(error, contents.version), detail)
}

/// Evaluates a theorem, and returns its statement unless it is too large for that.
pub(crate) fn require_true_theorem(
    theorem: &Theorem,
    tally: &mut Tally,
) -> Result<Option<Sequent>, crate::Finding> {
    let mut lifter = Lifter::new(theorem.store());
    let Some((theory, statement)) = lifter.theory().zip(lifter.sequent(theorem.statement())) else {
        tally.count("claims", "unknown in every model");
        return Ok(None);
    };
    require_true(&theory, &statement, tally).map(|()| Some(statement))
}

fn require_true(theory: &Theory, claim: &Sequent, tally: &mut Tally) -> Outcome {
    let mut is_known = false;
    for model in 0..MODELS {
        let answer = truth(theory, claim, model);
        let detail = format_args!("an accepted claim is false in model {model}");
        Property::Truth.require(answer != Some(false), detail)?;
        tally.count("evaluations", if answer.is_some() { "true" } else { "unknown" });
        is_known |= answer.is_some();
    }
    tally.count("claims", if is_known { "true in some model" } else { "unknown in every model" });
    Ok(())
}
