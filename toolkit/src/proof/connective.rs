//! The rules for the connectives and the quantifiers, by the formula that they bring in.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Rule, Side, Term};

struct ConnectiveRule {
    side: Side,
    head: Head,
    rule: fn(Term) -> Rule,
    premises: usize,
    /// The side on which each operand stands above the rule.
    operands: &'static [Side],
}

static CONNECTIVE_RULES: [ConnectiveRule; 8] = [
    row(Left, Head::Not, Rule::NotLeft, 1, &[Right]),
    row(Right, Head::Not, Rule::NotRight, 1, &[Left]),
    row(Left, Head::And, Rule::AndLeft, 1, &[Left, Left]),
    row(Right, Head::And, Rule::AndRight, 2, &[Right, Right]),
    row(Left, Head::Or, Rule::OrLeft, 2, &[Left, Left]),
    row(Right, Head::Or, Rule::OrRight, 1, &[Right, Right]),
    row(Left, Head::Implies, Rule::ImpliesLeft, 2, &[Right, Left]),
    row(Right, Head::Implies, Rule::ImpliesRight, 1, &[Left, Right]),
];

const fn row(
    side: Side,
    head: Head,
    rule: fn(Term) -> Rule,
    premises: usize,
    operands: &'static [Side],
) -> ConnectiveRule {
    ConnectiveRule { side, head, rule, premises, operands }
}

/// What the rule for a connective needs in its premises.
pub(crate) enum Parts<T> {
    /// All of these in one premise.
    Together(fn(Term) -> Rule, Vec<(Side, T)>),
    /// One in each of two premises.
    Apart(fn(Term) -> Rule, [(Side, T); 2]),
    /// It is ⊥ on the left or ⊤ on the right.
    Axiom(Leaf),
    /// It is ⊤ on the left or ⊥ on the right.
    Useless,
    /// It is an atom, or has a quantifier at its root.
    Opaque,
}

impl ConnectiveRule {
    fn find(side: Side, head: Head) -> Option<&'static Self> {
        CONNECTIVE_RULES.iter().find(|row| row.side == side && row.head == head)
    }

    fn parts<T: Copy>(&self, children: &[T]) -> Parts<T> {
        let mut operands = self.operands.iter().copied().zip(children.iter().copied());
        if children.len() != self.operands.len() {
            Parts::Opaque
        } else if self.premises == 1 {
            Parts::Together(self.rule, operands.collect())
        } else {
            let mut next = || operands.next().expect("each premise has an operand");
            Parts::Apart(self.rule, [next(), next()])
        }
    }
}

/// The parts of a formula with this root, on this side.
pub(crate) fn parts<T: Copy>(side: Side, (head, children): (Head, &[T])) -> Parts<T> {
    match (side, head) {
        (Left, Head::False) => Parts::Axiom(Leaf::False),
        (Right, Head::True) => Parts::Axiom(Leaf::True),
        (_, Head::True | Head::False) => Parts::Useless,
        _ => ConnectiveRule::find(side, head).map_or(Parts::Opaque, |row| row.parts(children)),
    }
}

/// The parts that a rule takes, given its principal formula with that formula's children.
pub(super) fn parts_for(rule: Rule, formula: Term, children: &[Term]) -> Parts<Term> {
    let row = CONNECTIVE_RULES.iter().find(|row| (row.rule)(formula) == rule);
    row.map_or(Parts::Opaque, |row| row.parts(children))
}

/// The rule that brings ¬, ∧, ∨ or → in on that side. For another head, one that the kernel refuses.
pub(crate) fn connective_rule(side: Side, head: Head) -> fn(Term) -> Rule {
    let row =
        ConnectiveRule::find(side, head).or_else(|| ConnectiveRule::find(side, Head::Implies));
    row.expect("→ has a rule on each side").rule
}

/// The rule that brings ∀ or ∃ in on that side.
pub(crate) fn quantifier_rule(side: Side, head: Head) -> fn(Term, Term) -> Rule {
    match (side, head) {
        (Left, Head::Forall(_)) => Rule::ForallLeft,
        (Right, Head::Forall(_)) => Rule::ForallRight,
        (Left, _) => Rule::ExistsLeft,
        (Right, _) => Rule::ExistsRight,
    }
}
