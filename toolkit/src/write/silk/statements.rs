//! Lemmas and schemata as `.silk` text.

use std::collections::BTreeMap;

use silk_kernel::{Head, Term};

use super::printer::{SilkPrinter, bracketed, compose, group_names};
use crate::Options;
use crate::error::Result;
use crate::terms::{Terms, is_inner_lemma};
use crate::transform::lines::blocks::{Block, has_open_link};
use crate::transform::lines::build::{LineReason, SetLine};
use crate::write::rule_names::RuleNames;

/// The reasons of a case stand in one column, after the lines that are at most this wide.
const WIDEST_ALIGNED: usize = 74;

/// A line of a case: its label and sequent, and what comes after `by`.
pub(crate) struct LineRow {
    pub(super) claim: String,
    pub(crate) reason: String,
}

pub(super) struct StatementWriter<'a> {
    blocks: &'a [Block],
    names: Vec<String>,
    parameters: BTreeMap<u32, Term>,
    zero: Term,
}

pub(super) fn write(
    terms: &mut Terms,
    blocks: &[Block],
    is_library: &[bool],
    options: &Options,
) -> Result<String> {
    let names = group_names(blocks.iter().map(|block| &block.label.name[..]));
    let is_given = |at: usize| {
        let name = &blocks[at].label.name;
        is_library.get(at) == Some(&true) && names[at] == *name && !is_inner_lemma(name)
    };
    let given = Vec::from_iter((0..blocks.len()).filter(|&at| is_given(at)));
    let provided = terms.reached_symbols(given.iter().flat_map(|&at| blocks[at].stated_terms()));
    let own = blocks_beside(blocks, &given);
    let writer = StatementWriter::new(terms, blocks, names)?;
    let written = own.iter().flat_map(|&at| blocks[at].terms()).chain(writer.indices());
    let has_open_links = has_open_link(terms, blocks);
    compose(terms, written, own.len(), options, |page| {
        match given.is_empty() {
            true => page.write_uses(has_open_links)?,
            false => page.write_use_of_library(&provided)?,
        }
        page.write_declarations_of(|symbol| !provided.contains(&symbol))?;
        if !given.is_empty() && own.len() > 1 {
            writer.outline(page, &own)?;
        }
        page.write_lets()?;
        own.iter().try_for_each(|&at| writer.block(page, at))
    })
}

/// The blocks that are not given, and that don't only serve those which are.
fn blocks_beside(blocks: &[Block], given: &[usize]) -> Vec<usize> {
    // Nothing, for a block that no other links to.
    let (mut is_needed, mut own) = (vec![None; blocks.len()], Vec::new());
    for (at, block) in blocks.iter().enumerate().rev() {
        let is_own = is_needed[at] != Some(false) && given.binary_search(&at).is_err();
        own.extend(is_own.then_some(at));
        for line in block.cases.iter().flatten() {
            if let LineReason::Link { target, .. } = line.reason {
                *is_needed[target].get_or_insert(false) |= is_own;
            }
        }
    }
    own.reverse();
    own
}

pub(crate) fn aligned_rows(rows: &[LineRow]) -> impl Iterator<Item = String> {
    let widths = rows.iter().map(|row| row.claim.chars().count());
    let width = widths.filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0);
    rows.iter().map(move |LineRow { claim, reason }| format!("{claim:width$}  by {reason}"))
}

impl<'a> StatementWriter<'a> {
    pub(super) fn new(terms: &mut Terms, blocks: &'a [Block], names: Vec<String>) -> Result<Self> {
        let mut parameters = BTreeMap::new();
        for &number in blocks.iter().flat_map(|block| &block.parameters) {
            parameters.insert(number, terms.make(Head::Parameter(number), &[])?);
        }
        Ok(StatementWriter { blocks, names, parameters, zero: terms.numeral(0)? })
    }

    /// The terms that it may print beyond those of the blocks.
    pub(super) fn indices(&self) -> impl Iterator<Item = Term> {
        self.parameters.values().copied().chain([self.zero])
    }

    /// The name, the parameters and the statement.
    fn heading(&self, page: &mut SilkPrinter, at: usize) -> Result<String> {
        let block = &self.blocks[at];
        page.name_parameters(&block.label.parameters);
        let parameters = block.parameters.iter().map(|p| page.term(self.parameters[p]).to_string());
        let parameters = bracketed(parameters);
        Ok(format!("{}{parameters} : {}", self.names[at], page.sequent(&block.statement)?))
    }

    /// Calculations make a text long, so a comment says first what is proved in it.
    fn outline(&self, page: &mut SilkPrinter, own: &[usize]) -> Result<()> {
        page.output.push("# Proved below, in this order:\n")?;
        for &at in own {
            let heading = self.heading(page, at)?;
            page.output.push(&format!("#   {heading}\n"))?;
        }
        page.output.paragraph()
    }

    pub(super) fn block(&self, page: &mut SilkPrinter, at: usize) -> Result<()> {
        let (block, heading) = (&self.blocks[at], self.heading(page, at)?);
        let (keyword, openings): (_, &[&str]) = match block.is_schema() {
            true => ("schema", &["\nbase {\n", "step {\n"]),
            false => ("lemma", &[" {\n"]),
        };
        page.output.paragraph()?;
        page.output.push(&format!("{keyword} {heading}"))?;
        for (opening, lines) in openings.iter().zip(&block.cases) {
            page.output.push(opening)?;
            let rows = self.rows(page, at, lines, &|number| (number + 1).to_string(), &|_| None)?;
            aligned_rows(&rows).try_for_each(|row| page.output.push(&format!("  {row}\n")))?;
            page.output.push("}\n")?;
        }
        Ok(())
    }

    /// `label` has the label of the i-th row, and `given` that of a line which needs no row.
    pub(super) fn rows(
        &self,
        page: &mut SilkPrinter,
        own: usize,
        lines: &[SetLine],
        label: &dyn Fn(usize) -> String,
        given: &dyn Fn(&LineReason) -> Option<String>,
    ) -> Result<Vec<LineRow>> {
        let (mut rows, mut labels, mut bytes) = (Vec::new(), Vec::<String>::new(), 0);
        for (line, is_merged) in lines.iter().zip(merged_rewrites(lines)) {
            let merged = line.reason.premises().next().filter(|_| is_merged);
            if let Some(known) = merged.map(|at| labels[at].clone()).or_else(|| given(&line.reason))
            {
                labels.push(known);
                continue;
            }
            labels.push(label(rows.len()));
            let claim = format!("{}: {}", label(rows.len()), page.sequent(&line.formulas)?);
            let premises = bracketed(line.reason.premises().map(|at| labels[at].clone()));
            let reason = self.reason(page, own, &line.reason)? + &premises;
            bytes += claim.len() + reason.len();
            page.output.require_room(bytes)?;
            rows.push(LineRow { claim, reason });
        }
        Ok(rows)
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
