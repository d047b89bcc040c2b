//! Cut elimination. The old proof is run like a program, and the new one grows from its root.
//!
//! An inference on a formula of the end sequent is copied. At a cut, one premise runs while the
//! other waits for it to reach the cut formula. So no proof is ever rewritten or substituted into,
//! and a link unrolls only when it is reached, by which time its index has a value.
//!
//! | File | Job |
//! |---|---|
//! | `reduce` | One inference of the old proof: a reduction, or an inference to copy |
//! | `grow`, `pieces` | The new proof: opening an inference, and closing it when its premises are done |
//! | `atoms` | Axioms and the rules for identity, which are taken down to atoms |
//! | `links` | Unrolling a link, or keeping it |
//! | `branch` | What is known where the new proof is growing. It cuts the work short |
//! | `witnessed` | Keeping a lemma from handing on the same witness twice, or a wrong one |
//! | `scopes`, `maps` | The values of variables |

mod atoms;
mod branch;
mod grow;
mod links;
mod maps;
mod pieces;
mod quantifiers;
mod reduce;
mod scopes;
mod witnessed;

use std::rc::Rc;

use hashbrown::HashMap;
use silk_kernel::{Error, Head, Limit, Rule, Statement, Term};

use self::atoms::Liftings;
use self::branch::Branch;
pub(crate) use self::branch::{Positions, TreePosition, WayDown};
use self::grow::WayBack;
use self::maps::{SharedMap, SharedMaps};
use self::pieces::{KeptPieces, ProofPiece};
pub(crate) use self::quantifiers::{Quantified, Quantifiers};
use self::scopes::{Scope, Scopes, schematic_value};
use super::unroll::{TemplateInput, inputs_of, instance_label, parameter_values};
use crate::Options;
use crate::error::{Failure, Result};
use crate::proof::{Body, Group, Node, NodeId, Proof, Signed};
use crate::terms::Terms;
use crate::terms::dense::NumberedMap;

/// The work limit is for one check. Each step earns so much more.
const WORK_PER_STEP: u64 = 16;
/// A step of a premise that has run before earns nothing, and costs so much. Such steps are what
/// makes a proof blow up, which is to be declined within seconds.
const WORK_PER_REPEATED_STEP: usize = 24;
const REPORT_EVERY: u64 = 1 << 14;

/// What is to be left of the cuts and links.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Aim {
    /// No link, and no cut but those on atoms that identity needs.
    CutFree,
    /// No link, and cuts without quantifiers.
    PlainCuts,
    /// Cuts and links without quantifiers, and no axiom with one. Only the instances and the laws
    /// are read off this proof, so it lacks the steps that rewrite an instance.
    Expansion,
    /// Such cuts and axioms within one case of a schema: all links stay, and definitions are looked into.
    Case,
}

/// The new proof. Its nodes are in the old one's list.
pub(crate) struct Reduced {
    pub(crate) root: NodeId,
    /// The end sequent, in normal form.
    pub(crate) statement: Statement,
    pub(crate) positions: Positions,
    /// The root need not rest on all of them.
    pub(crate) weak_rules: Vec<WeakRule>,
}

/// ∀:l or ∃:r in the new proof.
pub(crate) struct WeakRule {
    pub(crate) node: NodeId,
    pub(crate) position: TreePosition,
    pub(crate) witness: Term,
    /// In normal form.
    pub(crate) instance: Term,
}

/// An inference of the old proof that is to be run. Each formula of its sequent is covered by the
/// branch, or has a partner.
#[derive(Clone, Copy)]
struct CutTask {
    node: NodeId,
    group: u32,
    scope: Scope,
    /// For a formula that is cut, the task on the other side of the cut.
    partners: SharedMap,
    /// A formula of this task that has yet to be cut, against that one.
    second_cut: Option<(Signed, Partner)>,
    /// Whether it is part of a premise that has been called before.
    is_repeated: bool,
}

/// The place of a task in [`Eliminator::waiting`].
#[derive(Clone, Copy, PartialEq)]
struct Partner(u32);

/// The other side of the cut has met an obstacle.
const NO_WAY: Partner = Partner(u32::MAX);

enum NextStep {
    /// Run a task that may have been run before.
    Enter(CutTask),
    Run(CutTask),
    /// The branch is closed, or has met an obstacle.
    Return(Option<ProofPiece>),
}

struct Eliminator<'a> {
    proof: &'a mut Proof,
    options: &'a Options,
    aim: Aim,
    quantifiers: &'a mut Quantifiers,
    scopes: Scopes,
    partners: SharedMaps<Partner>,
    /// Each task with whether it has been called on.
    waiting: Vec<(CutTask, bool)>,
    branch: Branch,
    positions: Positions,
    way_back: WayBack,
    /// The bytes of `way_back` that have been paid for.
    deepest: usize,
    kept: KeptPieces,
    /// For each node of a group that has been reached, how often it is a premise.
    uses: Vec<u8>,
    targets: Vec<Option<Rc<links::ReachedGroup>>>,
    /// What each link that has been reached puts for the inputs of its target.
    link_terms: HashMap<NodeId, Vec<Term>>,
    /// For a weak rule that has been reached, the formula in its premise.
    old_instances: NumberedMap<NodeId, Term>,
    liftings: Liftings,
    witnessed: witnessed::Witnessed,
    weak_rules: Vec<WeakRule>,
    /// Why the first branch that could not be closed could not.
    obstacle: Option<Failure>,
    steps: u64,
}

/// Leaves the proof as one lemma without cuts: the instance with these values for the parameters.
pub(crate) fn eliminate(proof: &mut Proof, at: &[u64], options: &Options) -> Result<()> {
    let values = parameter_values(proof, at)?;
    let label = instance_label(proof, &values).unwrap_or_default();
    let mut quantifiers = Quantifiers::new(&mut proof.terms)?;
    // While the other cuts stay, they tell which witnesses lead nowhere.
    for aim in [Aim::PlainCuts, Aim::CutFree] {
        let Reduced { root, statement, .. } =
            instance(proof, &values, aim, &mut quantifiers, options)?;
        let body = Body::Lemma(root);
        proof.groups = vec![Group { label: label.clone(), statement, body, is_optional: false }];
        let is_cut = |&id: &NodeId| matches!(proof.node(id), Node::Binary(Rule::Cut(_), ..));
        if !nodes_in_use(proof, root).iter().any(is_cut) {
            break;
        }
    }
    Ok(())
}

/// Reduces the theorem, with a value for each parameter by its number.
pub(crate) fn instance(
    proof: &mut Proof,
    values: &[u64],
    aim: Aim,
    quantifiers: &mut Quantifiers,
    options: &Options,
) -> Result<Reduced> {
    let group = proof.groups.len() - 1;
    let numerals = values.iter().map(|&value| proof.terms.numeral(value));
    let indices: Vec<Term> = numerals.collect::<Result<_>>()?;
    let (mut eliminator, values) =
        Eliminator::new(proof, group, &indices, aim, quantifiers, options)?;
    let group = group as u32;
    eliminator.require_few_levels(group, &values)?;
    let statement = eliminator.assume_statement(group, &values)?;
    let first = eliminator.follow_link(group, &values, None)?;
    eliminator.finish(first, statement)
}

/// Reduces one case of a group. It proves the statement with this index for parameter 0.
pub(crate) fn case(
    proof: &mut Proof,
    (group, index): (usize, Term),
    quantifiers: &mut Quantifiers,
    options: &Options,
) -> Result<Reduced> {
    let (mut eliminator, values) =
        Eliminator::new(proof, group, &[index], Aim::Case, quantifiers, options)?;
    let statement = eliminator.assume_statement(group as u32, &values)?;
    let task = eliminator.unrolled(group as u32, &values)?.expect("the index is 0 or n + 1");
    eliminator.finish(NextStep::Run(task), statement)
}

/// The nodes that a root rests on, and itself, in the order in which they were made.
pub(crate) fn nodes_in_use(proof: &Proof, root: NodeId) -> Vec<NodeId> {
    let mut is_used = vec![false; root.0 as usize + 1];
    is_used[root.0 as usize] = true;
    for id in (0..=root.0).rev() {
        if is_used[id as usize] {
            proof.node(NodeId(id)).premises().for_each(|above| is_used[above.0 as usize] = true);
        }
    }
    (0..=root.0).filter(|&id| is_used[id as usize]).map(NodeId).collect()
}

/// Says of a limit of the kernel that it is the result which has met it.
pub(crate) fn as_too_large(failure: Failure, terms: &Terms) -> Failure {
    match failure.kernel_error() {
        Some(limit @ Error::Limit(_)) => {
            Failure::declined(format!("the result is too large: {}", terms.explain(limit)))
        }
        _ => failure,
    }
}

/// What a message calls a group.
pub(crate) fn group_name(proof: &Proof, group: usize) -> String {
    let Group { label, statement, .. } = &proof.groups[group];
    match &label.name[..] {
        "" => format!("the proof of {}", proof.terms.show_sequent(statement)),
        name => silk_certs::spell_name(name).into_owned(),
    }
}

fn too_many_steps(options: &Options) -> Failure {
    Failure::declined(format!(
        "the result is too large: it takes more than {} inferences to find; --max-inferences \
         raises the limit",
        options.max_inferences
    ))
}

fn word(count: usize) -> Result<u32> {
    let word = u32::try_from(count).ok().filter(|&word| word < u32::MAX);
    Ok(word.ok_or(Error::Limit(Limit::Word))?)
}

impl<'a> Eliminator<'a> {
    /// Also gives a value for each input of the group: an index, or else the input itself.
    fn new(
        proof: &'a mut Proof,
        group: usize,
        indices: &[Term],
        aim: Aim,
        quantifiers: &'a mut Quantifiers,
        options: &'a Options,
    ) -> Result<(Self, Vec<Term>)> {
        let (terms, mut taken) = (&mut proof.terms, hashbrown::HashSet::new());
        let mut values = Vec::new();
        for input in inputs_of(terms, &proof.groups[group]) {
            values.push(match input {
                TemplateInput::Parameter(number) => match indices.get(number as usize) {
                    Some(&index) => index,
                    None => terms.make(Head::Parameter(number), &[])?,
                },
                TemplateInput::Variable(variable) => {
                    taken.insert(variable);
                    match terms.declaration(variable).arguments.is_empty() {
                        true => terms.apply(variable, &[])?,
                        false => schematic_value(terms, variable)?,
                    }
                }
            });
        }
        let scopes = Scopes::new(terms, taken)?;
        let (waiting, branch, positions, way_back, kept, uses) = Default::default();
        let (link_terms, old_instances, liftings, witnessed, weak_rules) = Default::default();
        let targets = vec![None; proof.groups.len()];
        let eliminator = Eliminator {
            proof,
            options,
            aim,
            quantifiers,
            scopes,
            partners: SharedMaps::new(),
            waiting,
            branch,
            positions,
            way_back,
            deepest: 0,
            kept,
            uses,
            targets,
            link_terms,
            old_instances,
            liftings,
            witnessed,
            weak_rules,
            obstacle: None,
            steps: 0,
        };
        Ok((eliminator, values))
    }

    fn assume_statement(&mut self, group: u32, values: &[Term]) -> Result<Statement> {
        let statement = self.statement_of(group, values)?;
        for (number, formula) in (0..).zip(statement.formulas()) {
            self.assume(formula, TreePosition::ROOT, WayDown::Operand(number))?;
        }
        Ok(statement)
    }

    fn finish(mut self, mut next: NextStep, statement: Statement) -> Result<Reduced> {
        let piece = loop {
            next = match next {
                NextStep::Enter(task) => self.enter(task)?,
                NextStep::Run(task) => self.count_step(task).and_then(|()| self.run(task))?,
                NextStep::Return(piece) => match self.way_back.unfinished.pop() {
                    Some(unfinished) => self.resume(unfinished, piece)?,
                    None => break piece,
                },
            };
        };
        let Some(mut piece) = piece else {
            return Err(self.obstacle.expect("a branch stays open for a reason"));
        };
        statement.formulas().try_for_each(|formula| piece.take(self.proof, formula))?;
        self.proof
            .terms
            .give_back(self.deepest + self.kept.bytes() + size_of_val(&self.waiting[..]));
        let Eliminator { positions, weak_rules, .. } = self;
        Ok(Reduced { root: piece.node, statement, positions, weak_rules })
    }

    fn count_step(&mut self, task: CutTask) -> Result<()> {
        self.steps += 1;
        if task.is_repeated {
            self.proof.terms.spend(WORK_PER_REPEATED_STEP)?;
        } else {
            let work = &mut self.proof.terms.store.remaining().work;
            *work = work.saturating_add(WORK_PER_STEP);
        }
        if self.steps.is_multiple_of(REPORT_EVERY) {
            self.options.report("eliminating cuts", self.steps, self.options.max_inferences);
        }
        if let Some(more) = self.way_back.bytes().checked_sub(self.deepest) {
            self.proof.terms.keep(more)?;
            self.deepest += more;
        }
        match self.steps > self.options.max_inferences {
            true => Err(too_many_steps(self.options)),
            false => Ok(()),
        }
    }

    fn value(&mut self, task: CutTask, term: Term) -> Result<Term> {
        self.scopes.value(&mut self.proof.terms, task.scope, term)
    }

    fn covers(&self, formula: Signed) -> bool {
        self.branch.covers(&self.proof.terms, formula)
    }

    /// Whether a formula in normal form counts as free of quantifiers.
    fn is_plain(&mut self, formula: Term) -> bool {
        match self.quantifiers.of(&self.proof.terms, formula) {
            Quantified::No => true,
            Quantified::InADefinition => self.aim != Aim::Case,
            Quantified::Visibly => false,
        }
    }

    /// Whether a formula may stand in an axiom or be replaced in, without being taken apart.
    fn may_stay_whole(&mut self, formula: Term) -> bool {
        matches!(self.aim, Aim::CutFree | Aim::PlainCuts) || self.is_plain(formula)
    }

    /// Gives the branch up. That is an error only if the proof turns out to need it.
    fn give_up(&mut self, why: impl FnOnce(&Terms) -> Failure) -> NextStep {
        self.obstacle.get_or_insert_with(|| why(&self.proof.terms));
        NextStep::Return(None)
    }
}
