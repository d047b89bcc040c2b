//! Proofs for other tools.

mod coq;
mod display;
mod html;
mod latex;
mod names;
mod output;
mod shape;
mod survey;

pub(crate) use {coq::to_coq, html::to_html, latex::to_latex};
