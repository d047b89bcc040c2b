//! What the analysis of a proof has found, as text and as JSON.

mod names;
mod outline;

use serde_json::{Value, json};
use silk_certs::{Claim, spell_name};
use silk_kernel::{Head, Side, Statement, Term};

use self::names::ShortTerms;
pub(super) use self::outline::{OutlineRow, outline};
use super::output::Output;
use crate::Options;
use crate::error::{OutputKind, Result};
use crate::proof::side_name;
use crate::terms::Terms;
use crate::transform::ceres::CharacteristicSet;
use crate::transform::herbrand::{ExpansionKind, ExpansionTrees, HerbrandSystem};

/// The variables of the quantifiers that a printed formula starts with.
fn leading_variables(formula: &str) -> impl Iterator<Item = &str> {
    formula.split(". ").map_while(|piece| {
        let binder = piece.strip_prefix("forall ").or(piece.strip_prefix("exists "))?;
        binder.split(' ').next()
    })
}

/// Each quantified formula, with a line for each of its instances.
pub(crate) fn instances_text(
    terms: &mut Terms,
    expansion: &ExpansionTrees,
    options: &Options,
) -> Result<String> {
    let (rows, mut output) = (outline(terms, expansion), Output::new(options, OutputKind::Text));
    let short = ShortTerms::new(terms, rows.iter().flat_map(OutlineRow::terms))?;
    // At each depth, the variables of the last formula.
    let mut variables: Vec<Vec<String>> = Vec::new();
    short.print(terms, options, |printer| {
        for row in &rows {
            (0..row.depth()).try_for_each(|_| output.push("  "))?;
            match row {
                &OutlineRow::Formula { depth, side, formula, is_unused } => {
                    let text = printer.term(formula);
                    variables.resize(depth, Vec::new());
                    variables.push(leading_variables(&text).map(str::to_owned).collect());
                    output.line(&match (depth, side) {
                        (0, Side::Left) => format!("{text} |-"),
                        (0, Side::Right) => format!("|- {text}"),
                        _ => text,
                    })?;
                    output.push(if is_unused { "  no instances\n" } else { "" })?;
                }
                OutlineRow::Instance { depth, values, is_strong, .. } => {
                    for (number, (name, &value)) in
                        variables[depth - 1].iter().zip(values).enumerate()
                    {
                        let separator = if number == 0 { "" } else { ", " };
                        [separator, name, " := ", &printer.term(value)]
                            .iter()
                            .try_for_each(|piece| output.push(piece))?;
                    }
                    output.line(if *is_strong { "  (eigenvariable)" } else { "" })?;
                }
            }
        }
        printer.write_abbreviations(&mut output)
    })?;
    Ok(output.finish())
}

/// The expansion trees. They may be too deep for a `Value`.
pub(crate) fn expansion_json(
    terms: &mut Terms,
    expansion: &ExpansionTrees,
    options: &Options,
) -> Result<String> {
    let all = expansion.nodes.iter().flat_map(|node| [Some(node.formula), node.term]).flatten();
    let (short, mut output) =
        (ShortTerms::new(terms, all)?, Output::new(options, OutputKind::Text));
    short.print(terms, options, |printer| {
        let abbreviations: Vec<String> = printer.abbreviations().collect();
        output.push(&format!("{{\"abbreviations\":{},\"trees\":[", json!(abbreviations)))?;
        let mut open: Vec<u32> = Vec::new();
        for (number, node) in (0..).zip(&expansion.nodes) {
            let is_first = open.last().copied() == node.parent;
            while open.last().copied() != node.parent {
                open.pop();
                output.push("]}")?;
            }
            let formula = printer.term(node.formula);
            let kind = match (node.kind, terms.head(node.formula)) {
                (ExpansionKind::Plain, _) => "plain",
                (ExpansionKind::Weak, _) => "weak",
                (ExpansionKind::Strong, _) => "strong",
                (_, Head::Not) => "not",
                (_, Head::And) => "and",
                (_, Head::Or) => "or",
                _ => "implies",
            };
            output.push(&format!(
                "{}{{\"formula\":{},\"kind\":\"{kind}\",\"side\":\"{}\",\"term\":{},\"variable\":{},\"children\":[",
                if is_first { "" } else { "," },
                json!(formula),
                side_name(node.side),
                json!(node.term.map(|term| printer.term(term))),
                json!(leading_variables(&formula).next()),
            ))?;
            open.push(number);
        }
        output.push(&"]}".repeat(open.len() + 1))
    })?;
    Ok(output.finish())
}

/// The definitions of a Herbrand system, what long terms in them are called, and its schemata.
fn system_parts(terms: &Terms, system: &HerbrandSystem) -> Result<[Vec<String>; 3]> {
    let [mut definitions, mut abbreviations, mut schemata] = <[Vec<String>; 3]>::default();
    for (label, statement) in &system.schemata {
        let text = Claim::new(&terms.store, terms.names(), statement)?
            .with_operators(terms.uses_identity)
            .text(&label.parameters);
        let (name, parameters) = (spell_name(&label.name), text.parameters.join(", "));
        schemata.push(format!("{name}({parameters}) : {}", text.sequent));
        (definitions, abbreviations) = (text.declarations, text.abbreviations);
    }
    let starts =
        system.predicates.iter().map(|&symbol| format!("def {}", spell_name(terms.name(symbol))));
    let starts: hashbrown::HashSet<String> = starts.collect();
    definitions.retain(|text| {
        text.split(['(', ':']).next().is_some_and(|start| starts.contains(start.trim_end()))
    });
    Ok([definitions, abbreviations, schemata])
}

pub(crate) fn system_text(
    terms: &Terms,
    system: &HerbrandSystem,
    options: &Options,
) -> Result<String> {
    let mut output = Output::new(options, OutputKind::Text);
    system_parts(terms, system)?.iter().flatten().try_for_each(|item| output.line(item))?;
    Ok(output.finish())
}

pub(crate) fn system_json(
    terms: &Terms,
    system: &HerbrandSystem,
    options: &Options,
) -> Result<String> {
    let [definitions, abbreviations, schemata] = system_parts(terms, system)?;
    let value =
        json!({ "abbreviations": abbreviations, "definitions": definitions, "schemata": schemata });
    limited(&value, options)
}

fn limited(value: &Value, options: &Options) -> Result<String> {
    let mut output = Output::new(options, OutputKind::Text);
    output.push(&value.to_string()).map(|()| output.finish())
}

/// A clause on each line.
pub(crate) fn clauses_text(
    terms: &mut Terms,
    set: &CharacteristicSet,
    options: &Options,
) -> Result<String> {
    let atoms = set.clauses.iter().flat_map(Statement::formulas).map(|(_, atom)| atom);
    let (short, mut output) =
        (ShortTerms::new(terms, atoms)?, Output::new(options, OutputKind::Text));
    short.print(terms, options, |printer| {
        for clause in &set.clauses {
            let mut side = |atoms: &[Term]| {
                Vec::from_iter(atoms.iter().map(|&atom| printer.term(atom))).join(", ")
            };
            output.line(format!("{} |- {}", side(&clause.left), side(&clause.right)).trim())?;
        }
        printer.write_abbreviations(&mut output)
    })?;
    Ok(output.finish())
}
