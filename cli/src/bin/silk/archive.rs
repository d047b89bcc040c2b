//! `silk archive`.

use clap::Args;
use silk_toolkit::Options;

use crate::Outcome;
use crate::common::report::{Status, Trouble};

#[derive(Args)]
pub(crate) struct Arguments {}

pub(crate) fn run(_: &Arguments, _: &Options) -> Outcome {
    Err(Trouble::new(Status::Declined, "not supported yet"))
}
