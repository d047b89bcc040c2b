#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| silk_fuzz::run(silk_fuzz::Target::KernelApi, input));
