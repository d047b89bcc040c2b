//! A Coq file whose proofs follow the certificate, inference by inference.
//!
//! | File | Job |
//! |---|---|
//! | `identifiers`, `text` | Names and terms in Coq's syntax |
//! | `define` | Symbols: section variables, `Fixpoint`s and hypotheses |
//! | `convert` | Proofs that two terms are equal, where Coq can't be left to compute it |
//! | `evaluate` | Long computations on numerals, for Coq's virtual machine |
//! | `pieces`, `derive` | A case as a proof term, cut into lemmas |

mod convert;
mod define;
mod derive;
mod evaluate;
mod identifiers;
mod pieces;
mod text;

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};
use silk_certs::Verified;
use silk_kernel::{Role, Side, Symbol, Term};

use self::convert::Conversions;
use self::evaluate::Evaluations;
use self::identifiers::Identifiers;
use super::names::{ParameterNames, group_names};
use super::output::Output;
use super::shape::{Atom, FreeNames, Shapes};
use super::survey::Survey;
use crate::Options;
use crate::error::{OutputKind, Result};
use crate::proof::Proof;

/// What every file starts with, and what identity, explicit rewriting and large numerals need.
const PRELUDE: [&str; 4] = [
    include_str!("rules.v"),
    include_str!("identity.v"),
    include_str!("equations.v"),
    include_str!("numerals.v"),
];

/// Inside a proof, a term with more characters becomes a `Definition`.
const WIDEST_TERM: u64 = 60;

struct CoqWriter<'a> {
    proof: &'a mut Proof,
    /// Whole sentences. One that is being built may add those that it needs ahead of itself.
    output: Output,
    shapes: Shapes,
    identifiers: Identifiers,
    symbol_names: HashMap<Symbol, String>,
    /// The signs of the operators that are declared so far.
    infixes: HashMap<Symbol, &'static str>,
    abbreviations: HashMap<Term, usize>,
    /// The defined symbols that Coq computes. The others are variables with hypotheses.
    computed: HashSet<Symbol>,
    /// The symbols that the theorem's statement reaches.
    stated: BTreeSet<Symbol>,
    /// The hypothesis or lemma that states each equation.
    equation_names: HashMap<(Symbol, usize), String>,
    conversions: Conversions,
    evaluations: Evaluations,
    /// For each group so far, its identifier and what it quantifies over.
    lemmas: Vec<(String, Vec<Atom>)>,
    /// The parameters and the hypotheses of the group that is being written.
    parameters: ParameterNames,
    hypotheses: HashMap<(Side, Term), usize>,
    parts: usize,
    needs_equations: bool,
    needs_numerals: bool,
}

pub(crate) fn to_coq(proof: &mut Proof, verified: &Verified, options: &Options) -> Result<String> {
    let (survey, names) = (Survey::of(proof), group_names(proof));
    let mut writer = CoqWriter::new(proof, options);
    let identifiers = writer.claim_names(&survey, &names);

    writer.output.line("Section Silk.\n")?;
    if survey.has_individuals {
        writer.output.line("Variable ind : Type.\nVariable ind_inhabitant : ind.")?;
    }
    for &symbol in &survey.symbols {
        writer.declare(symbol)?;
        writer.declare_infix(symbol)?;
    }
    for (name, identifier) in names.iter().zip(&identifiers) {
        writer.group(name, identifier)?;
    }
    let theorem = identifiers.last().expect("a finished proof has a group");
    writer
        .output
        .line(&format!("\nEnd Silk.\n\nCheck {theorem}.\nPrint Assumptions {theorem}."))?;

    let mut head = format!(
        "(* Exported by silk. The theorem is [{theorem}], at the end.\n   \
         statement   {}\n   certificate {} *)\n\n",
        verified.statement_hash, verified.address
    );
    for (text, is_needed) in PRELUDE.iter().zip([
        true,
        survey.has_identity,
        writer.needs_equations,
        writer.needs_numerals,
    ]) {
        if is_needed {
            head = head + text + "\n";
        }
    }
    writer.output.prepend(&head)?;
    Ok(writer.output.finish())
}

impl<'a> CoqWriter<'a> {
    fn new(proof: &'a mut Proof, options: &Options) -> Self {
        CoqWriter {
            stated: Survey::of_statement(proof).symbols,
            proof,
            output: Output::new(options, OutputKind::Export),
            shapes: Shapes::new(WIDEST_TERM, FreeNames::AreArguments),
            identifiers: Identifiers::new(),
            symbol_names: HashMap::new(),
            infixes: HashMap::new(),
            abbreviations: HashMap::new(),
            computed: HashSet::new(),
            equation_names: HashMap::new(),
            conversions: Conversions::default(),
            evaluations: Evaluations::default(),
            lemmas: Vec::new(),
            parameters: ParameterNames::default(),
            hypotheses: HashMap::new(),
            parts: 0,
            needs_equations: false,
            needs_numerals: false,
        }
    }

    /// Lets the user's names go before those that the file makes up. Returns those of the groups.
    fn claim_names(&mut self, survey: &Survey, group_names: &[String]) -> Vec<String> {
        let is_variable =
            |symbol: &Symbol| self.proof.terms.declaration(*symbol).role == Role::Variable;
        let (variables, others): (Vec<_>, Vec<_>) =
            survey.symbols.iter().copied().partition(is_variable);
        others.into_iter().for_each(|symbol| _ = self.symbol(symbol));
        let mut groups: Vec<_> =
            group_names.iter().rev().map(|n| self.identifiers.fresh(n)).collect();
        groups.reverse();
        variables.into_iter().for_each(|symbol| _ = self.symbol(symbol));
        for name in self.proof.groups.iter().flat_map(|group| &group.label.parameters) {
            self.identifiers.local(name);
        }
        groups
    }
}
