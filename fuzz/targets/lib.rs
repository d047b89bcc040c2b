//! What the targets share. Their properties are in `harness/`.

use std::alloc::System;

pub use silk_fuzz_harness::Target;

/// Without a sanitizer, libFuzzer sees only memory that is touched. This makes a large allocation
/// a crash, touched or not.
#[global_allocator]
static ALLOCATOR: cap::Cap<System> = cap::Cap::new(System, 256 << 20);
