//! What the targets share. Their properties are in `harness/`.

use libfuzzer_sys::Corpus;
use mimalloc::MiMalloc;
pub use silk_fuzz_harness::Target;

/// Without a sanitizer, libFuzzer sees only memory that is touched. This makes a large allocation
/// a crash, touched or not.
#[global_allocator]
static ALLOCATOR: cap::Cap<MiMalloc> = cap::Cap::new(MiMalloc, 256 << 20);

/// Checks one input, and tells libFuzzer whether to look at the branches that it took.
pub fn run(target: Target, input: &[u8]) -> Corpus {
    if target.fuzz_with(input, foldhash::keep_bits) { Corpus::Keep } else { Corpus::Reject }
}
