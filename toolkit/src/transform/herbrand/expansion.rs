//! Expansion trees: the end sequent, with the instances of each quantifier below it.

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Side, Statement, Term};

use crate::error::Result;
use crate::proof::{NodeId, Parts, Proof, parts};
use crate::terms::Terms;
use crate::terms::dense::NumberedMap;
use crate::transform::cuts::{Quantified, Quantifiers, Reduced, TreePosition, WayDown, WeakRule};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ExpansionKind {
    /// It has no quantifier, and no children.
    Plain,
    /// Its children are its operands.
    Connective,
    /// ∀ on the left or ∃ on the right. Its children are any number of instances.
    Weak,
    /// ∀ on the right or ∃ on the left. Its child is its instance at an eigenvariable.
    Strong,
}

#[derive(Clone, Copy)]
pub(crate) struct ExpansionNode {
    pub(crate) kind: ExpansionKind,
    pub(crate) side: Side,
    /// In normal form.
    pub(crate) formula: Term,
    /// For an instance, its witness or eigenvariable.
    pub(crate) term: Option<Term>,
    pub(crate) parent: Option<u32>,
    /// The first node after it that is not below it.
    end: u32,
}

/// A tree for each formula of the end sequent.
pub(crate) struct ExpansionTrees {
    /// In preorder.
    pub(crate) nodes: Vec<ExpansionNode>,
    /// Whether each instance is known to be needed.
    pub(crate) is_minimal: bool,
}

impl ExpansionTrees {
    /// `in_use` has the nodes of the reduced proof, in order.
    pub(super) fn of(
        proof: &mut Proof,
        reduced: &Reduced,
        in_use: &[NodeId],
        quantifiers: &mut Quantifiers,
    ) -> Result<Self> {
        let mut witnesses = witnesses(reduced, in_use);
        let (terms, positions, mut nodes) = (&mut proof.terms, &reduced.positions, Vec::new());
        let roots = (0..).zip(reduced.statement.formulas());
        let roots =
            roots.map(|(at, f)| (f, None, None, Some(TreePosition::ROOT), WayDown::Operand(at)));
        let mut pending: Vec<_> = roots.collect();
        pending.reverse();
        while let Some(((side, formula), term, parent, above, descent)) = pending.pop() {
            terms.spend(4)?;
            terms.keep(2 * size_of::<ExpansionNode>())?;
            let kind = match (side, terms.head(formula)) {
                _ if quantifiers.of(terms, formula) != Quantified::Visibly => ExpansionKind::Plain,
                (Left, Head::Forall(_)) | (Right, Head::Exists(_)) => ExpansionKind::Weak,
                (_, Head::Forall(_) | Head::Exists(_)) => ExpansionKind::Strong,
                _ => ExpansionKind::Connective,
            };
            let number = Some(nodes.len() as u32);
            nodes.push(ExpansionNode { kind, side, formula, term, parent, end: 0 });
            if kind == ExpansionKind::Plain {
                continue;
            }
            let position = above.and_then(|above| positions.find(above, descent));
            let instances = match (kind, parts(side, terms.view(formula))) {
                (ExpansionKind::Weak, _) => {
                    position.and_then(|at| witnesses.remove(&at)).unwrap_or_default()
                }
                (ExpansionKind::Strong, _) => {
                    match position.and_then(|at| positions.eigenvariables.get(&at)) {
                        Some(&variable) => vec![(variable, None)],
                        None => vec![(terms.fresh_eigenvariable(formula)?, None)],
                    }
                }
                (_, by_parts) => {
                    let operands = match by_parts {
                        Parts::Together(_, operands) => operands,
                        Parts::Apart(_, operands) => operands.to_vec(),
                        _ => unreachable!("a formula with a quantifier is no atom"),
                    };
                    for (at, operand) in operands.into_iter().enumerate().rev() {
                        pending.push((
                            operand,
                            None,
                            number,
                            position,
                            WayDown::Operand(at as u32),
                        ));
                    }
                    continue;
                }
            };
            for (term, known) in instances.into_iter().rev() {
                let instance = match known {
                    Some(plain) if quantifiers.of(terms, plain) != Quantified::Visibly => plain,
                    _ => instance(terms, quantifiers, formula, term)?,
                };
                pending.push((
                    (side, instance),
                    Some(term),
                    number,
                    position,
                    WayDown::Instance(term),
                ));
            }
        }
        let mut expansion = ExpansionTrees { nodes, is_minimal: false };
        expansion.find_ends();
        Ok(expansion)
    }

    fn find_ends(&mut self) {
        self.nodes.iter_mut().zip(1..).for_each(|(node, next)| node.end = next);
        for number in (0..self.nodes.len()).rev() {
            let ExpansionNode { parent, end, .. } = self.nodes[number];
            if let Some(parent) = parent.map(|parent| &mut self.nodes[parent as usize]) {
                parent.end = parent.end.max(end);
            }
        }
    }

    /// The children of a node or, for no node, the roots.
    pub(crate) fn children(&self, of: Option<u32>) -> impl Iterator<Item = u32> {
        let (first, end) = of
            .map_or((0, self.nodes.len() as u32), |node| (node + 1, self.nodes[node as usize].end));
        let within = move |node: u32| Some(node).filter(|&node| node < end);
        std::iter::successors(within(first), move |&node| within(self.nodes[node as usize].end))
    }

    pub(crate) fn is_weak_instance(&self, node: &ExpansionNode) -> bool {
        node.parent.is_some_and(|parent| self.nodes[parent as usize].kind == ExpansionKind::Weak)
    }

    /// How many instances the weak quantifiers have, where a run of them counts as one.
    pub(crate) fn instances(&self) -> u64 {
        let ends_a_run = |&(number, node): &(u32, &ExpansionNode)| {
            self.is_weak_instance(node)
                && (node.kind != ExpansionKind::Weak || node.end == number + 1)
        };
        (0..).zip(&self.nodes).filter(ends_a_run).count() as u64
    }

    /// A node that is kept must have its parent kept.
    pub(super) fn retain(&mut self, is_kept: impl Fn(usize) -> bool) {
        let (mut numbers, mut kept) = (vec![0; self.nodes.len()], 0);
        for number in (0..self.nodes.len()).filter(|&number| is_kept(number)) {
            let node = self.nodes[number];
            let parent = node.parent.map(|parent| numbers[parent as usize]);
            (self.nodes[kept], numbers[number]) = (ExpansionNode { parent, ..node }, kept as u32);
            kept += 1;
        }
        self.nodes.truncate(kept);
        self.find_ends();
    }

    /// The end sequent with each quantifier replaced by its instances.
    pub(super) fn herbrand_sequent(&self, terms: &mut Terms) -> Result<Statement> {
        let mut expanded: Vec<Term> = self.nodes.iter().map(|node| node.formula).collect();
        for (number, node) in self.nodes.iter().enumerate().rev() {
            if node.kind == ExpansionKind::Plain {
                continue;
            }
            let children = self.children(Some(number as u32));
            let children: Vec<Term> = children.map(|child| expanded[child as usize]).collect();
            let (all, none) =
                if node.side == Left { (Head::And, Head::True) } else { (Head::Or, Head::False) };
            expanded[number] = match node.kind {
                ExpansionKind::Connective => terms.make(terms.head(node.formula), &children)?,
                _ => {
                    terms.chain(all, &children)?.pop().map_or_else(|| terms.make(none, &[]), Ok)?
                }
            };
        }
        let side = |side| {
            let roots = self.children(None).filter(|&root| self.nodes[root as usize].side == side);
            roots.map(|root| expanded[root as usize]).collect()
        };
        Ok(Statement { left: side(Left), right: side(Right) })
    }
}

/// For each position, its witnesses and their instances, in the order in which the proof uses them.
fn witnesses(
    reduced: &Reduced,
    in_use: &[NodeId],
) -> HashMap<TreePosition, Vec<(Term, Option<Term>)>> {
    let (mut found, mut seen) = (HashMap::<TreePosition, Vec<_>>::new(), NumberedMap::default());
    let mut in_use = in_use.iter().peekable();
    for &WeakRule { node, position, witness, instance } in &reduced.weak_rules {
        while in_use.next_if(|&&used| used < node).is_some() {}
        if in_use.next_if_eq(&&node).is_some()
            && seen.insert(witness.index(), (position, witness), ()).is_none()
        {
            found.entry(position).or_default().push((witness, Some(instance)));
        }
    }
    found
}

/// The normal form of an instance. The quantifiers in it keep the names of their variables.
fn instance(
    terms: &mut Terms,
    quantifiers: &mut Quantifiers,
    formula: Term,
    term: Term,
) -> Result<Term> {
    let instance = terms.store.instantiate(formula, term)?;
    let normal = terms.store.normalize(instance)?;
    let (mut pairs, mut seen) = (Vec::new(), HashSet::new());
    let mut next = Some((terms.children(formula)[0], normal));
    while let Some((old, new)) = next {
        if old != new
            && terms.head(old) == terms.head(new)
            && quantifiers.of(terms, old) == Quantified::Visibly
            && seen.insert(old)
        {
            terms.spend(4)?;
            if let Some(name) = terms.binder_names.get(&old).cloned() {
                terms.binder_names.entry(new).or_insert(name);
            }
            pairs.extend(terms.children(old).iter().copied().zip(terms.children(new).to_vec()));
        }
        next = pairs.pop();
    }
    Ok(normal)
}
