//! A script as the bytes of a certificate. Nothing is checked, so a wrong script can be written.

use silk_certs::{Kind, Op};
use silk_kernel::{Head, Role, Side, Sort, Symbol};

use crate::dice::{Dice, seeded_input};
use crate::expr::{Expr, ExprMap, Images};
use crate::script::{Leaf, Script, Step};
use crate::theory::{Declaration, Theory};

pub(crate) const MAGIC: &[u8] = b"\x89SiLK\r\n\x1a";
pub(crate) const END: &[u8] = b"\0KLiS";

struct Writer<'a> {
    theory: &'a Theory,
    bytes: Vec<u8>,
    records: usize,
    /// What each term record makes, and the last record that makes each term.
    terms: Vec<Expr>,
    numbers: ExprMap<usize>,
    declared: usize,
}

/// Ends the bytes with their hash.
pub(crate) fn seal(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend(*blake3::hash(&bytes).as_bytes());
    bytes
}

pub(crate) fn op_of(head: Head) -> Op {
    match head {
        Head::Zero => Op::Zero,
        Head::Plus(_) => Op::Plus,
        Head::Parameter(_) => Op::Parameter,
        Head::Bound(..) => Op::Bound,
        Head::Slot(..) => Op::Slot,
        Head::Apply(_) => Op::Apply,
        Head::True => Op::True,
        Head::False => Op::False,
        Head::Not => Op::Not,
        Head::And => Op::And,
        Head::Or => Op::Or,
        Head::Implies => Op::Implies,
        Head::Forall(_) => Op::Forall,
        Head::Exists(_) => Op::Exists,
        Head::Equals(_) => Op::Equals,
        head => unreachable!("the harness never makes {head:?}"),
    }
}

impl Script {
    pub(crate) fn certificate(&self) -> Vec<u8> {
        let mut writer = Writer {
            theory: &self.theory,
            bytes: Vec::with_capacity(1024),
            records: 0,
            terms: Vec::with_capacity(128),
            numbers: ExprMap::with_capacity_and_hasher(128, Default::default()),
            declared: 0,
        };
        writer.bytes.extend(MAGIC);
        writer.bytes.extend([self.version as u8, u8::from(self.kind == Kind::Lk)]);
        let seed = seeded_input((self.padding + self.steps.len()) as u64);
        let (dice, mut padding) = (&mut Dice::new(&seed), self.padding);
        for step in &self.steps {
            if padding > 0 && !writer.terms.is_empty() && !matches!(step, Step::Bare(Op::Label)) {
                let count = dice.among([0, 0, 0, 1, 1, padding.div_ceil(2), padding]);
                (0..count).for_each(|_| writer.pad(dice));
                padding -= count;
            }
            writer.step(step);
        }
        writer.declare_below(self.theory.symbols.len());
        writer.bytes.extend(END);
        seal(writer.bytes)
    }
}

fn stem(declaration: &Declaration) -> char {
    match (declaration.role, declaration.sort, declaration.arguments.is_empty()) {
        (Role::Variable, _, true) => 'x',
        (Role::Variable, _, false) => 'z',
        (Role::Defined, Sort::Prop, _) => 'D',
        (Role::Defined, ..) => 'd',
        (_, Sort::Prop, _) => 'P',
        (_, _, true) => 'c',
        (_, _, false) => 'f',
    }
}

impl Writer<'_> {
    fn start(&mut self, op: Op) {
        self.bytes.push(op as u8);
        self.records += 1;
    }

    fn number(&mut self, number: u64) {
        let (mark, length) = match number {
            ..=250 => return self.bytes.push(number as u8),
            251..=0xffff => (251, 2),
            0x1_0000..=0xffff_ffff => (252, 4),
            _ => (253, 8),
        };
        self.bytes.push(mark);
        self.bytes.extend(&number.to_le_bytes()[..length]);
    }

    fn list<T>(&mut self, items: &[T], mut item: impl FnMut(&mut Self, &T)) {
        self.number(items.len() as u64);
        items.iter().for_each(|it| item(self, it));
    }

    fn name(&mut self, name: &str) {
        self.number(name.len() as u64);
        self.bytes.extend(name.as_bytes());
    }

    fn reference(&mut self, term: &Expr) {
        self.number((self.terms.len() - 1 - self.numbers[term]) as u64);
    }

    fn step(&mut self, step: &Step) {
        step.terms().into_iter().for_each(|term| self.need(term));
        match step {
            Step::Leaf(place, leaf) => self.leaf(*place as u8, leaf),
            Step::Rule(op, terms) => {
                self.start(*op);
                terms.iter().for_each(|term| self.reference(term));
            }
            Step::Base(op, sequent) => {
                self.start(*op);
                for side in [Side::Left, Side::Right] {
                    let formulas = sequent.iter().filter(|entry| entry.0 == side);
                    self.number(formulas.clone().count() as u64);
                    formulas.for_each(|entry| self.reference(&entry.1));
                }
            }
            Step::Numbered(op, place) => {
                self.start(*op);
                self.number((*place).into());
            }
            Step::Bare(Op::Label) => {
                let name = format!("claim{}", self.records);
                self.start(Op::Label);
                self.name(&name);
                self.list(&["n", "m", "k"], |this, name| this.name(name));
            }
            Step::Bare(op) => self.start(*op),
        }
    }

    fn leaf(&mut self, place: u8, leaf: &Leaf) {
        if let Leaf::Link(_, by) | Leaf::SelfLink(by) = leaf {
            let renamed = by.schematic.iter().flat_map(|&(from, to)| [from, to]);
            renamed.chain(by.terms.iter().map(|pair| pair.0)).for_each(|it| self.need_symbol(it));
        }
        self.start(match leaf {
            Leaf::Axiom(_) => Op::Axiom,
            Leaf::Reflexivity(_) => Op::Reflexivity,
            Leaf::True => Op::TrueAxiom,
            Leaf::False => Op::FalseAxiom,
            Leaf::Link(..) => Op::Link,
            Leaf::SelfLink(_) => Op::SelfLink,
        });
        self.bytes.push(place);
        match leaf {
            Leaf::Axiom(formula) | Leaf::Reflexivity(formula) => self.reference(formula),
            Leaf::True | Leaf::False => {}
            Leaf::Link(target, by) => {
                self.number((*target).into());
                self.images(by);
            }
            Leaf::SelfLink(by) => self.images(by),
        }
    }

    fn images(&mut self, by: &Images) {
        self.list(&by.indices, Self::reference);
        self.list(&by.terms, |this, (from, to)| {
            this.number(from.0.into());
            this.reference(to);
        });
        self.list(&by.schematic, |this, (from, to)| {
            [from, to].into_iter().for_each(|symbol| this.number(symbol.0.into()));
        });
    }

    fn need(&mut self, term: &Expr) {
        if self.numbers.contains_key(term) {
            return;
        }
        term.children().iter().for_each(|child| self.need(child));
        // The equations of its symbol may hold the term itself.
        if let Head::Apply(symbol) = term.head()
            && symbol.0 as usize >= self.declared
        {
            self.need_symbol(symbol);
            if self.numbers.contains_key(term) {
                return;
            }
        }
        self.term(term.head(), term.children(), term.clone());
    }

    /// Makes an earlier term again, perhaps in another way, or a new one over it.
    fn pad(&mut self, dice: &mut Dice) {
        let earlier = self.terms[dice.below(self.terms.len())].clone();
        let head = match (self.theory.sort(&earlier), dice.below(3)) {
            (Sort::Nat, 1) if earlier.split_plus().1 < u64::MAX => Head::Plus(dice.among([0, 1])),
            (Sort::Prop, 1) if earlier.size() < 20 => Head::Not,
            _ => return self.term(earlier.head(), earlier.children(), earlier.clone()),
        };
        let made = earlier.under(head);
        self.term(head, &[earlier], made);
    }

    fn term(&mut self, head: Head, children: &[Expr], made: Expr) {
        self.start(op_of(head));
        match head {
            Head::Plus(count) => self.number(count),
            Head::Parameter(which) => self.number(which.into()),
            Head::Bound(sort, index) | Head::Slot(sort, index) => {
                self.bytes.push(sort as u8);
                self.number(index.into());
            }
            Head::Apply(symbol) => {
                self.number(symbol.0.into());
                self.number(children.len() as u64);
            }
            Head::Forall(sort) | Head::Exists(sort) | Head::Equals(sort) => {
                self.bytes.push(sort as u8)
            }
            _ => {}
        }
        children.iter().for_each(|child| self.reference(child));
        self.numbers.insert(made.clone(), self.terms.len());
        self.terms.push(made);
    }

    fn need_symbol(&mut self, symbol: Symbol) {
        self.declare_below(self.theory.symbols.len().min(symbol.0 as usize + 1));
    }

    fn declare_below(&mut self, bound: usize) {
        while self.declared < bound {
            let it = &self.theory.symbols[self.declared];
            self.start(Op::Declare);
            match &it.name {
                Some(name) => self.name(name),
                None => self.name(&format!("{}{}", stem(it), self.declared)),
            }
            self.bytes.push(it.role as u8);
            self.list(&it.arguments, |this, &sort| this.bytes.push(sort as u8));
            self.bytes.push(it.sort as u8);
            self.declared += 1;
            if it.role == Role::Defined {
                it.equations.iter().flatten().for_each(|side| self.need(side));
                self.start(Op::Define);
                self.list(&it.equations, |this, sides| {
                    sides.iter().for_each(|it| this.reference(it))
                });
                self.list(&it.order, |this, &position| this.number(position.into()));
            }
        }
    }
}
