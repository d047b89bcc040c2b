//! The proof generator, the model evaluator and the properties that silk's fuzzers check.
//! `docs/fuzzing.md` tells how to use them.
//!
//! ```
//! let certificate = silk_fuzz_harness::valid_certificate(7);
//! assert!(silk_certs::verify(&certificate[..], Default::default()).is_ok());
//! ```

#[cfg(feature = "toolkit")]
mod analysis;
mod calls;
mod dice;
mod expr;
mod finding;
mod generate;
mod judge;
mod lift;
mod model;
pub mod planted;
mod reference;
mod script;
#[cfg(feature = "toolkit")]
mod settings;
mod shrink;
mod small;
mod targets;
mod theory;
#[cfg(feature = "toolkit")]
mod unroll;
mod write;

pub use dice::seeded_input;
pub use finding::{Finding, Property, Tally};
pub use shrink::shrink;
pub use small::{Census, enumerate};
pub use targets::{ONLY_TRUTH, Target};

use dice::{Dice, mix};
use finding::Stop;
use reference::{INSTANCES, check_instances};

/// A valid certificate whose definitions are cheap to compute at small indices. It has up to four
/// groups, and may use every rule and extension.
pub fn valid_certificate(seed: u64) -> Vec<u8> {
    let mut scripts =
        (0..).map(|attempt| generate::valid(&mut Dice::new(&seeded_input(mix(seed, attempt)))));
    let script =
        scripts.find(|script| check_instances(script, &INSTANCES, true) != Err(Stop::TooLarge));
    script.expect("the attempts never end").certificate()
}

/// A whole certificate with a good hash, which is more often damaged in one place than not, and
/// whether it is. Damage may do no harm, and a few cases compute until they reach a limit.
pub fn mixed_certificate(seed: u64) -> (Vec<u8>, bool) {
    let case = generate::any(&mut Dice::new(&seeded_input(seed)));
    (case.script.certificate(), case.damage.is_some())
}
