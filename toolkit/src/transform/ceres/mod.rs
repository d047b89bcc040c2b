//! The characteristic clause set of a proof, as in Baaz and Leitsch's CERES.
//!
//! A formula is an *ancestor* if it ends in a cut. A leaf gives the clauses of its ancestors. A rule
//! with two premises unites their sets if it works on ancestors, and multiplies them if not. The
//! set of each inference then proves the ancestors in its sequent, so that of the root is
//! unsatisfiable.

mod clauses;

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Role, Rule, Sequent, Statement, Symbol, Term};

use self::clauses::{CeresClause, ClauseAlgebra};
use super::cuts::nodes_in_use;
use crate::Options;
use crate::error::{Failure, Result};
use crate::proof::{Body, Closure, Node, NodeId, Proof, Replay, Signed, eigenvariable, principal};
use crate::search::{self, SearchContext};
use crate::terms::Terms;

const REPORT_EVERY: u64 = 1 << 12;

/// Each clause is a sequent of atoms, and holds for all values of its variables.
pub(crate) struct CharacteristicSet {
    pub(crate) clauses: Vec<Statement>,
    /// Those of all the clauses. Any other free variable stands for a constant.
    pub(crate) variables: HashSet<Symbol>,
}

/// An inference, with the ancestors in its sequent, sorted.
type CeresVisit = (NodeId, Vec<Signed>);

enum CeresTask {
    Visit(CeresVisit),
    /// The sets of the premises are known.
    Combine {
        rule: Rule,
        is_on_ancestors: bool,
        has_own_identity: bool,
    },
    Remember(CeresVisit),
}

pub(crate) fn characteristic_set(
    proof: &mut Proof,
    options: &Options,
) -> Result<CharacteristicSet> {
    let Body::Lemma(root) = proof.theorem().body else { unreachable!("an instance is a lemma") };
    let (in_first_premise, shared) = survey(proof, root)?;
    let stated = proof.theorem().statement.formulas().map(|(_, formula)| formula);
    let mut algebra = ClauseAlgebra::new(proof.terms.free_variables(stated));
    let (mut tasks, mut steps) = (vec![CeresTask::Visit((root, Vec::new()))], 0u64);
    let (mut sets, mut known) =
        (Vec::<Vec<CeresClause>>::new(), HashMap::<CeresVisit, Vec<CeresClause>>::new());
    while let Some(task) = tasks.pop() {
        steps += 1;
        if steps.is_multiple_of(REPORT_EVERY) {
            let left = proof.terms.store.remaining().work;
            options.report("collecting clauses", options.limits.work - left, options.limits.work);
        }
        match task {
            CeresTask::Visit(visit) => {
                proof.terms.spend(4 + visit.1.len())?;
                if let Some(set) = known.get(&visit) {
                    sets.push(clauses::copy(&mut proof.terms, set)?);
                    continue;
                } else if shared.contains(&visit.0) {
                    tasks.push(CeresTask::Remember(visit.clone()));
                }
                match proof.node(visit.0).clone() {
                    Node::Leaf(Leaf::Axiom(_)) if visit.1.len() == 2 => sets.push(Vec::new()),
                    Node::Leaf(_) => sets.push(algebra.of_sequent(&mut proof.terms, &visit.1)?),
                    node => {
                        let context = in_first_premise.get(&visit.0);
                        tasks.extend(premises(proof, &node, visit.1, context)?);
                    }
                }
            }
            CeresTask::Remember(visit) => {
                let set = sets.last_mut().expect("the visit has left its set");
                clauses::simplify(&mut proof.terms, set)?;
                known.insert(visit, clauses::copy(&mut proof.terms, set)?);
            }
            CeresTask::Combine { rule, is_on_ancestors, has_own_identity } => {
                let (terms, last) = (&mut proof.terms, sets.pop().expect("a rule has a premise"));
                let first = rule.is_binary().then(|| sets.pop().expect("it has two"));
                let set = match (first, principal(rule).zip(eigenvariable(rule)), identity_of(rule))
                {
                    (Some(first), ..) if is_on_ancestors => clauses::union(first, last),
                    (Some(first), ..) => algebra.product(terms, first, last)?,
                    (_, Some((_, variable)), _) if is_on_ancestors => {
                        algebra.generalize(terms, last, variable)?
                    }
                    (_, Some(((_, formula), variable)), _) => {
                        algebra.skolemize(terms, last, formula, variable)?
                    }
                    (_, _, Some(identity)) if is_on_ancestors && !has_own_identity => {
                        clauses::union(last, algebra.of_sequent(terms, &[(Right, identity)])?)
                    }
                    (_, _, Some(identity)) if has_own_identity && !is_on_ancestors => {
                        let condition = algebra.of_sequent(terms, &[(Left, identity)])?;
                        algebra.product(terms, last, condition)?
                    }
                    _ => last,
                };
                sets.push(set);
            }
        }
    }
    let mut set = sets.pop().expect("the root has left its set");
    clauses::simplify(&mut proof.terms, &mut set)?;
    let side =
        |clause: &CeresClause, side| clause.iter().filter(|f| f.0 == side).map(|f| f.1).collect();
    let clauses =
        set.iter().map(|clause| Statement { left: side(clause, Left), right: side(clause, Right) });
    Ok(CharacteristicSet {
        clauses: clauses.collect(),
        variables: algebra.into_variables(&proof.terms),
    })
}

fn identity_of(rule: Rule) -> Option<Term> {
    match rule {
        Rule::SubstituteLeft(_, identity, _) | Rule::SubstituteRight(_, identity, _) => {
            Some(identity)
        }
        _ => None,
    }
}

/// For each rule with two premises, what the first one passes down unchanged. Also the inferences
/// that are used twice.
fn survey(proof: &mut Proof, root: NodeId) -> Result<(HashMap<NodeId, Sequent>, HashSet<NodeId>)> {
    let (mut in_first_premise, mut shared) = (HashMap::new(), HashSet::new());
    let nodes = nodes_in_use(proof, root).into_iter().map(|id| (id, proof.node(id).clone()));
    let mut replay = Replay::<Sequent>::over(nodes.collect());
    while let Some(next) = replay.next_node() {
        let mut premises = next.premises.into_iter().map(|premise| premise.line);
        let sequent = match (next.node, premises.next(), premises.next()) {
            (Node::Leaf(leaf), ..) => proof.leaf_formulas(&leaf, None)?,
            (Node::Unary(rule, _) | Node::Binary(rule, ..), Some(mut first), second) => {
                if second.is_some() {
                    let (mut context, (side, formula)) =
                        (first.clone(), proof.auxiliaries(rule)?[0][0]);
                    context.remove(side, formula)?;
                    proof.terms.keep(size_of::<Sequent>() + 32 * context.formulas().count())?;
                    in_first_premise.insert(next.id, context);
                }
                proof.terms.store.infer(rule, &mut first, second)?;
                first
            }
            _ => unreachable!("a rule has a premise"),
        };
        if next.uses > 1 {
            proof.terms.keep(32 * next.uses * sequent.formulas().count())?;
            shared.insert(next.id);
        }
        replay.conclude(next.id, sequent);
    }
    Ok((in_first_premise, shared))
}

/// The tasks for a rule, last first. Of two occurrences of a formula, the rule takes the ancestor.
fn premises(
    proof: &mut Proof,
    node: &Node,
    mut ancestors: Vec<Signed>,
    in_first_premise: Option<&Sequent>,
) -> Result<Vec<CeresTask>> {
    let (Node::Unary(rule, _) | Node::Binary(rule, ..)) = *node else {
        unreachable!("it is a rule")
    };
    let mut take =
        |formula| ancestors.binary_search(&formula).map(|at| ancestors.remove(at)).is_ok();
    let is_on_ancestors = principal(rule).is_none_or(&mut take);
    let mut above = if is_on_ancestors { proof.auxiliaries(rule)? } else { Default::default() };
    let identity = identity_of(rule).map(|identity| (Left, identity));
    if identity.is_some() && is_on_ancestors {
        above[0].remove(0);
    }
    let has_own_identity = identity.is_some_and(|identity| ancestors.contains(&identity));
    let mut room = in_first_premise.cloned();
    for (side, formula) in ancestors {
        let is_in_second = room.as_mut().is_some_and(|room| room.remove(side, formula).is_err());
        above[usize::from(is_in_second)].push((side, formula));
    }
    above.iter_mut().for_each(|ancestors| ancestors.sort_unstable());
    let mut tasks: Vec<CeresTask> = node.premises().zip(above).map(CeresTask::Visit).collect();
    tasks.push(CeresTask::Combine { rule, is_on_ancestors, has_own_identity });
    tasks.reverse();
    Ok(tasks)
}

impl CharacteristicSet {
    /// Makes it the theorem of the proof that the clauses contradict each other.
    pub(crate) fn refute(&self, proof: &mut Proof, options: &Options) -> Result<()> {
        let mut goal = Statement::default();
        for clause in &self.clauses {
            let mut variables = proof.terms.subterms(clause.formulas().map(|(_, atom)| atom));
            variables.retain(|&term| self.is_variable(&proof.terms, term));
            goal.left.push(Closure::new(&mut proof.terms, clause, variables)?.formula);
        }
        let context = SearchContext { lines: &[], groups: &[], invariant: None, axioms: &[] };
        let line =
            search::prove(proof, &goal, &context, options).map_err(|failure| {
                match failure.kernel_error() {
                Some(_) => failure,
                None => Failure::declined("search has found no refutation of the clauses").note(
                    "--budget lets it go on for longer, and --tptp writes them for another prover",
                ),
            }
            })?;
        proof.groups.iter_mut().for_each(|group| group.is_optional = true);
        let label = silk_certs::Label { name: "refutation".to_owned(), parameters: Vec::new() };
        proof.add_lemma(label, goal, line).map(drop)
    }

    fn is_variable(&self, terms: &Terms, term: Term) -> bool {
        matches!(terms.head(term), Head::Apply(symbol) if self.variables.contains(&symbol))
    }

    /// The same clauses, with a constant for each free variable that stands for one.
    pub(crate) fn with_constants(&self, terms: &mut Terms) -> Result<Vec<Statement>> {
        let atoms: Vec<Term> =
            self.clauses.iter().flat_map(Statement::formulas).map(|f| f.1).collect();
        let mut constants = HashMap::new();
        for variable in terms.free_variables(atoms.iter().copied()) {
            if !self.variables.contains(&variable) {
                let (like, stem) =
                    (terms.declaration(variable).clone(), format!("c_{}", terms.name(variable)));
                let constant =
                    terms.fresh_symbol(&stem, Role::Uninterpreted, &like.arguments, like.sort)?;
                constants.insert(Head::Apply(variable), Head::Apply(constant));
            }
        }
        let atoms = terms.map(&atoms, |terms, term, children| {
            terms.make(*constants.get(&terms.head(term)).unwrap_or(&terms.head(term)), children)
        })?;
        let mut atoms = atoms.into_iter();
        let mut next = |like: &[Term]| atoms.by_ref().take(like.len()).collect();
        Ok(self
            .clauses
            .iter()
            .map(|c| Statement { left: next(&c.left), right: next(&c.right) })
            .collect())
    }
}
