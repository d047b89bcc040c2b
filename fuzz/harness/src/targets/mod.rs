//! The fuzz targets. Each turns any bytes into a case, and checks its properties.

mod certificate;
#[cfg(feature = "toolkit")]
mod text;

use std::borrow::Cow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

use crate::dice::{Dice, lot, seeded_input};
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

/// Left to libFuzzer, the cases would drift towards those that take the most branches, which are the
/// large and valid ones. So for most inputs of `Differential`, only their hash counts.
fn is_steered(input: &[u8]) -> bool {
    lot(input).is_multiple_of(64)
}

impl Target {
    /// Checks one input. A panic in the code under test is a finding too.
    pub fn run(self, input: &[u8], tally: &mut Tally) -> Result<(), Finding> {
        catch_unwind(AssertUnwindSafe(|| self.check(input, Effort::FULL, tally))).unwrap_or_else(
            |payload| {
                let literal = payload.downcast_ref::<&str>().copied();
                let message = literal.or(payload.downcast_ref::<String>().map(String::as_str));
                Err(Property::Panic.broken(message.unwrap_or("it panicked")))
            },
        )
    }

    /// Checks one input for libFuzzer, which learns of a finding by a panic.
    pub fn fuzz(self, input: &[u8]) {
        self.fuzz_with(input, |_| {});
    }

    /// The same, with a function that leaves new hash tables so many bits of their hashes. Returns
    /// whether the input is one to learn from.
    pub fn fuzz_with(self, input: &[u8], keep_hash_bits: fn(u32)) -> bool {
        static WANTS_ALL: LazyLock<bool> = LazyLock::new(|| std::env::var_os(ONLY_TRUTH).is_none());
        let effort = Effort { is_sampled: self == Target::Differential, keep_hash_bits };
        if let Err(finding) = self.check(input, effort, &mut Tally::default()) {
            assert!(!*WANTS_ALL && finding.property != Property::Truth, "{finding}");
        }
        self != Target::Differential || is_steered(input)
    }

    /// The target that does the work for an input, and the input that it gets.
    pub(crate) fn delegate(self, input: &[u8]) -> (Target, Cow<'_, [u8]>) {
        if self != Target::Differential || is_steered(input) {
            return (self, input.into());
        }
        let target = match lot(input) >> 32 & 7 {
            0 => Target::Certificate,
            1 | 2 => Target::KernelApi,
            _ => self,
        };
        (target, seeded_input(lot(input)).to_vec().into())
    }

    /// The certificate or text that an input stands for. Calls to the kernel have none.
    pub fn file(self, input: &[u8]) -> Option<Vec<u8>> {
        let (target, ref input) = self.delegate(input);
        match target {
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
        let (target, ref input) = self.delegate(input);
        let dice = &mut Dice::new(input);
        match target {
            Target::Differential => {
                let case = generate::case(dice);
                match case.damage {
                    Some(damage) => tally.count_variant("damage", damage),
                    None => tally.count("damage", "none"),
                }
                judge(&case.script.certificate(), case.damage.is_none(), effort, tally)
            }
            Target::Certificate => judge(&certificate::file(input), false, effort, tally),
            Target::KernelApi => match dice.below(3) {
                0 => effort.colliding(dice.byte(), || calls::to_a_checker(dice, tally)),
                1 => small::walk(dice, tally),
                _ => effort.colliding(dice.byte(), || calls::to_a_store(dice, tally)),
            },
            #[cfg(feature = "toolkit")]
            Target::Text => text::check(&text::file(input), tally),
        }
    }
}
