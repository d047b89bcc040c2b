//! The fuzz targets. Each turns any bytes into a case, and checks its properties.

mod certificate;
mod kernel_api;
#[cfg(feature = "toolkit")]
mod text;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

use crate::dice::Dice;
use crate::finding::{Finding, Outcome, Property, Tally};
use crate::generate;
use crate::judge::judge;

/// If this variable is set, a fuzzer stops only for a false theorem.
pub const ONLY_TRUTH: &str = "SILK_FUZZ_ONLY_TRUTH";

/// A fuzz target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "commands", derive(clap::ValueEnum), value(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Target {
    /// Generated proofs, valid or nearly so.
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
        catch_unwind(AssertUnwindSafe(|| self.check(input, tally))).unwrap_or_else(|payload| {
            let literal = payload.downcast_ref::<&str>().copied();
            let message = literal.or(payload.downcast_ref::<String>().map(String::as_str));
            Err(Property::Panic.broken(message.unwrap_or("it panicked")))
        })
    }

    /// Checks one input for libFuzzer, which learns of a finding by a panic.
    pub fn fuzz(self, input: &[u8]) {
        static WANTS_ALL: LazyLock<bool> = LazyLock::new(|| std::env::var_os(ONLY_TRUTH).is_none());
        if let Err(finding) = self.check(input, &mut Tally::default()) {
            assert!(!*WANTS_ALL && finding.property != Property::Truth, "{finding}");
        }
    }

    /// The certificate or text that an input stands for. Calls to the kernel have none.
    pub fn file(self, input: &[u8]) -> Option<Vec<u8>> {
        match self {
            Target::Differential => Some(generate::any(&mut Dice::new(input)).script.certificate()),
            Target::Certificate => Some(certificate::file(input)),
            Target::KernelApi => None,
            #[cfg(feature = "toolkit")]
            Target::Text => Some(text::file(input)),
        }
    }

    fn check(self, input: &[u8], tally: &mut Tally) -> Outcome {
        match self {
            Target::Differential => {
                let case = generate::any(&mut Dice::new(input));
                match case.damage {
                    Some(damage) => tally.count_variant("damage", damage),
                    None => tally.count("damage", "none"),
                }
                judge(&case.script.certificate(), case.damage.is_none(), tally)
            }
            Target::Certificate => judge(&certificate::file(input), false, tally),
            Target::KernelApi => kernel_api::check(&mut Dice::new(input), tally),
            #[cfg(feature = "toolkit")]
            Target::Text => text::check(&text::file(input), tally),
        }
    }
}
