//! The fuzzers' properties, on fixed seeds.

use silk_fuzz_harness::{mixed_certificate, valid_certificate};

#[test]
fn valid_certificates_verify() {
    for seed in 0..500 {
        if let Err(failure) = silk_certs::verify(&valid_certificate(seed)[..], Default::default()) {
            panic!("seed {seed}: {failure}");
        }
        assert!(!mixed_certificate(seed).0.is_empty());
    }
}
