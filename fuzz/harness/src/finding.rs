//! What a run reports: a broken property, and counts of what it met.

use std::collections::BTreeMap;
use std::fmt::{self, Debug, Display};

/// What must hold of every input. `docs/fuzzing.md` says more of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Property {
    /// An undamaged proof is accepted.
    Valid,
    /// The verifier stops at the record at which the reference does, or neither stops.
    Verdict,
    /// What is said of an accepted proof is what the reference finds.
    Report,
    /// The small instances of what is accepted pass the harness's own check, and end as claimed.
    Instances,
    /// What is accepted unrolls to an LK proof of the instance of its statement.
    Unroll,
    /// An instance has a cut-free proof and a Herbrand sequent, unless they are over a limit.
    Analysis,
    /// What is accepted is true in small models.
    Truth,
    /// A proof whose small instances check is rejected only for a reason that no instance shows.
    Rejection,
    /// What is accepted is written back as it was read.
    RoundTrip,
    /// A call to the kernel keeps its promise.
    Api,
    /// Nothing panics.
    Panic,
}

/// A broken property.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// Which one.
    pub property: Property,
    /// What was seen.
    pub detail: String,
}

pub(crate) type Outcome = std::result::Result<(), Finding>;

/// Why one of the harness's own checks did not get to the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Wrong(&'static str),
    /// A number is too large for the kernel's words, so the kernel may not go on either.
    Overflow,
    /// The harness has no opinion.
    TooLarge,
}

pub(crate) type Result<T> = std::result::Result<T, Stop>;

pub(crate) fn require(condition: bool, otherwise: &'static str) -> Result<()> {
    if condition { Ok(()) } else { Err(Stop::Wrong(otherwise)) }
}

pub(crate) fn found<T>(value: Option<T>, otherwise: &'static str) -> Result<T> {
    value.ok_or(Stop::Wrong(otherwise))
}

impl Property {
    pub(crate) fn broken(self, detail: impl Display) -> Finding {
        Finding { property: self, detail: detail.to_string() }
    }

    pub(crate) fn require(self, holds: bool, otherwise: impl Display) -> Outcome {
        if holds { Ok(()) } else { Err(self.broken(otherwise)) }
    }
}

impl Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "finding [{:?}]: {}", self.property, self.detail)
    }
}

/// How often each thing occurred, by topic. The default one counts nothing, and costs nothing.
#[derive(Debug, Default)]
pub struct Tally(Option<BTreeMap<&'static str, BTreeMap<String, u64>>>);

impl Tally {
    /// One that counts.
    pub fn counting() -> Self {
        Tally(Some(BTreeMap::new()))
    }

    pub(crate) fn count(&mut self, topic: &'static str, thing: impl Display) {
        if let Some(topics) = &mut self.0 {
            *topics.entry(topic).or_default().entry(thing.to_string()).or_default() += 1;
        }
    }

    /// Counts the variant of an enum, without its fields.
    pub(crate) fn count_variant(&mut self, topic: &'static str, value: impl Debug) {
        if self.0.is_some() {
            self.count(topic, format!("{value:?}").split('(').next().unwrap_or_default());
        }
    }

    /// The counts of one topic.
    pub fn topic(&self, topic: &str) -> BTreeMap<String, u64> {
        self.0.as_ref().and_then(|topics| topics.get(topic)).cloned().unwrap_or_default()
    }
}

impl Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (topic, counts) in self.0.iter().flatten() {
            let total: u64 = counts.values().sum();
            writeln!(f, "{topic}")?;
            for (thing, &count) in counts {
                let share = 100.0 * count as f64 / total as f64;
                writeln!(f, "  {thing:<32}{count:>10}{share:>7.1}%")?;
            }
        }
        Ok(())
    }
}
