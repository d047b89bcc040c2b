//! Congruence closure on the kernel's closed terms, with proofs. `t + k` counts as a function of t.

use hashbrown::HashMap;
use silk_kernel::Side::Left;
use silk_kernel::{Head, Term};

use crate::error::Result;
use crate::proof::{Derived, Proof};
use crate::terms::Terms;

/// Why two neighbours in a tree of equal terms are equal.
#[derive(Clone, Copy)]
enum Edge {
    Assumed(Term),
    /// They have one head, and their arguments were equal before.
    Congruent,
}

struct ClosureNode {
    term: Term,
    /// The node that stands for its class.
    class: usize,
    /// If it stands for a class, the members, and the nodes that have one for an argument.
    members: Vec<usize>,
    parents: Vec<usize>,
    /// The next node on the way to the root of its tree.
    edge: Option<(usize, Edge)>,
}

/// The identities that follow from the assumed ones.
#[derive(Default)]
pub(crate) struct Congruence {
    nodes: Vec<ClosureNode>,
    numbers: HashMap<Term, usize>,
    signatures: HashMap<(Head, Vec<usize>), usize>,
    lines: HashMap<[Term; 2], Derived>,
}

impl Congruence {
    /// Takes an identity s = t for granted. Any other formula is ignored.
    pub(crate) fn assume(&mut self, terms: &Terms, identity: Term) {
        if let Some(sides) = terms.as_identity(identity) {
            let [s, t] = sides.map(|side| self.node(terms, side));
            self.merge(terms, s, t, Edge::Assumed(identity));
        }
    }

    /// A number that just the equal terms share, until the next assumption.
    pub(crate) fn class(&mut self, terms: &Terms, term: Term) -> usize {
        let node = self.node(terms, term);
        self.nodes[node].class
    }

    /// Γ ⊢ s = t, where Γ has the assumptions that it takes, if that follows.
    pub(crate) fn prove(&mut self, proof: &mut Proof, s: Term, t: Term) -> Result<Option<Derived>> {
        let are_equal = self.class(&proof.terms, s) == self.class(&proof.terms, t);
        are_equal.then(|| self.explain(proof, s, t)).transpose()
    }

    /// Γ, A ⊢ B, for two atoms of one predicate whose arguments have the same classes.
    pub(crate) fn prove_atom(&mut self, proof: &mut Proof, a: Term, b: Term) -> Result<Derived> {
        let axiom = proof.axiom(a)?;
        self.carry_arguments(proof, axiom, [a, b], &|_, atom| Ok(atom))
    }

    fn node(&mut self, terms: &Terms, term: Term) -> usize {
        if let Some(&node) = self.numbers.get(&term) {
            return node;
        }
        let arguments: Vec<usize> =
            crate::deeper(|| terms.children(term).iter().map(|&t| self.node(terms, t)).collect());
        let node = self.nodes.len();
        let (members, parents) = (vec![node], Vec::new());
        self.nodes.push(ClosureNode { term, class: node, members, parents, edge: None });
        self.numbers.insert(term, node);
        for argument in arguments {
            let class = self.nodes[argument].class;
            self.nodes[class].parents.push(node);
        }
        let twin = self.twin(terms, node);
        self.merge(terms, node, twin, Edge::Congruent);
        node
    }

    /// The first node with the same head and equal arguments.
    fn twin(&mut self, terms: &Terms, node: usize) -> usize {
        let (head, arguments) = terms.view(self.nodes[node].term);
        let classes = arguments.iter().map(|t| self.nodes[self.numbers[t]].class).collect();
        *self.signatures.entry((head, classes)).or_insert(node)
    }

    /// The smaller class joins the larger, and the first one on a tie. So a new node never
    /// changes the number of a class.
    fn merge(&mut self, terms: &Terms, first: usize, second: usize, edge: Edge) {
        let mut pending = vec![(first, second, edge)];
        while let Some((mut a, mut b, edge)) = pending.pop() {
            let size = |node: usize| self.nodes[self.nodes[node].class].members.len();
            if size(a) > size(b) {
                (a, b) = (b, a);
            }
            let (from, to) = (self.nodes[a].class, self.nodes[b].class);
            if from == to {
                continue;
            }
            let mut link = (b, edge);
            while let Some((next, edge)) = self.nodes[a].edge.replace(link) {
                (link, a) = ((a, edge), next);
            }
            for member in std::mem::take(&mut self.nodes[from].members) {
                self.nodes[member].class = to;
                self.nodes[to].members.push(member);
            }
            for parent in std::mem::take(&mut self.nodes[from].parents) {
                pending.push((parent, self.twin(terms, parent), Edge::Congruent));
                self.nodes[to].parents.push(parent);
            }
        }
    }

    /// The terms that lead from s to t, each with why it equals the one before.
    fn path(&self, s: Term, t: Term) -> Vec<(Term, Edge)> {
        let mut ends = [s, t].map(|term| self.numbers[&term]);
        let mut climbs: [Vec<(usize, usize, Edge)>; 2] = Default::default();
        let mut heights = ends.map(|node| HashMap::<usize, usize>::from([(node, 0)]));
        // Both climb in turn, so this costs the length of the path, and not the depth of the tree.
        for own in [0, 1].into_iter().cycle() {
            if let Some(&height) = heights[1 - own].get(&ends[own]) {
                climbs[1 - own].truncate(height);
                break;
            } else if let Some((next, edge)) = self.nodes[ends[own]].edge {
                climbs[own].push((ends[own], next, edge));
                heights[own].insert(next, climbs[own].len());
                ends[own] = next;
            }
        }
        let up = climbs[0].iter().map(|&(_, upper, edge)| (upper, edge));
        let down = climbs[1].iter().rev().map(|&(lower, _, edge)| (lower, edge));
        up.chain(down).map(|(node, edge)| (self.nodes[node].term, edge)).collect()
    }

    fn explain(&mut self, proof: &mut Proof, s: Term, t: Term) -> Result<Derived> {
        if let Some(line) = self.lines.get(&[s, t]) {
            return Ok(line.clone());
        }
        let (mut line, mut reached) = (proof.reflexivity(s)?, s);
        let context = |terms: &mut Terms, term| terms.identity(s, term);
        let places = proof.places(s, context)?;
        for (next, edge) in self.path(s, t) {
            line = match edge {
                Edge::Assumed(identity) => proof.carry_to(line, identity, places, next)?,
                Edge::Congruent => self.carry_arguments(proof, line, [reached, next], &context)?,
            };
            reached = next;
        }
        self.lines.insert([s, t], line.clone());
        Ok(line)
    }

    /// From a line with A(from) on its right to one with A(to), one argument at a time.
    fn carry_arguments(
        &mut self,
        proof: &mut Proof,
        mut line: Derived,
        [from, to]: [Term; 2],
        context: &dyn Fn(&mut Terms, Term) -> Result<Term>,
    ) -> Result<Derived> {
        let mut arguments = proof.terms.children(from).to_vec();
        for (place, new) in proof.terms.children(to).to_vec().into_iter().enumerate() {
            let old = arguments[place];
            if old == new {
                continue;
            }
            let places = proof.places(old, |terms, hole| {
                arguments[place] = hole;
                let term = terms.remake(from, &arguments)?;
                context(terms, term)
            })?;
            arguments[place] = new;
            line = if let [(_, Edge::Assumed(identity))] = self.path(old, new)[..] {
                proof.carry_to(line, identity, places, new)?
            } else {
                let identity = proof.terms.identity(old, new)?;
                let reason = crate::deeper(|| self.explain(proof, old, new))?;
                let line = proof.carry_to(line, identity, places, new)?;
                proof.cut(line, (Left, identity), reason)?
            };
        }
        Ok(line)
    }
}
