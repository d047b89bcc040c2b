//! Small changes to what is finished, made without regard to what it means.

use silk_certs::{EQUALS_IND, EQUALS_NAT, Kind, Op, Version};
use silk_kernel::{Head, Role, Sort, Symbol};

use super::terms::Scope;
use super::{Damage, Generator};
use crate::dice::Dice;
use crate::expr::{Depth, Expr, Images};
use crate::script::{Leaf, PLACES, ROLES, RULES, SORTS, Script, Step, rule};
use crate::theory::Declaration;

/// A name at the edge of what the format allows, or of what prints plainly.
pub(crate) fn odd_name(dice: &mut Dice) -> String {
    const EDGES: [u32; 20] = [
        0x20, 0x28, 0x29, 0x2c, 0x60, 0x7f, 0xa0, 0xad, 0x61c, 0x1680, 0x180e, 0x2000, 0x200f,
        0x2028, 0x202f, 0x205f, 0x206f, 0x3000, 0xfeff, 0x430,
    ];
    match dice.below(6) {
        0 => dice
            .among(["=", "=nat", "forall", "n", "s", "0", "ω", "+", "<", "O", "", "k", "x"])
            .into(),
        1 => dice.among(["c0", "P1", "P2", "x3"]).into(),
        2 => dice.among(["w", "é"]).repeat(dice.among([127, 128, 255, 256, 257])),
        _ => {
            let letter =
                char::from_u32(dice.among(EDGES) + dice.among([1, 1, 0, 2]) - 1).unwrap_or('?');
            format!("{}{letter}{}", dice.among(["", "a"]), dice.among(["", "b"]))
        }
    }
}

fn intricacy(step: &Step) -> usize {
    match step {
        Step::Rule(Op::WeakenLeft | Op::WeakenRight, _) => 0,
        Step::Leaf(_, Leaf::Link(..) | Leaf::SelfLink(_)) => 3,
        Step::Base(..) => 2,
        step => step.terms().len().clamp(1, 2),
    }
}

impl Generator<'_, '_> {
    pub(super) fn damage_blindly(&mut self, script: &mut Script) {
        let (steps, symbols) = (&mut script.steps, &mut script.theory.symbols);
        let place = self.dice.below(steps.len());
        match self.pending.take_if(|damage| damage.is_blind()) {
            Some(Damage::Version) => script.version = Version::One,
            Some(Damage::Kind) => script.kind = Kind::Lk,
            Some(Damage::BarredName) => {
                let (name, sort) =
                    self.dice.among([(EQUALS_IND, Sort::Ind), (EQUALS_NAT, Sort::Nat)]);
                symbols.push(Declaration::new(Role::Uninterpreted, &[sort; 2], Sort::Prop));
                let named = if self.dice.one_in(2) {
                    self.dice.below(symbols.len())
                } else {
                    symbols.len() - 1
                };
                symbols[named].name = Some(name.into());
            }
            Some(Damage::Name) => {
                let named = self.dice.below(symbols.len());
                symbols[named].name = Some(odd_name(self.dice).into());
            }
            Some(Damage::Declaration) => {
                let defined = self.theory.select(|_, it| it.role == Role::Defined);
                let changed = self.dice.pick(&defined).filter(|_| !self.dice.one_in(8));
                let changed =
                    changed.map_or_else(|| self.dice.below(symbols.len()), |it| it.0 as usize);
                self.change_declaration(&mut symbols[changed]);
            }
            Some(Damage::Order) => match self.dice.below(6) {
                0 => drop(steps.remove(place)),
                1 => steps.insert(place, steps[place].clone()),
                2 => steps.swap(place, place.saturating_sub(1)),
                3 => steps.truncate(place),
                4 => steps.insert(place, self.bare_step()),
                _ => {
                    let other = self.dice.below(steps.len());
                    steps.insert(place, steps[other].clone());
                }
            },
            Some(_) => {
                // The plainest steps are the most, so the others get chances of their own.
                let least = self.dice.below(4);
                let skipped = steps[place..].iter().position(|it| intricacy(it) >= least);
                self.change_step(&mut steps[place + skipped.unwrap_or(0)]);
            }
            None => {}
        }
    }

    fn bare_step(&mut self) -> Step {
        Step::Bare(self.dice.among([Op::Br, Op::CcR, Op::CcL, Op::ClLke, Op::ClSc, Op::Shelve]))
    }

    /// Changes one field.
    pub(crate) fn change_step(&mut self, step: &mut Step) {
        let count = step.terms().len();
        match (self.dice.below(6), &mut *step) {
            (_, Step::Bare(_)) => *step = self.bare_step(),
            (0, Step::Numbered(op, _)) => {
                *op = self.dice.among([Op::Copy, Op::Unshelve, Op::Focus])
            }
            (_, Step::Numbered(_, number)) | (0, Step::Leaf(_, Leaf::Link(number, _))) => {
                *number = self.near_word(*number);
            }
            (0, Step::Rule(_, terms)) => *step = rule(self.dice.among(RULES), terms),
            (1, Step::Rule(op, terms)) => {
                // The rules are listed with their mirror images and their duals beside them.
                let at = RULES.iter().position(|it| it == op).unwrap_or(0)
                    + self.dice.among([1, 2, 19, 20]);
                *step = rule(RULES[at % RULES.len()], terms);
            }
            (0, Step::Base(op, _)) => *op = if *op == Op::ClBc { Op::ClBcPlain } else { Op::ClBc },
            (1..4, Step::Base(_, statement)) => self.misstate(statement),
            (1, Step::Leaf(place, _)) => *place = self.dice.among(PLACES),
            (2 | 3, Step::Leaf(_, Leaf::Link(_, by) | Leaf::SelfLink(by))) => {
                self.change_images(by)
            }
            _ => {
                let mut countdown = self.dice.below(count) + 1;
                *step = step.map(|term| {
                    countdown = countdown.wrapping_sub(1);
                    if countdown == 0 { self.change_term(term) } else { term.clone() }
                });
            }
        }
    }

    /// Breaks one condition of a link in one position, or does no harm.
    fn change_images(&mut self, by: &mut Images) {
        let symbol = Symbol(self.dice.below(self.theory.symbols.len() + 1) as u32);
        let (term, pair) = (self.dice.below(by.terms.len()), self.dice.below(by.schematic.len()));
        match (self.dice.below(10), by.terms.get_mut(term), by.schematic.get_mut(pair)) {
            (0, Some(entry), _) => entry.0 = symbol,
            (1, Some((variable, image)), _) => {
                let again = (
                    *variable,
                    if self.dice.one_in(2) { image.clone() } else { self.near_miss(image) },
                );
                by.terms.insert(self.dice.below(by.terms.len() + 1), again);
            }
            (2, _, Some(entry)) => {
                *if self.dice.one_in(2) { &mut entry.0 } else { &mut entry.1 } = symbol
            }
            (3, _, Some(&mut (variable, other))) => {
                let again = (variable, self.dice.among([other, variable]));
                by.schematic.insert(self.dice.below(by.schematic.len() + 1), again);
            }
            (4, ..) => {
                let sort = self.theory.get(symbol).map_or(Sort::Ind, |it| it.sort);
                by.terms.insert(term, (symbol, self.term(sort, 1, Scope::OPEN)));
            }
            (5, ..) => {
                by.schematic.insert(pair, (symbol, self.dice.among([symbol, Symbol(symbol.0 ^ 1)])))
            }
            (8, ..) => self.dice.shuffle(&mut by.indices),
            (9, ..) => by.indices.insert(0, self.index(1, Scope::OPEN)),
            (6, ..) => drop(by.indices.drain(..self.dice.below(by.indices.len() + 1))),
            _ => {
                let (place, index) =
                    (self.dice.below(by.indices.len() + 1), self.term(Sort::Nat, 2, Scope::OPEN));
                by.indices.splice(place..by.indices.len().min(place + 1), [index]);
            }
        }
    }

    /// Changes a part of a signature, an equation or the order.
    pub(crate) fn change_declaration(&mut self, own: &mut Declaration) {
        let (number, rank) =
            (self.dice.below(own.equations.len()), self.dice.below(own.order.len()));
        if own.equations.is_empty() {
            let place = self.dice.below(own.arguments.len() + 1);
            return match self.dice.below(4) {
                0 => own.role = self.dice.among(ROLES),
                1 => own.sort = self.dice.among(SORTS),
                _ => {
                    drop(own.arguments.splice(
                        place..own.arguments.len().min(place + 1),
                        [self.dice.among(SORTS)],
                    ))
                }
            };
        }
        let [left, right] = own.equations[number].clone();
        let is_call = |part: &&Expr| part.head() == left.head();
        let calls: Vec<&Expr> = right.parts().filter(is_call).collect();
        match (self.dice.below(12), self.dice.pick(&calls)) {
            (0, _) => drop(own.equations.remove(number)),
            (1, _) => own.order.insert(rank, self.dice.below(own.arguments.len() + 1) as u32),
            (2, _) => self.dice.shuffle(&mut own.order),
            (3, _) if !own.order.is_empty() => own.order[rank] = self.near_word(own.order[rank]),
            (4 | 5, _) => {
                let other = [self.near_pattern(&left), right];
                own.equations.insert(self.dice.below(own.equations.len() + 1), other);
            }
            (6, _) => own.equations[number][0] = self.near_pattern(&left),
            (7, _) => own.equations[number][0] = self.change_term(&left),
            (8 | 9, Some(call)) => {
                let mut arguments = call.children().to_vec();
                let at = own.order.get(rank).map_or(0, |&position| position as usize);
                if let Some((argument, pattern)) =
                    arguments.get_mut(at).zip(left.children().get(at))
                {
                    *argument = if self.dice.one_in(2) {
                        pattern.clone()
                    } else {
                        self.near_pattern(pattern)
                    };
                }
                let (other, mut is_first) = (Expr::new(call.head(), arguments), true);
                let changed = &mut |part: &Expr, _| {
                    (part == call && std::mem::take(&mut is_first)).then(|| other.clone())
                };
                own.equations[number][1] = right.replace(changed);
            }
            _ => own.equations[number][1] = self.change_term(&right),
        }
    }

    /// Other counts at one number of a pattern.
    fn near_pattern(&mut self, pattern: &Expr) -> Expr {
        self.change_a_part(pattern, |this, part, _| {
            match (this.theory.sort(part), part.split_plus()) {
                (Sort::Nat, (base, count))
                    if part.head() != pattern.head() || part.children().len() < 2 =>
                {
                    base.plus(this.near_number(count))
                }
                _ => part.clone(),
            }
        })
    }

    pub(crate) fn change_term(&mut self, term: &Expr) -> Expr {
        if self.dice.one_in(4) { self.with_a_stray_part(term) } else { self.near_miss(term) }
    }

    /// The term with one small change, which mostly keeps it well sorted.
    pub(crate) fn near_miss(&mut self, term: &Expr) -> Expr {
        self.change_a_part(term, Self::twist)
    }

    /// The term with one part that is loose, is a variable of an equation, or is ill sorted.
    pub(super) fn with_a_stray_part(&mut self, term: &Expr) -> Expr {
        self.change_a_part(term, |this, part, depth| {
            let own = this.theory.sort(part);
            let sort = if own == Sort::Prop { this.sort() } else { own };
            let stray = match this.dice.below(8) {
                0..3 => Head::Bound(sort, depth[sort as usize]),
                3 => Head::Bound(sort, this.near_word(depth[sort as usize])),
                4 => Head::Slot(sort, 0),
                5 => Head::Slot(sort, this.near_word(1)),
                6 => return this.misapplied(part),
                _ => {
                    return this.term(
                        if own == Sort::Ind { Sort::Nat } else { Sort::Ind },
                        0,
                        Scope::OPEN,
                    );
                }
            };
            if own == Sort::Prop { this.atom_about(Expr::leaf(stray)) } else { Expr::leaf(stray) }
        })
    }

    /// One argument more or less, or a head that nothing may have.
    fn misapplied(&mut self, part: &Expr) -> Expr {
        let (mut head, mut children) = (part.head(), part.children().to_vec());
        match (&mut head, self.dice.below(3)) {
            (Head::Apply(symbol), 0) => symbol.0 = self.near_word(symbol.0),
            (Head::Apply(_), 1) => drop(children.pop()),
            (Head::Apply(_), _) => children.push(children.last().unwrap_or(part).clone()),
            (Head::Forall(sort) | Head::Exists(sort) | Head::Equals(sort), _) => {
                *sort = self.dice.among(SORTS)
            }
            _ => return Expr::leaf(self.dice.among([Head::Bound, Head::Slot])(Sort::Prop, 0)),
        }
        Expr::new(head, children)
    }

    /// Any part is as likely as another, but the last ones and the leaves get a chance of their own.
    pub(super) fn change_a_part(
        &mut self,
        term: &Expr,
        mut change: impl FnMut(&mut Self, &Expr, Depth) -> Expr,
    ) -> Expr {
        let (size, wants_a_leaf) = (term.size().min(u16::MAX.into()) as usize, self.dice.one_in(3));
        let mut before = Some(if self.dice.one_in(6) {
            size - 1 - self.dice.below(size.min(3))
        } else {
            self.dice.below(size)
        });
        term.replace(&mut |part, depth| match before {
            Some(0) if wants_a_leaf && !part.children().is_empty() => None,
            Some(0) => before.take().map(|_| change(self, part, depth)),
            Some(count) if count < part.size() as usize => before.replace(count - 1).and(None),
            _ => {
                before = before.map(|count| count - part.size() as usize);
                Some(part.clone())
            }
        })
    }

    pub(super) fn twist(&mut self, part: &Expr, bound: Depth) -> Expr {
        let mut children = part.children().to_vec();
        let head = match part.head() {
            _ if self.dice.one_in(4) => None,
            head if children.len() > 1 && self.dice.one_in(2) => {
                let (place, other) = (self.dice.below(children.len() - 1), children.len() - 1);
                children.swap(place, if self.dice.one_in(2) { other } else { place + 1 });
                Some(head)
            }
            Head::And | Head::Or | Head::Implies => {
                Some(self.dice.among([Head::And, Head::Or, Head::Implies]))
            }
            Head::Forall(sort) if self.dice.one_in(2) => Some(Head::Exists(sort)),
            Head::Exists(sort) if self.dice.one_in(2) => Some(Head::Forall(sort)),
            Head::Forall(_) | Head::Exists(_) | Head::Not => Some(self.quantifier()),
            Head::True => Some(Head::False),
            Head::False => Some(Head::True),
            Head::Zero => return part.plus(self.near_number(0)),
            Head::Plus(count) => Some(Head::Plus(self.near_number(count))),
            Head::Parameter(number) => Some(Head::Parameter(self.near_word(number))),
            Head::Bound(sort, index) => Some(Head::Bound(sort, self.near_word(index))),
            Head::Slot(sort, number) => Some(Head::Slot(sort, self.near_word(number))),
            Head::Apply(symbol) => {
                let own = self.theory.get(symbol).map(|it| (&it.arguments, it.sort));
                let alike = self
                    .theory
                    .select(|other, it| other != symbol && Some((&it.arguments, it.sort)) == own);
                self.dice.pick(&alike).map(Head::Apply)
            }
            _ => None,
        };
        match head {
            Some(head) => Expr::new(head, children),
            None => self.term(self.theory.sort(part), 1, Scope { bound, ..Scope::OPEN }),
        }
    }

    /// A neighbour, or a number that agrees with it in its low bits.
    fn near_number(&mut self, number: u64) -> u64 {
        match self.dice.below(if self.scale.is_wild { 6 } else { 3 }) {
            0 | 1 => number.saturating_add(1),
            2 | 3 => number.saturating_sub(1),
            4 => number ^ self.dice.modulus(),
            _ if number < 256 => number ^ 1 << self.dice.below(9),
            _ => number % self.dice.modulus(),
        }
    }

    fn near_word(&mut self, word: u32) -> u32 {
        u32::try_from(self.near_number(word.into()))
            .unwrap_or_else(|_| u32::MAX - self.dice.below(3) as u32)
    }
}
