//! The cases of a group as lines, each with its sequent in an order that is easy to follow.

use std::mem;

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Leaf, Rule, Sequent, Side, Statement, Term};

use super::notation::{Assumptions, Glyphs, Notation};
use crate::error::Result;
use crate::proof::{Body, Node, NodeId, Proof, principal};
use crate::write::output::Output;

/// A formula of a line counts as so much work, which keeps their memory in bounds.
const WORK_PER_FORMULA: usize = 4;
/// A sequent with more formulas isn't repeated for each weakening and contraction.
const WIDEST_REPEATED: usize = 10;

pub(in crate::write) struct ShownCase {
    /// "Base case" or "Step case". The one case of a lemma has none.
    pub(in crate::write) title: Option<&'static str>,
    /// Premises come first, so the last line is the root.
    pub(in crate::write) lines: Vec<ShownLine>,
}

pub(in crate::write) struct ShownLine {
    pub(in crate::write) inference: ShownInference,
    pub(in crate::write) sequent: Statement,
    pub(in crate::write) premises: Vec<usize>,
    pub(in crate::write) principal: Option<(Side, Term)>,
    /// For each premise, the formulas that the inference takes from it.
    pub(in crate::write) auxiliaries: Vec<Vec<(Side, Term)>>,
}

pub(in crate::write) enum ShownInference {
    Leaf(Leaf),
    Rule(Rule),
    /// Several weakenings and contractions, with the names of their rules.
    Run(Vec<&'static str>),
}

/// Which runs of weakenings and contractions become one line.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::write) enum Merging {
    Always,
    IfWide,
}

/// A line whose conclusions are still to come.
struct Open {
    line: usize,
    sequent: Sequent,
    uses_left: usize,
    is_shared: bool,
}

pub(in crate::write) fn is_structural(rule: Rule) -> bool {
    use Rule::{ContractLeft, ContractRight, WeakenLeft, WeakenRight};
    matches!(rule, WeakenLeft(_) | WeakenRight(_) | ContractLeft(_) | ContractRight(_))
}

/// As in the paper.
fn rule_name(rule: Rule) -> &'static str {
    match rule {
        Rule::WeakenLeft(_) => "w:l",
        Rule::WeakenRight(_) => "w:r",
        Rule::ContractLeft(_) => "c:l",
        Rule::ContractRight(_) => "c:r",
        Rule::Cut(_) => "cut",
        Rule::NotLeft(_) => "¬:l",
        Rule::NotRight(_) => "¬:r",
        Rule::AndLeft(_) => "∧:l",
        Rule::AndRight(_) => "∧:r",
        Rule::OrLeft(_) => "∨:l",
        Rule::OrRight(_) => "∨:r",
        Rule::ImpliesLeft(_) => "→:l",
        Rule::ImpliesRight(_) => "→:r",
        Rule::ForallLeft(..) => "∀:l",
        Rule::ForallRight(..) => "∀:r",
        Rule::ExistsLeft(..) => "∃:l",
        Rule::ExistsRight(..) => "∃:r",
        _ => "ℰ",
    }
}

/// The statement of a group as it is shown, and its cases.
pub(in crate::write) fn component(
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
        let mut lines = replay(proof, root, &statement, merging, output)?;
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
fn replay(
    proof: &mut Proof,
    root: NodeId,
    invariant: &Statement,
    merging: Merging,
    output: &Output,
) -> Result<Vec<ShownLine>> {
    let nodes = proof.nodes_under(root);
    let mut uses = HashMap::<NodeId, usize>::new();
    for premise in nodes.iter().flat_map(|&id| proof.node(id).premises()) {
        *uses.entry(premise).or_default() += 1;
    }
    let (mut lines, mut open) = (Vec::<ShownLine>::new(), HashMap::<NodeId, Open>::new());
    let mut formulas = 0;
    for id in nodes {
        let node = proof.node(id).clone();
        let (line, sequent) = match node {
            Node::Leaf(leaf) => {
                let sequent = proof.leaf(leaf.clone(), Some(invariant))?.sequent;
                lines.push(ShownLine::new(ShownInference::Leaf(leaf), Vec::new(), Vec::new()));
                (lines.len() - 1, sequent)
            }
            Node::Unary(rule, above) if extends_run(rule, &open[&above], &lines, merging) => {
                let Open { line, mut sequent, .. } = open.remove(&above).expect("it was looked at");
                proof.terms.store.infer(rule, &mut sequent, None)?;
                lines[line].extend_run(rule);
                (line, sequent)
            }
            Node::Unary(rule, _) | Node::Binary(rule, ..) => {
                let (mut premises, mut sequents) = (Vec::new(), Vec::new());
                for premise in node.premises() {
                    let above = open.get_mut(&premise).expect("a premise comes first");
                    let width = above.sequent.formulas().count();
                    proof.terms.spend(WORK_PER_FORMULA * width)?;
                    above.uses_left -= 1;
                    premises.push(above.line);
                    if above.uses_left > 0 {
                        sequents.push(above.sequent.clone());
                        continue;
                    }
                    formulas += width;
                    output.require_room(2 * formulas)?;
                    let side = |side| {
                        above.sequent.formulas().filter(|f| f.0 == side).map(|f| f.1).collect()
                    };
                    lines[above.line].sequent = Statement { left: side(Left), right: side(Right) };
                    sequents.push(mem::take(&mut above.sequent));
                    open.remove(&premise);
                }
                let mut sequent = sequents.remove(0);
                proof.terms.store.infer(rule, &mut sequent, sequents.pop())?;
                let auxiliaries =
                    proof.auxiliaries(rule)?.into_iter().take(premises.len()).collect();
                lines.push(ShownLine::new(ShownInference::Rule(rule), premises, auxiliaries));
                (lines.len() - 1, sequent)
            }
        };
        let uses_left = uses.get(&id).copied().unwrap_or(0);
        open.insert(id, Open { line, sequent, uses_left, is_shared: uses_left > 1 });
    }
    Ok(lines)
}

fn extends_run(rule: Rule, above: &Open, lines: &[ShownLine], merging: Merging) -> bool {
    let is_wide = || above.sequent.formulas().nth(WIDEST_REPEATED).is_some();
    is_structural(rule)
        && !above.is_shared
        && lines[above.line].is_structural()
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

    pub(in crate::write) fn is_structural(&self) -> bool {
        match self.inference {
            ShownInference::Leaf(_) => false,
            ShownInference::Rule(rule) => is_structural(rule),
            ShownInference::Run(_) => true,
        }
    }

    /// The names of its rules.
    pub(in crate::write) fn rule_names(&self) -> Vec<&'static str> {
        match &self.inference {
            ShownInference::Leaf(_) => Vec::new(),
            ShownInference::Rule(rule) => vec![rule_name(*rule)],
            ShownInference::Run(names) => names.clone(),
        }
    }

    fn extend_run(&mut self, rule: Rule) {
        let mut names = self.rule_names();
        if !names.contains(&rule_name(rule)) {
            names.push(rule_name(rule));
        }
        (self.inference, self.principal, self.auxiliaries) =
            (ShownInference::Run(names), None, vec![Vec::new()]);
    }
}
