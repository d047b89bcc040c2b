//! The benchmarks. Each prints a Markdown table; `docs/performance.md` explains them.

mod analysis;
mod arithmetic;
mod editor;
mod exponential;
mod extreme_certificates;
mod extreme_texts;
mod induction;
mod limits;
mod metamath;
mod peers;
mod rig;
mod scaling;
mod tstp;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, ValueEnum};

/// Measure silk
#[derive(Parser)]
struct Arguments {
    /// The benchmarks to run [default: all]
    sections: Vec<Section>,
    /// How many samples to take of each command
    #[arg(long, default_value_t = 7, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Take silk and silk-verify from this folder, and don't build them
    #[arg(long)]
    binaries: Option<PathBuf>,
    /// GAPT's schema-adder.lks, which is not ours to ship
    #[arg(long)]
    adder: Option<PathBuf>,
    /// A folder of TPTP problems for `tstp` [default: those of the tests]
    #[arg(long)]
    problems: Option<PathBuf>,
    /// Write the plot of `exponential` to this SVG file
    #[arg(long)]
    plot: Option<PathBuf>,
    /// A folder of TIP's problems
    #[arg(long)]
    tip: Option<PathBuf>,
    /// The time that a prover gets for one of those
    #[arg(long, default_value_t = 10)]
    seconds: u32,
}

#[derive(Clone, Copy, ValueEnum)]
enum Section {
    /// Against metamath-rs and metamath, and against an empty process
    Peers,
    /// Time and memory at ten times the size
    Scaling,
    /// Checking `exponential` directly, and by unrolling it
    Exponential,
    /// How soon the language server answers an edit
    Editor,
    /// Herbrand sequents of a long chain, and Orevkov's sequence with and without cuts
    Analysis,
    /// Certifying the proofs of E, against finding them
    Tstp,
    /// What `use arithmetic` costs
    Arithmetic,
    /// `silk prove` and cvc5 on TIP's problems
    Induction,
    /// Extreme inputs under a memory cap; fails if one gets no verdict
    Limits,
}

fn main() -> Result<()> {
    let Arguments { sections, runs, binaries, adder, problems, plot, tip, seconds } =
        Arguments::parse();
    let rig = rig::Rig::new(binaries, runs.into())?;
    for section in if sections.is_empty() { Section::value_variants() } else { &sections } {
        match section {
            Section::Peers => peers::run(&rig),
            Section::Scaling => scaling::run(&rig, adder.as_deref()),
            Section::Exponential => exponential::run(&rig, plot.as_deref()),
            Section::Editor => editor::run(&rig),
            Section::Analysis => analysis::run(&rig),
            Section::Tstp => tstp::run(&rig, problems.as_deref()),
            Section::Arithmetic => arithmetic::run(&rig),
            Section::Induction => induction::run(&rig, tip.as_deref(), seconds),
            Section::Limits => limits::run(&rig),
        }?;
        println!();
    }
    Ok(())
}
