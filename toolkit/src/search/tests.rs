//! Searches for the statements of generated proofs. They are true, whatever search makes of them.

use silk_fuzz_harness::valid_certificate;
use silk_kernel::Limits;

use super::{SearchContext, prove};
use crate::proof::Proof;
use crate::{Options, Status};

/// The status of the search for each statement of a generated proof, with links to all the
/// statements or to none. With `is_damaged`, each loses a formula first.
fn statuses(seed: u64, with_links: bool, is_damaged: bool) -> Vec<Option<Status>> {
    let options = Options { search_budget: 20_000, ..Options::default() };
    let (mut proof, _) = Proof::load(&valid_certificate(seed), Limits::default()).unwrap();
    let all: Vec<u32> = (0..proof.groups.len() as u32).collect();
    let groups = if with_links { &all[..] } else { &[] };
    let context = SearchContext { lines: &[], groups, invariant: None, axioms: &[] };
    let status = |&group: &u32| {
        let mut goal = proof.groups[group as usize].statement.clone();
        if is_damaged && goal.right.pop().is_none() {
            goal.left.pop();
        }
        let failure = prove(&mut proof, &goal, &context, &options).err()?;
        assert!(failure.kernel_error().is_none(), "seed {seed}: {failure:?}");
        Some(failure.status())
    };
    all.iter().map(status).collect()
}

/// `SILK_SEARCH_SEEDS` asks for a longer run.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("SILK_SEARCH_SEEDS").map_or(20, |count| count.parse().unwrap())
}

#[test]
fn never_calls_a_true_statement_false() {
    for seed in seeds() {
        assert!(!statuses(seed, false, false).contains(&Some(Status::Rejected)), "seed {seed}");
    }
}

#[test]
fn proves_a_statement_from_a_link_to_it() {
    for seed in seeds() {
        assert!(statuses(seed, true, false).iter().all(Option::is_none), "seed {seed}");
    }
}

#[test]
fn a_weakened_statement_is_not_both_proved_and_refuted() {
    let mut refuted = 0;
    for seed in seeds() {
        let both = statuses(seed, true, true).into_iter().zip(statuses(seed, false, true));
        for pair in both {
            assert_ne!(pair, (None, Some(Status::Rejected)), "seed {seed}");
            refuted += usize::from(pair.1 == Some(Status::Rejected));
        }
    }
    assert!(refuted > 0);
}
