//! What the targets share. Their properties are in `harness/`.

use mimalloc::MiMalloc;
pub use silk_fuzz_harness::Target;

/// Without a sanitizer, libFuzzer sees only memory that is touched. This makes a large allocation
/// a crash, touched or not.
#[global_allocator]
static ALLOCATOR: cap::Cap<MiMalloc> = cap::Cap::new(MiMalloc, 256 << 20);

/// Checks one input. For one in eight, the keys of every hash table collide: all, or in four classes.
pub fn run(target: Target, input: &[u8]) {
    let sum = input.iter().fold(0u8, |sum, &byte| sum.wrapping_add(byte));
    foldhash::keep_bits([0, 2].get(usize::from(sum % 16)).copied().unwrap_or(u64::BITS));
    target.fuzz_guided(input, forget_coverage);
}

/// cargo-fuzz makes every crate count the branches that it takes. Those of the harness are most of
/// them, would take libFuzzer longer to read than a case takes to check, and lead it astray.
fn forget_coverage() {
    #[cfg(target_os = "linux")]
    {
        unsafe extern "C" {
            static mut __start___sancov_cntrs: u8;
            static mut __stop___sancov_cntrs: u8;
        }
        let (start, stop) = (&raw mut __start___sancov_cntrs, &raw mut __stop___sancov_cntrs);
        // SAFETY: the linker puts these two around the counters, which are plain bytes that nothing
        // borrows. libFuzzer clears them in the same way before each input.
        unsafe { start.write_bytes(0, stop.addr() - start.addr()) }
    }
}
