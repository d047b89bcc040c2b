//! Proofs for other tools.

mod coq;
mod derivation;
mod display;
pub(crate) mod formula;
mod html;
mod latex;
mod names;
mod output;
mod shape;
pub(crate) mod silk;
mod survey;
pub(crate) mod tptp;

pub(crate) use {coq::to_coq, html::to_html, latex::to_latex};
