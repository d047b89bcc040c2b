//! The fuzz targets. Each turns any bytes into a case, and checks its properties.

mod certificate;
#[cfg(feature = "toolkit")]
mod text;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

use crate::dice::{Dice, lot};
use crate::finding::{Finding, Outcome, Property, Tally};
use crate::judge::{Effort, judge};
use crate::{calls, generate, small};

/// If this variable is set, a fuzzer stops only for a false theorem.
pub const ONLY_TRUTH: &str = "SILK_FUZZ_ONLY_TRUTH";

/// A fuzz target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "commands", derive(clap::ValueEnum), value(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Target {
    /// Generated proofs, valid or nearly so, and some inputs of the next two.
    Differential,
    /// Mutated certificates with a good hash.
    Certificate,
    /// Any calls to the kernel, in any order.
    KernelApi,
    /// Every parser.
    #[cfg(feature = "toolkit")]
    Text,
}

impl Target {
    /// Checks one input. A panic in the code under test is a finding too.
    pub fn run(self, input: &[u8], tally: &mut Tally) -> Result<(), Finding> {
        catch_unwind(AssertUnwindSafe(|| self.check(input, Effort::Full, tally))).unwrap_or_else(
            |payload| {
                let literal = payload.downcast_ref::<&str>().copied();
                let message = literal.or(payload.downcast_ref::<String>().map(String::as_str));
                Err(Property::Panic.broken(message.unwrap_or("it panicked")))
            },
        )
    }

    /// Checks one input for libFuzzer, which learns of a finding by a panic.
    pub fn fuzz(self, input: &[u8]) {
        self.fuzz_guided(input, || {});
    }

    /// The same, with a function that clears libFuzzer's counts of the code that has run.
    /// `Differential` uses it so that libFuzzer sees only the verifier.
    pub fn fuzz_guided(self, input: &[u8], forget_coverage: fn()) {
        static WANTS_ALL: LazyLock<bool> = LazyLock::new(|| std::env::var_os(ONLY_TRUTH).is_none());
        let effort = if self == Target::Differential {
            Effort::Sampled(forget_coverage)
        } else {
            Effort::Full
        };
        if let Err(finding) = self.check(input, effort, &mut Tally::default()) {
            assert!(!*WANTS_ALL && finding.property != Property::Truth, "{finding}");
        }
    }

    /// The target that does the work for an input. The shares go by lot, or they would drift.
    pub(crate) fn delegate(self, input: &[u8]) -> Target {
        match (self, lot(input) % 8) {
            (Target::Differential, 0) => Target::Certificate,
            (Target::Differential, 1 | 2) => Target::KernelApi,
            _ => self,
        }
    }

    /// The certificate or text that an input stands for. Calls to the kernel have none.
    pub fn file(self, input: &[u8]) -> Option<Vec<u8>> {
        match self.delegate(input) {
            Target::Differential => {
                Some(generate::case(&mut Dice::new(input)).script.certificate())
            }
            Target::Certificate => Some(certificate::file(input)),
            Target::KernelApi => None,
            #[cfg(feature = "toolkit")]
            Target::Text => Some(text::file(input)),
        }
    }

    fn check(self, input: &[u8], effort: Effort, tally: &mut Tally) -> Outcome {
        let dice = &mut Dice::new(input);
        match self.delegate(input) {
            Target::Differential => {
                let case = generate::case(dice);
                match case.damage {
                    Some(damage) => tally.count_variant("damage", damage),
                    None => tally.count("damage", "none"),
                }
                judge(&case.script.certificate(), case.damage.is_none(), effort, tally)
            }
            Target::Certificate => judge(&certificate::file(input), false, effort, tally),
            Target::KernelApi => {
                match dice.below(4) {
                    0 => calls::to_a_checker(dice, tally),
                    1 => small::walk(dice, tally),
                    _ => calls::to_a_store(dice, tally),
                }?;
                if let Effort::Sampled(forget_coverage) = effort {
                    forget_coverage();
                }
                Ok(())
            }
            #[cfg(feature = "toolkit")]
            Target::Text => text::check(&text::file(input), tally),
        }
    }
}
