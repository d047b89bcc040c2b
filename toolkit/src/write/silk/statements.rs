//! Lemmas and schemata as `.silk` text.

use std::collections::BTreeMap;

use silk_kernel::{Head, Term};

use super::printer::{SilkPrinter, bracketed, compose, group_names};
use crate::Options;
use crate::error::Result;
use crate::terms::Terms;
use crate::transform::lines::blocks::{Block, has_open_link};
use crate::transform::lines::build::{LineReason, SetLine};
use crate::write::rule_names::RuleNames;

/// The reasons of a case stand in one column, after the lines that are at most this wide.
const WIDEST_ALIGNED: usize = 76;

struct StatementWriter<'a> {
    blocks: &'a [Block],
    names: Vec<String>,
    parameters: BTreeMap<u32, Term>,
    zero: Term,
}

pub(super) fn write(terms: &mut Terms, blocks: &[Block], options: &Options) -> Result<String> {
    let mut parameters = BTreeMap::new();
    for &number in blocks.iter().flat_map(|block| &block.parameters) {
        parameters.insert(number, terms.make(Head::Parameter(number), &[])?);
    }
    let names = group_names(blocks.iter().map(|block| &block.label.name[..]));
    let writer = StatementWriter { blocks, names, parameters, zero: terms.numeral(0)? };
    let indices = writer.parameters.values().copied().chain([writer.zero]);
    let written = blocks.iter().flat_map(Block::terms).chain(indices);
    let has_open_links = has_open_link(terms, blocks);
    compose(terms, written, blocks.len(), options, |page| {
        page.write_uses(has_open_links)?;
        page.write_declarations()?;
        page.write_lets()?;
        (0..blocks.len()).try_for_each(|at| writer.block(page, at))
    })
}

impl StatementWriter<'_> {
    fn block(&self, page: &mut SilkPrinter, at: usize) -> Result<()> {
        let block = &self.blocks[at];
        page.name_parameters(&block.label.parameters);
        let parameters = block.parameters.iter().map(|p| page.term(self.parameters[p]).to_string());
        let parameters = bracketed(parameters);
        let (keyword, openings): (_, &[&str]) = match block.is_schema() {
            true => ("schema", &["\nbase {\n", "step {\n"]),
            false => ("lemma", &[" {\n"]),
        };
        let statement = page.sequent(&block.statement)?;
        page.output.paragraph()?;
        page.output.push(&format!("{keyword} {}{parameters} : {statement}", self.names[at]))?;
        for (opening, lines) in openings.iter().zip(&block.cases) {
            page.output.push(opening)?;
            self.case(page, at, lines)?;
            page.output.push("}\n")?;
        }
        Ok(())
    }

    fn case(&self, page: &mut SilkPrinter, own: usize, lines: &[SetLine]) -> Result<()> {
        let (mut rows, mut labels, mut bytes) = (Vec::new(), Vec::new(), 0);
        for (line, is_merged) in lines.iter().zip(merged_rewrites(lines)) {
            if let (true, Some(premise)) = (is_merged, line.reason.premises().next()) {
                labels.push(labels[premise]);
                continue;
            }
            labels.push(rows.len() + 1);
            let claim = format!("  {}: {}", rows.len() + 1, page.sequent(&line.formulas)?);
            let premises = bracketed(line.reason.premises().map(|at| labels[at].to_string()));
            let reason = self.reason(page, own, &line.reason)? + &premises;
            bytes += claim.len() + reason.len();
            page.output.require_room(bytes)?;
            rows.push((claim, reason));
        }
        let widths = rows.iter().map(|(claim, _)| claim.chars().count());
        let width = widths.filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0);
        rows.iter()
            .try_for_each(|(claim, why)| page.output.push(&format!("{claim:width$}  by {why}\n")))
    }

    fn reason(&self, page: &mut SilkPrinter, own: usize, reason: &LineReason) -> Result<String> {
        Ok(match reason {
            LineReason::Axiom => "ax".to_owned(),
            LineReason::Reflexivity => "refl".to_owned(),
            LineReason::Rule(rule, ..) => {
                RuleNames::of(*rule).silk.expect("a structural rule has no line").to_owned()
            }
            LineReason::Rewrites(..) => "rewrite".to_owned(),
            LineReason::Induction { .. } => "induction".to_owned(),
            LineReason::Link { target, indices } => {
                self.link(page, own, *target, |number| indices.get(&number).copied())?
            }
            LineReason::SelfLink(by) => {
                self.link(page, own, own, |number| by.indices.get(number as usize).copied())?
            }
        })
    }

    fn link(
        &self,
        page: &mut SilkPrinter,
        own: usize,
        target: usize,
        given: impl Fn(u32) -> Option<Term>,
    ) -> Result<String> {
        // A parameter that stays, and yet is none of ours, is not in the target's statement.
        let is_ours = |number| self.blocks[own].parameters.contains(number);
        let unchanged = |number| if is_ours(number) { self.parameters[number] } else { self.zero };
        let numbers = self.blocks[target].parameters.iter();
        let indices = page.list(numbers.map(|p| given(*p).unwrap_or_else(|| unchanged(p))))?;
        let indices = bracketed(Some(indices).filter(|list| !list.is_empty()));
        Ok(format!("link {}{indices}", self.names[target]))
    }
}

/// For each line, whether it is a rewrite that only another rewrite uses, and so is part of that.
fn merged_rewrites(lines: &[SetLine]) -> Vec<bool> {
    let is_rewrite = |line: &SetLine| matches!(line.reason, LineReason::Rewrites(..));
    let mut is_merged: Vec<bool> = lines.iter().map(is_rewrite).collect();
    let others = lines.iter().filter(|line| !is_rewrite(line));
    for kept in others.flat_map(|line| line.reason.premises()).chain([lines.len() - 1]) {
        is_merged[kept] = false;
    }
    is_merged
}
