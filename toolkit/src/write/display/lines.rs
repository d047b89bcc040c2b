//! The cases of a group as lines, each with its sequent in an order that is easy to follow.

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Leaf, Rule, Sequent, Side, Statement, Term};

use super::notation::{Assumptions, Glyphs, Notation};
use crate::error::Result;
use crate::proof::{
    Body, Node, NodeId, Proof, Replay, Replayed, ReplayedPremise, is_structural, principal,
};
use crate::write::output::Output;
use crate::write::rule_names::RuleNames;

/// A formula of a line counts as so much work, which keeps their memory in bounds.
const WORK_PER_FORMULA: usize = 4;
/// A sequent with more formulas isn't repeated for each weakening and contraction.
const WIDEST_REPEATED: usize = 10;

pub(crate) struct ShownCase {
    /// "Base case" or "Step case". The one case of a lemma has none.
    pub(crate) title: Option<&'static str>,
    /// Premises come first, so the last line is the root.
    pub(crate) lines: Vec<ShownLine>,
}

pub(crate) struct ShownLine {
    pub(crate) inference: ShownInference,
    pub(crate) sequent: Statement,
    pub(crate) premises: Vec<usize>,
    pub(crate) principal: Option<(Side, Term)>,
    /// For each premise, the formulas that the inference takes from it.
    pub(crate) auxiliaries: Vec<Vec<(Side, Term)>>,
}

pub(crate) enum ShownInference {
    Leaf(Leaf),
    Rule(Rule),
    /// Several weakenings and contractions, with the names of their rules.
    Run(Vec<&'static str>),
}

/// Which runs of weakenings and contractions become one line.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Merging {
    Always,
    IfWide,
}

/// A line whose conclusions are still to come.
#[derive(Clone)]
struct OpenLine {
    number: usize,
    sequent: Sequent,
}

/// The statement of a group as it is shown, and its cases.
pub(crate) fn component(
    proof: &mut Proof,
    notation: &mut Notation,
    group: usize,
    merging: Merging,
    output: &Output,
) -> Result<(Glyphs, Vec<ShownCase>)> {
    let mut statement = proof.groups[group].statement.clone();
    let roots = match proof.groups[group].body {
        Body::Lemma(root) => vec![(None, root, statement.clone())],
        Body::Schema { base, step } => {
            let [base_goal, step_goal] = proof.case_goals(&statement)?;
            vec![(Some("Base case"), base, base_goal), (Some("Step case"), step, step_goal)]
        }
    };
    let mut cases = Vec::new();
    for (title, root, goal) in roots {
        let mut lines = lines_under(proof, root, &statement, merging, output)?;
        lines.last_mut().expect("the root is a line").sequent = goal;
        arrange(&mut lines);
        cases.push(ShownCase { title, lines });
    }
    if let Some(assumptions) = notation.assumptions(&mut proof.terms, &statement)? {
        assumptions.abbreviate(&mut statement.left, &[]);
        cases.iter_mut().for_each(|case| name_assumptions(&mut case.lines, &assumptions));
    }
    Ok((notation.sequent(&mut proof.terms, &statement)?, cases))
}

/// What a logical inference takes or makes stays in sight.
fn name_assumptions(lines: &mut [ShownLine], assumptions: &Assumptions) {
    let mut active = vec![Vec::new(); lines.len()];
    for (at, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_structural()) {
        active[at].extend(line.principal);
        active[at].extend(line.identity().map(|identity| (Left, identity)));
        for (&premise, auxiliaries) in line.premises.iter().zip(&line.auxiliaries) {
            active[premise].extend(auxiliaries);
        }
    }
    for (line, active) in lines.iter_mut().zip(active) {
        let mut seen: Vec<Term> = active.into_iter().filter(|f| f.0 == Left).map(|f| f.1).collect();
        seen.dedup();
        assumptions.abbreviate(&mut line.sequent.left, &seen);
    }
}

/// The lines, with every sequent but the root's. Sequents are edited in place and copied only for
/// a line that is shown, so a long run of weakenings doesn't cost its square.
fn lines_under(
    proof: &mut Proof,
    root: NodeId,
    invariant: &Statement,
    merging: Merging,
    output: &Output,
) -> Result<Vec<ShownLine>> {
    let (mut replay, mut lines) = (Replay::<OpenLine>::under(proof, root), Vec::<ShownLine>::new());
    let mut formulas = 0;
    while let Some(Replayed { id, node, mut premises, .. }) = replay.next_node() {
        let open = match node {
            Node::Leaf(leaf) => {
                let sequent = proof.leaf_formulas(&leaf, Some(invariant))?;
                lines.push(ShownLine::new(ShownInference::Leaf(leaf), Vec::new(), Vec::new()));
                OpenLine { number: lines.len() - 1, sequent }
            }
            Node::Unary(rule, _) if extends_run(rule, &premises[0], &lines, merging) => {
                let mut open = premises.remove(0).line;
                proof.terms.store.infer(rule, &mut open.sequent, None)?;
                lines[open.number].extend_run(rule);
                open
            }
            Node::Unary(rule, _) | Node::Binary(rule, ..) => {
                let (mut numbers, mut sequents) = (Vec::new(), Vec::new());
                for ReplayedPremise { line: OpenLine { number, sequent }, is_last_use, .. } in
                    premises
                {
                    let width = sequent.formulas().count();
                    proof.terms.spend(WORK_PER_FORMULA * width)?;
                    if is_last_use {
                        formulas += width;
                        output.require_room(2 * formulas)?;
                        let side = |side| {
                            sequent.formulas().filter(|f| f.0 == side).map(|f| f.1).collect()
                        };
                        lines[number].sequent = Statement { left: side(Left), right: side(Right) };
                    }
                    numbers.push(number);
                    sequents.push(sequent);
                }
                let mut sequent = sequents.remove(0);
                proof.terms.store.infer(rule, &mut sequent, sequents.pop())?;
                let auxiliaries =
                    proof.auxiliaries(rule)?.into_iter().take(numbers.len()).collect();
                lines.push(ShownLine::new(ShownInference::Rule(rule), numbers, auxiliaries));
                OpenLine { number: lines.len() - 1, sequent }
            }
        };
        replay.conclude(id, open);
    }
    Ok(lines)
}

fn extends_run(
    rule: Rule,
    above: &ReplayedPremise<OpenLine>,
    lines: &[ShownLine],
    merging: Merging,
) -> bool {
    let is_wide = || above.line.sequent.formulas().nth(WIDEST_REPEATED).is_some();
    is_structural(rule)
        && !above.is_shared
        && lines[above.line.number].is_structural()
        && (merging == Merging::Always || is_wide())
}

/// Orders each premise like its conclusion, with the auxiliary formulas where the principal one
/// stood, or else next to the turnstile.
fn arrange(lines: &mut [ShownLine]) {
    for below in (0..lines.len()).rev() {
        let (above, [line, ..]) = lines.split_at_mut(below) else { continue };
        let mut places = HashMap::new();
        for (place, formula) in (1..).zip(line.sequent.formulas()) {
            places.entry(formula).or_insert(2 * place);
        }
        for (&premise, auxiliaries) in line.premises.iter().zip(&line.auxiliaries) {
            let place = |side, formula: Term| match (places.get(&(side, formula)), line.principal) {
                (Some(&place), _) => (place, None),
                (None, principal) => {
                    let beside =
                        principal.filter(|principal| principal.0 == side).map(|p| places[&p] + 1);
                    let nearest = if side == Left { usize::MAX } else { 0 };
                    (
                        beside.unwrap_or(nearest),
                        auxiliaries.iter().position(|&a| a == (side, formula)),
                    )
                }
            };
            let Statement { left, right } = &mut above[premise].sequent;
            left.sort_by_cached_key(|&formula| place(Left, formula));
            right.sort_by_cached_key(|&formula| place(Right, formula));
        }
    }
}

impl ShownLine {
    fn new(
        inference: ShownInference,
        premises: Vec<usize>,
        auxiliaries: Vec<Vec<(Side, Term)>>,
    ) -> Self {
        let principal =
            if let ShownInference::Rule(rule) = inference { principal(rule) } else { None };
        ShownLine { inference, sequent: Statement::default(), premises, principal, auxiliaries }
    }

    pub(crate) fn is_structural(&self) -> bool {
        match self.inference {
            ShownInference::Leaf(_) => false,
            ShownInference::Rule(rule) => is_structural(rule),
            ShownInference::Run(_) => true,
        }
    }

    /// The identity by which =:l or =:r replaces. It stays in the conclusion.
    fn identity(&self) -> Option<Term> {
        use Rule::{SubstituteLeft, SubstituteRight};
        match self.inference {
            ShownInference::Rule(SubstituteLeft(_, by, _) | SubstituteRight(_, by, _)) => Some(by),
            _ => None,
        }
    }

    /// The names of its rules.
    pub(crate) fn rule_names(&self) -> Vec<&'static str> {
        match &self.inference {
            ShownInference::Leaf(Leaf::Reflexivity(_)) => vec!["refl"],
            ShownInference::Leaf(_) => Vec::new(),
            ShownInference::Rule(rule) => vec![RuleNames::of(*rule).paper],
            ShownInference::Run(names) => names.clone(),
        }
    }

    fn extend_run(&mut self, rule: Rule) {
        let (mut names, name) = (self.rule_names(), RuleNames::of(rule).paper);
        if !names.contains(&name) {
            names.push(name);
        }
        (self.inference, self.principal, self.auxiliaries) =
            (ShownInference::Run(names), None, vec![Vec::new()]);
    }
}
