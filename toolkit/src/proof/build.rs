//! The one builder. It checks each inference with the kernel's own code, and adds the
//! structural rules.

use hashbrown::HashMap;
use silk_certs::Label;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{
    Error, Head, Leaf, Limit, Rule, Sequent, Side, Sort, Statement, Substitution, Term,
};

use super::connective::{Parts, parts_for};
use super::{Body, Group, Node, NodeId, Proof, Signed, principal};
use crate::error::Result;

const BYTES_PER_NODE: usize = 2 * size_of::<Node>();

/// A node with its conclusion. To use a line twice, clone it: the certificate then has `copy`.
#[derive(Clone, Debug)]
pub(crate) struct Derived {
    pub(crate) node: NodeId,
    pub(crate) sequent: Sequent,
}

impl Derived {
    pub(crate) fn statement(&self) -> Statement {
        let side = |wanted| self.sequent.formulas().filter(move |f| f.0 == wanted).map(|f| f.1);
        Statement { left: side(Left).collect(), right: side(Right).collect() }
    }

    /// Whether the formula stands on that side twice or more.
    fn repeats(&mut self, side: Side, formula: Term) -> bool {
        if self.sequent.remove(side, formula).is_err() {
            return false;
        }
        let repeats = self.sequent.contains(side, formula);
        self.sequent.add(side, formula);
        repeats
    }
}

impl Proof {
    /// A ⊢ A.
    pub(crate) fn axiom(&mut self, formula: Term) -> Result<Derived> {
        self.leaf(Leaf::Axiom(formula), None)
    }

    /// An axiom or a link. `invariant` is the statement of the schema, in its step case only.
    pub(crate) fn leaf(&mut self, leaf: Leaf, invariant: Option<&Statement>) -> Result<Derived> {
        self.check_leaf(&leaf, invariant)?;
        let sequent = self.leaf_formulas(&leaf, invariant)?;
        Ok(Derived { node: self.add(Node::Leaf(leaf))?, sequent })
    }

    fn check_leaf(&mut self, leaf: &Leaf, invariant: Option<&Statement>) -> Result<()> {
        let store = &mut self.terms.store;
        match leaf {
            &Leaf::Axiom(formula) => store.require_closed(formula, Sort::Prop)?,
            &Leaf::Reflexivity(identity) => {
                store.require_closed(identity, Sort::Prop)?;
                let [s, t] =
                    self.terms.as_identity(identity).ok_or(Error::NotAnIdentity(identity))?;
                if s != t {
                    return Err(Error::NotReflexive(identity).into());
                }
            }
            Leaf::Link(target, _) => {
                self.groups.get(*target as usize).ok_or(Error::NotAClosedGroup)?;
            }
            Leaf::SelfLink(by) => {
                invariant.ok_or(Error::SelfLinkInBase)?;
                if by.indices.first() != Some(&store.make(Head::Parameter(0), &[])?) {
                    return Err(Error::SelfLinkNotAtN.into());
                }
            }
            _ => {}
        }
        if let (Leaf::Link(_, by) | Leaf::SelfLink(by), false) = (leaf, self.terms.uses_open_links)
        {
            self.terms.store.substitute(&Statement::default(), by)?;
        }
        Ok(())
    }

    /// Exactly this inference.
    pub(crate) fn unary(&mut self, rule: Rule, premise: Derived) -> Result<Derived> {
        let Derived { node, mut sequent } = premise;
        self.terms.store.infer(rule, &mut sequent, None)?;
        Ok(Derived { node: self.add(Node::Unary(rule, node))?, sequent })
    }

    /// Exactly this inference.
    pub(crate) fn binary(
        &mut self,
        rule: Rule,
        first: Derived,
        second: Derived,
    ) -> Result<Derived> {
        let Derived { node, mut sequent } = first;
        self.terms.store.infer(rule, &mut sequent, Some(second.sequent))?;
        Ok(Derived { node: self.add(Node::Binary(rule, node, second.node))?, sequent })
    }

    /// The inference as if sequents were sets: an auxiliary formula that is missing is weakened
    /// in, one that is repeated is contracted, and so is the principal formula afterwards.
    pub(crate) fn apply(
        &mut self,
        rule: Rule,
        first: Derived,
        second: Option<Derived>,
    ) -> Result<Derived> {
        let [in_first, in_second] = self.auxiliaries(rule)?;
        let first = self.gather(first, &in_first)?;
        let conclusion = match second {
            None => self.unary(rule, first)?,
            Some(second) => {
                let second = self.gather(second, &in_second)?;
                self.binary(rule, first, second)?
            }
        };
        self.gather(conclusion, principal(rule).as_slice())
    }

    /// [`Proof::apply`] for two premises, which also contracts what both of them have. It costs
    /// the width of the narrower one.
    pub(crate) fn join(&mut self, rule: Rule, first: Derived, second: Derived) -> Result<Derived> {
        let width = first.sequent.formulas().zip(second.sequent.formulas()).count();
        let is_first_narrower = first.sequent.formulas().nth(width).is_none();
        let (read, asked) = if is_first_narrower { (&first, &second) } else { (&second, &first) };
        let common: Vec<Signed> =
            read.sequent.formulas().filter(|f| asked.sequent.contains(f.0, f.1)).collect();
        let mut line = self.apply(rule, first, Some(second))?;
        for (side, formula) in common {
            if line.repeats(side, formula) {
                line = self.contract(line, side, formula)?;
            }
        }
        Ok(line)
    }

    /// Cuts a formula that `line` has on this side, and `other` on the opposite one.
    pub(crate) fn cut(
        &mut self,
        line: Derived,
        (side, formula): Signed,
        other: Derived,
    ) -> Result<Derived> {
        let (first, second) = if side == Right { (line, other) } else { (other, line) };
        self.join(Rule::Cut(formula), first, second)
    }

    /// The formulas that a rule takes from its first premise, and from its second.
    pub(crate) fn auxiliaries(&mut self, rule: Rule) -> Result<[Vec<(Side, Term)>; 2]> {
        let (side, formula) = match (rule, principal(rule)) {
            (Rule::Cut(formula), _) => return Ok([vec![(Right, formula)], vec![(Left, formula)]]),
            (_, principal) => principal.ok_or(Error::NoSuchPair)?,
        };
        let first = match rule {
            Rule::WeakenLeft(_) | Rule::WeakenRight(_) => vec![],
            Rule::ContractLeft(_) | Rule::ContractRight(_) => vec![(side, formula); 2],
            Rule::RewriteLeft(_, old) | Rule::RewriteRight(_, old) => vec![(side, old)],
            Rule::SubstituteLeft(_, identity, places)
            | Rule::SubstituteRight(_, identity, places) => {
                vec![(Left, identity), (side, self.replaced(formula, identity, places)?)]
            }
            Rule::ForallLeft(_, t)
            | Rule::ForallRight(_, t)
            | Rule::ExistsLeft(_, t)
            | Rule::ExistsRight(_, t) => vec![(side, self.terms.store.instantiate(formula, t)?)],
            _ => match parts_for(rule, formula, self.terms.children(formula)) {
                Parts::Together(_, operands) => operands,
                Parts::Apart(_, [first, second]) => return Ok([vec![first], vec![second]]),
                _ => return Err(Error::WrongConnective(formula).into()),
            },
        };
        Ok([first, vec![]])
    }

    pub(crate) fn weaken(&mut self, line: Derived, side: Side, formula: Term) -> Result<Derived> {
        let rule = if side == Left { Rule::WeakenLeft } else { Rule::WeakenRight };
        self.unary(rule(formula), line)
    }

    pub(crate) fn contract(&mut self, line: Derived, side: Side, formula: Term) -> Result<Derived> {
        let rule = if side == Left { Rule::ContractLeft } else { Rule::ContractRight };
        self.unary(rule(formula), line)
    }

    /// Replaces a formula by one with the same normal form. If they are equal, adds nothing.
    pub(crate) fn rewrite(
        &mut self,
        line: Derived,
        side: Side,
        old: Term,
        new: Term,
    ) -> Result<Derived> {
        let rule = if side == Left { Rule::RewriteLeft } else { Rule::RewriteRight };
        if old == new { Ok(line) } else { self.unary(rule(new, old), line) }
    }

    /// Weakens and contracts until each of these few formulas occurs as often as it is listed.
    fn gather(&mut self, mut line: Derived, formulas: &[(Side, Term)]) -> Result<Derived> {
        for (position, &(side, formula)) in formulas.iter().enumerate() {
            if formulas[..position].contains(&(side, formula)) {
                line = self.weaken(line, side, formula)?;
                continue;
            }
            if !line.sequent.contains(side, formula) {
                line = self.weaken(line, side, formula)?;
            }
            while line.repeats(side, formula) {
                line = self.contract(line, side, formula)?;
            }
        }
        Ok(line)
    }

    /// Contracts and weakens to exactly the target. Fails with `Error::Surplus` on a formula that
    /// the target lacks.
    pub(crate) fn fit(&mut self, mut line: Derived, target: &Statement) -> Result<Derived> {
        let mut wanted: HashMap<(Side, Term), usize> = HashMap::new();
        target.formulas().for_each(|entry| *wanted.entry(entry).or_default() += 1);
        let held: Vec<(Side, Term)> = line.sequent.formulas().collect();
        self.terms.spend(wanted.len() + held.len())?;
        for (side, formula) in held {
            match wanted.get_mut(&(side, formula)) {
                None => return Err(Error::Surplus(side, formula).into()),
                Some(0) => line = self.contract(line, side, formula)?,
                Some(count) => *count -= 1,
            }
        }
        for (side, formula) in target.formulas() {
            if let Some(count @ 1..) = wanted.get_mut(&(side, formula)) {
                *count -= 1;
                line = self.weaken(line, side, formula)?;
            }
        }
        Ok(line)
    }

    /// [`Proof::fit`], after rewriting each formula that the target lacks to one that it has.
    pub(crate) fn fit_by_rewriting(
        &mut self,
        mut line: Derived,
        target: &Statement,
    ) -> Result<Derived> {
        let wanted: Sequent = target.formulas().collect();
        let strays: Vec<_> =
            line.sequent.formulas().filter(|f| !wanted.contains(f.0, f.1)).collect();
        // Normal forms can be dear, so formulas that the line has already are tried last.
        let (kept, new): (Vec<_>, Vec<_>) =
            target.formulas().partition(|f| line.sequent.contains(f.0, f.1));
        let mut candidates = new.into_iter().chain(kept);
        let mut by_normal_form = HashMap::new();
        for (side, old) in strays {
            let key = (side, self.terms.store.normalize(old)?);
            while !by_normal_form.contains_key(&key) {
                let (at, formula) = candidates.next().ok_or(Error::Surplus(side, old))?;
                by_normal_form.entry((at, self.terms.store.normalize(formula)?)).or_insert(formula);
            }
            line = self.rewrite(line, side, old, by_normal_form[&key])?;
        }
        self.fit(line, target)
    }

    /// What the base case and the step case of a schema must end in.
    pub(crate) fn case_goals(&mut self, statement: &Statement) -> Result<[Statement; 2]> {
        let n = self.terms.make(Head::Parameter(0), &[])?;
        let [zero, successor] = [self.terms.numeral(0)?, self.terms.make(Head::Plus(1), &[n])?]
            .map(|index| Substitution { indices: vec![index], ..Substitution::default() });
        let store = &mut self.terms.store;
        Ok([store.substitute(statement, &zero)?, store.substitute(statement, &successor)?])
    }

    /// Fits the line to the statement, and closes a group. Returns its number, for links.
    pub(crate) fn add_lemma(
        &mut self,
        label: Label,
        statement: Statement,
        line: Derived,
    ) -> Result<u32> {
        let body = Body::Lemma(self.fit(line, &statement)?.node);
        Ok(self.add_group(label, statement, body))
    }

    /// Fits both cases to their goals, and closes a group. Returns its number, for links.
    pub(crate) fn add_schema(
        &mut self,
        label: Label,
        statement: Statement,
        base: Derived,
        step: Derived,
    ) -> Result<u32> {
        let [base_goal, step_goal] = self.case_goals(&statement)?;
        let (base, step) = (self.fit(base, &base_goal)?.node, self.fit(step, &step_goal)?.node);
        Ok(self.add_group(label, statement, Body::Schema { base, step }))
    }

    fn add_group(&mut self, label: Label, statement: Statement, body: Body) -> u32 {
        self.groups.push(Group { label, statement, body, is_optional: false });
        self.groups.len() as u32 - 1
    }

    /// Drops the nodes that were added after all those of the groups.
    pub(crate) fn drop_loose_nodes(&mut self) {
        let last = self.groups.iter().flat_map(|group| group.body.roots()).max();
        let kept = last.map_or(0, |root| root.0 as usize + 1);
        self.terms.give_back((self.nodes.len() - kept) * BYTES_PER_NODE);
        self.nodes.truncate(kept);
    }

    /// Adds a node without checking it.
    pub(crate) fn add(&mut self, node: Node) -> Result<NodeId> {
        self.terms.keep(BYTES_PER_NODE)?;
        let id = NodeId(self.nodes.len().try_into().or(Err(Error::Limit(Limit::Word)))?);
        self.nodes.push(node);
        Ok(id)
    }
}
