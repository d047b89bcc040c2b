#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| silk_fuzz::Target::Certificate.fuzz(input));
