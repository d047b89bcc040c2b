//! Unrolling: the proof of one instance of a schema, in normal form. It is one LK proof, unless an
//! index is no numeral. Such a link is kept, with the groups that it needs.
//!
//! Each case is compiled once to a [`template`]. The [`plan`] finds every instance of a group
//! that the proof needs, and how often, before a byte is written. Then [`emit`] streams them.

mod calls;
mod emit;
mod inputs;
mod instances;
mod plan;
mod recipe;
mod separate;
mod template;

use std::io::Write;

use silk_certs::{Hash, Kind, Label, Version};
use silk_kernel::{Error, Substitution};

use self::emit::Emission;
pub(super) use self::inputs::{TemplateInput, explicit, inputs_of};
use self::plan::UnrollPlan;
use crate::Options;
use crate::error::{Failure, Result};
use crate::proof::{Proof, fitted_name};

/// The certificate that was written for an instance.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Unrolled {
    /// The hash of its bytes.
    pub address: Hash,
    /// Its calculus, which is LK unless it keeps open links.
    pub kind: Kind,
    /// Its format version.
    pub version: Version,
    /// How many different links of the instance stay, as an index of theirs is no numeral.
    pub open_links: u64,
}

/// Writes the certificate of the instance with these values for the parameters.
pub(crate) fn write(
    proof: &mut Proof,
    at: &[u64],
    output: impl Write,
    options: &Options,
) -> Result<Unrolled> {
    let values = parameter_values(proof, at)?;
    write_instance(proof, &values, output, options).map_err(|failure| {
        match failure.kernel_error() {
            Some(limit @ Error::Limit(_)) => Failure::declined(format!(
                "the instance is too large: {}",
                proof.terms.explain(limit)
            )),
            _ => failure,
        }
    })
}

fn write_instance(
    proof: &mut Proof,
    values: &[u64],
    output: impl Write,
    options: &Options,
) -> Result<Unrolled> {
    let numerals = values.iter().map(|&value| proof.terms.numeral(value));
    let by = Substitution { indices: numerals.collect::<Result<_>>()?, ..Substitution::default() };
    let plan = UnrollPlan::new(proof, &by, options)?;

    let label = instance_label(proof, values);
    let emission = Emission { plan: &plan, parameters: &by.indices, label };
    let version = emission.version(proof, options)?;
    let address = emission.write(proof, version, output, options)?;
    Ok(Unrolled { address, kind: emission.kind(), version, open_links: plan.open_links })
}

/// The theorem's name, if it has one, with the values after it.
pub(super) fn instance_label(proof: &Proof, values: &[u64]) -> Option<Label> {
    let stem = &proof.theorem().label.name;
    let name = values.iter().fold(stem.clone(), |name, value| format!("{name}_{value}"));
    (!stem.is_empty()).then(|| Label { name: fitted_name(&name), parameters: Vec::new() })
}

/// A value for each parameter by its number. The user gives one for each that the theorem
/// declares, or one for each that it uses.
pub(super) fn parameter_values(proof: &Proof, at: &[u64]) -> Result<Vec<u64>> {
    const MOST_PARAMETERS: usize = 1 << 20;
    let theorem = proof.theorem();
    let numbers = inputs_of(&proof.terms, theorem).into_iter().filter_map(|input| match input {
        TemplateInput::Parameter(number) => Some(number as usize),
        TemplateInput::Variable(_) => None,
    });
    let used: Vec<usize> = numbers.collect();
    let names = &theorem.label.parameters;
    let count = names.len().max(used.last().map_or(0, |last| last + 1));
    if count > MOST_PARAMETERS {
        return Err(Failure::declined("the theorem's parameters are numbered too high to unroll"));
    } else if at.len() == count || (names.is_empty() && at.len() > count) {
        return Ok(at[..count].to_vec());
    } else if at.len() == used.len() {
        let mut values = vec![0; count];
        used.iter().zip(at).for_each(|(&number, &value)| values[number] = value);
        return Ok(values);
    }
    let (wanted, plural) = if count == 1 {
        ("one parameter".to_owned(), "")
    } else {
        (format!("{count} parameters"), "s")
    };
    let listed =
        if names.len() == count { format!(" ({})", names.join(", ")) } else { String::new() };
    Err(Failure::usage(format!(
        "the theorem has {wanted}{listed}, so --at needs {count} value{plural}, and it has {}",
        at.len()
    )))
}
