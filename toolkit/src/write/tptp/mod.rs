//! An LK proof as SC-TPTP, in level 1 rules. FOF has one sort, so the two are merged.
//!
//! Identity can bound the number of individuals, as in ∀x.∀y.x = y, and merged that would speak of
//! the numbers too. So where both occur, each individual t is written ind(t), bound variables
//! included. Quantifiers then range over the values of ind, and the proof needs no further step.

mod clauses;
mod names;
mod print;
mod rewrite;

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Rule, Sequent, Term};

pub(crate) use self::clauses::clauses_tptp;
use self::print::Printer;
use self::rewrite::Rewrites;
use super::rule_names::RuleNames;
use super::survey::Survey;
use crate::Options;
use crate::error::{Failure, Result};
use crate::proof::{
    Body, Node, NodeId, Proof, Replay, Replayed, Signed, is_structural, leaf_formulas, principal,
    terms_of, with_terms,
};
use crate::terms::Terms;
use crate::transform::unroll;

/// Copies of a formula can be exponentially many, so a sequent is counted only so far.
const MOST_COUNTED: usize = 1 << 24;

/// A sequent, and the record that states its set of formulas.
#[derive(Clone)]
struct TptpLine {
    record: usize,
    sequent: Sequent,
}

/// What follows `status(thm)` in a step.
enum WrittenParameter {
    /// The position of this formula of the conclusion.
    Position(Signed),
    Number(usize),
    Term(Term),
    Name(Term),
    /// A schematic variable that is replaced, at every index, by a plain one.
    Constantly(Term, Term),
}

struct TptpWriter<'p> {
    terms: &'p mut Terms,
    printer: Printer,
    rewrites: Rewrites,
    records: usize,
    max_depth: u64,
}

/// The proof in level 1 rules.
pub(crate) fn to_sc_tptp(proof: &mut Proof, options: &Options) -> Result<String> {
    let Some(root) = plain_root(proof) else {
        let mut instance = Vec::new();
        unroll::write(proof, &[], &mut instance, options)?;
        let mut instance = Proof::load(&instance, options.limits)?.0;
        let root = plain_root(&instance).ok_or_else(keeps_open_links)?;
        return write_plain(&mut instance, root, options);
    };
    write_plain(proof, root, options)
}

fn keeps_open_links() -> Failure {
    Failure::declined("SC-TPTP has no induction, and this proof keeps open links when it is unrolled")
        .note("a link whose index is no numeral, such as an eigenvariable, has no LK proof to stand for it")
}

fn write_plain(proof: &mut Proof, root: NodeId, options: &Options) -> Result<String> {
    let survey = Survey::of(proof);
    let tags_individuals = survey.identifies_individuals && survey.has_numbers;
    let mut replay = Replay::under(proof, root);
    let used = proof
        .terms
        .subterms(proof.nodes_under(root).into_iter().flat_map(|id| proof.node(id).terms()));
    let Proof { terms, groups, .. } = proof;
    let theorem = groups.last().expect("a finished proof has a group");
    let printer = Printer::new(terms, theorem, &used, tags_individuals, options.max_output)?;
    let (rewrites, max_depth) = (Rewrites::default(), options.max_depth);
    let mut writer = TptpWriter { terms, printer, rewrites, records: 0, max_depth };

    while let Some(Replayed { id, node, premises, .. }) = replay.next_node() {
        let line = match node {
            Node::Leaf(leaf) => writer.leaf(&leaf)?,
            Node::Unary(rule, _) | Node::Binary(rule, ..) => {
                writer.infer(rule, premises.into_iter().map(|above| above.line).collect())?
            }
        };
        replay.conclude(id, line);
    }
    writer.printer.finish(writer.terms, theorem)
}

/// The root of a theorem that has no link and no parameter.
fn plain_root(proof: &Proof) -> Option<NodeId> {
    let Body::Lemma(root) = proof.theorem().body else { return None };
    let nodes: Vec<&Node> = proof.nodes_under(root).into_iter().map(|id| proof.node(id)).collect();
    let parts = proof.terms.subterms(nodes.iter().flat_map(|node| node.terms()));
    let has_link = nodes.iter().any(|node| matches!(node, Node::Leaf(Leaf::Link(..))));
    let has_parameter = parts.iter().any(|&t| matches!(proof.terms.head(t), Head::Parameter(_)));
    (!has_link && !has_parameter).then_some(root)
}

impl TptpWriter<'_> {
    fn step(
        &mut self,
        sequent: Sequent,
        rule: &str,
        parameters: &[WrittenParameter],
        premises: &[usize],
    ) -> Result<TptpLine> {
        self.terms.spend(sequent.formulas().take(MOST_COUNTED).count())?;
        self.records += 1;
        self.printer.step(self.terms, self.records, &sequent, (rule, parameters, premises))?;
        Ok(TptpLine { record: self.records, sequent })
    }

    /// The record of an axiom points at its first formula.
    fn leaf(&mut self, leaf: &Leaf) -> Result<TptpLine> {
        let name = match leaf {
            Leaf::Axiom(_) => "hyp",
            Leaf::Reflexivity(_) => "rightRefl",
            Leaf::True => "rightTrue",
            Leaf::False => "leftFalse",
            _ => unreachable!("links are unrolled first"),
        };
        let formulas: Vec<Signed> =
            leaf_formulas(self.terms, leaf, |_| unreachable!("it is no link"))?;
        let position = WrittenParameter::Position(formulas[0]);
        self.step(formulas.into_iter().collect(), name, &[position], &[])
    }

    fn infer(&mut self, mut rule: Rule, mut premises: Vec<TptpLine>) -> Result<TptpLine> {
        let (mut first, second) = (premises.remove(0), premises.pop());
        let (formula, other) = terms_of(rule);
        let position = principal(rule).map(WrittenParameter::Position);
        let parameters = match (rule, other) {
            (Rule::RewriteLeft(new, old), _) => {
                let lemma = self.convert([new, old], 0)?;
                return self.infer(Rule::Cut(old), vec![lemma, first]);
            }
            (Rule::RewriteRight(new, old), _) => {
                let lemma = self.convert([old, new], 0)?;
                return self.infer(Rule::Cut(old), vec![first, lemma]);
            }
            (
                Rule::SubstituteLeft(new, identity, places)
                | Rule::SubstituteRight(new, identity, places),
                _,
            ) => {
                let [old, _] = self.terms.replacement(new, identity, places)?;
                let hole = self.printer.hole(self.terms, old);
                vec![
                    WrittenParameter::Position((Left, identity)),
                    WrittenParameter::Number(usize::from(old != self.terms.children(identity)[0])),
                    WrittenParameter::Term(self.terms.store.instantiate(places, hole)?),
                    WrittenParameter::Name(hole),
                ]
            }
            (Rule::Cut(_), _) => {
                let index = self.printer.position(&first.sequent, (Right, formula));
                vec![WrittenParameter::Number(index)]
            }
            (Rule::ForallRight(..) | Rule::ExistsLeft(..), Some(mut variable)) => {
                if self.printer.is_function(self.terms, variable) {
                    (first, rule, variable) = self.make_plain(first, rule, variable)?;
                }
                position.into_iter().chain([WrittenParameter::Name(variable)]).collect()
            }
            _ => position.into_iter().chain(other.map(WrittenParameter::Term)).collect(),
        };
        // SC-TPTP's sequents are sets, so a contraction is always idle.
        let is_idle = is_structural(rule)
            && principal(rule).is_some_and(|f| first.sequent.contains(f.0, f.1));
        let records: Vec<usize> =
            [first.record].into_iter().chain(second.as_ref().map(|s| s.record)).collect();
        self.terms.store.infer(rule, &mut first.sequent, second.map(|second| second.sequent))?;
        match RuleNames::of(rule).sc_tptp.filter(|_| !is_idle) {
            Some(name) => self.step(first.sequent, name, &parameters, &records),
            None => Ok(first),
        }
    }

    /// An eigenvariable z(t) becomes a plain one. z stands only in the formula that the rule takes.
    fn make_plain(
        &mut self,
        mut line: TptpLine,
        rule: Rule,
        variable: Term,
    ) -> Result<(TptpLine, Rule, Term)> {
        let (side, quantified) = principal(rule).expect("a quantifier rule has one");
        let plain = self.terms.fresh_variable("Z", self.terms.sort(variable))?;
        line.sequent.remove(side, self.terms.store.instantiate(quantified, variable)?)?;
        line.sequent.add(side, self.terms.store.instantiate(quantified, plain)?);
        let parameters = [WrittenParameter::Constantly(variable, plain)];
        let line = self.step(line.sequent, "instFun", &parameters, &[line.record])?;
        Ok((line, with_terms(rule, quantified, plain), plain))
    }
}
