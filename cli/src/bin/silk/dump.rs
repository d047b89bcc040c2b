//! `silk dump` and `silk assemble`.

use clap::Args;
use silk_toolkit::Options;

use crate::Outcome;
use crate::common::report::{Status, Trouble};

#[derive(Args)]
pub(crate) struct Dump {}

#[derive(Args)]
pub(crate) struct Assemble {}

pub(crate) fn dump(_: &Dump, _: &Options) -> Outcome {
    Err(Trouble::new(Status::Declined, "not supported yet"))
}

pub(crate) fn assemble(_: &Assemble, _: &Options) -> Outcome {
    Err(Trouble::new(Status::Declined, "not supported yet"))
}
