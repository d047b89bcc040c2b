#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use silk_fuzz::{Target, run};

fuzz_target!(|input: &[u8]| -> Corpus { run(Target::Differential, input) });
