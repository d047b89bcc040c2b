//! An LK proof as SC-TPTP, in level 1 rules. FOF has one sort, so the two are merged.

mod names;
mod print;
mod rewrite;

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Rule, Sequent, Side, Term};

use self::print::Printer;
use self::rewrite::Rewrites;
use crate::Options;
use crate::error::Result;
use crate::proof::{Body, Node, NodeId, Proof, Signed, principal, terms_of, with_terms};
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
pub(crate) fn write(proof: &mut Proof, options: &Options) -> Result<String> {
    let Some(root) = plain_root(proof) else {
        let mut instance = Vec::new();
        unroll::write(proof, &[], &mut instance, options)?;
        return write(&mut Proof::load(&instance, options.limits)?.0, options);
    };
    let order = proof.nodes_under(root);
    let mut uses_left: HashMap<NodeId, usize> = HashMap::new();
    for premise in order.iter().flat_map(|&id| proof.node(id).premises()) {
        *uses_left.entry(premise).or_default() += 1;
    }
    let used = proof.terms.subterms(order.iter().flat_map(|&id| proof.node(id).terms()));
    let Proof { terms, nodes, groups } = proof;
    let theorem = groups.last().expect("a finished proof has a group");
    let printer = Printer::new(terms, theorem, &used, options.max_output)?;
    let (rewrites, max_depth) = (Rewrites::default(), options.max_depth);
    let mut writer = TptpWriter { terms, printer, rewrites, records: 0, max_depth };

    let mut lines: HashMap<NodeId, TptpLine> = HashMap::new();
    for id in order {
        let node = &nodes[id.0 as usize];
        let mut premises = Vec::new();
        for premise in node.premises() {
            let left = uses_left.entry(premise).and_modify(|count| *count -= 1).or_default();
            premises.extend(if *left == 0 {
                lines.remove(&premise)
            } else {
                lines.get(&premise).cloned()
            });
        }
        let line = match *node {
            Node::Leaf(Leaf::Axiom(formula)) => writer.hypothesis(formula),
            Node::Leaf(Leaf::True) => writer.truth("rightTrue", Right, Head::True),
            Node::Leaf(_) => writer.truth("leftFalse", Left, Head::False),
            Node::Unary(rule, _) | Node::Binary(rule, ..) => writer.infer(rule, premises),
        };
        lines.insert(id, line?);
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

    fn hypothesis(&mut self, formula: Term) -> Result<TptpLine> {
        let sequent = Sequent::from_iter([(Left, formula), (Right, formula)]);
        self.step(sequent, "hyp", &[WrittenParameter::Position((Left, formula))], &[])
    }

    fn truth(&mut self, rule: &str, side: Side, head: Head) -> Result<TptpLine> {
        let formula = (side, self.terms.make(head, &[])?);
        self.step(Sequent::from_iter([formula]), rule, &[WrittenParameter::Position(formula)], &[])
    }

    fn infer(&mut self, mut rule: Rule, mut premises: Vec<TptpLine>) -> Result<TptpLine> {
        let (mut first, second) = (premises.remove(0), premises.pop());
        let (formula, other) = terms_of(rule);
        let position = principal(rule).map(WrittenParameter::Position);
        let (name, parameters) = match (rule, other) {
            (Rule::RewriteLeft(new, old), _) => {
                let lemma = self.convert([new, old], 0)?;
                return self.infer(Rule::Cut(old), vec![lemma, first]);
            }
            (Rule::RewriteRight(new, old), _) => {
                let lemma = self.convert([old, new], 0)?;
                return self.infer(Rule::Cut(old), vec![first, lemma]);
            }
            (Rule::Cut(_), _) => {
                let index = self.printer.position(&first.sequent, (Right, formula));
                ("cut", vec![WrittenParameter::Number(index)])
            }
            (Rule::ForallRight(..) | Rule::ExistsLeft(..), Some(mut variable)) => {
                if self.printer.is_function(self.terms, variable) {
                    (first, rule, variable) = self.make_plain(first, rule, variable)?;
                }
                (
                    rule_name(rule),
                    position.into_iter().chain([WrittenParameter::Name(variable)]).collect(),
                )
            }
            _ => (
                rule_name(rule),
                position.into_iter().chain(other.map(WrittenParameter::Term)).collect(),
            ),
        };
        // SC-TPTP's sequents are sets.
        let is_structural = matches!(name, "leftWeaken" | "rightWeaken" | "");
        let is_idle =
            is_structural && principal(rule).is_some_and(|f| first.sequent.contains(f.0, f.1));
        let records: Vec<usize> =
            [first.record].into_iter().chain(second.as_ref().map(|s| s.record)).collect();
        self.terms.store.infer(rule, &mut first.sequent, second.map(|second| second.sequent))?;
        if is_idle { Ok(first) } else { self.step(first.sequent, name, &parameters, &records) }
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

/// A contraction has none.
fn rule_name(rule: Rule) -> &'static str {
    match rule {
        Rule::WeakenLeft(_) => "leftWeaken",
        Rule::WeakenRight(_) => "rightWeaken",
        Rule::NotLeft(_) => "leftNot",
        Rule::NotRight(_) => "rightNot",
        Rule::AndLeft(_) => "leftAnd",
        Rule::AndRight(_) => "rightAnd",
        Rule::OrLeft(_) => "leftOr",
        Rule::OrRight(_) => "rightOr",
        Rule::ImpliesLeft(_) => "leftImplies",
        Rule::ImpliesRight(_) => "rightImplies",
        Rule::ForallLeft(..) => "leftForall",
        Rule::ForallRight(..) => "rightForall",
        Rule::ExistsLeft(..) => "leftExists",
        Rule::ExistsRight(..) => "rightExists",
        _ => "",
    }
}
