//! A script as the bytes of a certificate. Nothing is checked, so a wrong script can be written.

use std::collections::HashMap;

use silk_certs::{Kind, Op, Record, RecordWriter, Value, Version};
use silk_kernel::{Head, Role, Side, Sort, Symbol};

use crate::expr::{Expr, Images};
use crate::script::{Leaf, Script, Step};
use crate::theory::{Declaration, Theory};

struct Writer<'a> {
    theory: &'a Theory,
    records: Vec<Record>,
    terms: HashMap<Expr, usize>,
    declared: usize,
}

/// A certificate with these records and a good hash.
pub(crate) fn seal(version: Version, kind: Kind, records: &[Record]) -> Vec<u8> {
    let mut writer = RecordWriter::with_version(Vec::new(), kind, version);
    let written = records.iter().try_for_each(|record| writer.write(record));
    written.and_then(|()| writer.finish()).expect("a vector takes any bytes").0
}

impl Script {
    pub(crate) fn certificate(&self) -> Vec<u8> {
        seal(self.version, Kind::Silk, &self.records())
    }

    pub(crate) fn records(&self) -> Vec<Record> {
        let mut writer =
            Writer { theory: &self.theory, records: vec![], terms: HashMap::new(), declared: 0 };
        self.steps.iter().for_each(|step| writer.step(step));
        writer.declare_below(self.theory.symbols.len());
        writer.records
    }
}

fn number(number: impl Into<u64>) -> Value {
    Value::Number(number.into())
}

fn list(items: impl IntoIterator<Item = Value>) -> Value {
    Value::List(items.into_iter().map(|item| vec![item]).collect())
}

fn name(declaration: &Declaration, number: usize) -> Value {
    let stem = match (declaration.role, declaration.sort, declaration.arguments.is_empty()) {
        (Role::Variable, _, true) => "x",
        (Role::Variable, _, false) => "z",
        (Role::Defined, Sort::Prop, _) => "D",
        (Role::Defined, ..) => "d",
        (_, Sort::Prop, _) => "P",
        (_, _, true) => "c",
        (_, _, false) => "f",
    };
    Value::Name(
        declaration.name.map_or_else(|| format!("{stem}{number}"), str::to_owned).into_bytes(),
    )
}

impl Writer<'_> {
    fn push(&mut self, op: Op, values: Vec<Value>) {
        self.records.push(Record { op, values });
    }

    fn step(&mut self, step: &Step) {
        step.terms().into_iter().for_each(|term| self.need(term));
        let (op, values) = match step {
            Step::Leaf(place, leaf) => {
                let (op, values) = match leaf {
                    Leaf::Axiom(formula) => (Op::Axiom, vec![self.reference(formula)]),
                    Leaf::Reflexivity(identity) => {
                        (Op::Reflexivity, vec![self.reference(identity)])
                    }
                    Leaf::True => (Op::TrueAxiom, vec![]),
                    Leaf::False => (Op::FalseAxiom, vec![]),
                    Leaf::Link(to, by) => (Op::Link, [vec![number(*to)], self.images(by)].concat()),
                    Leaf::SelfLink(by) => (Op::SelfLink, self.images(by)),
                };
                (op, [vec![number(*place as u8)], values].concat())
            }
            Step::Rule(op, terms) => {
                let terms = terms.iter().cycle().take(op.fields().len());
                (*op, terms.map(|term| self.reference(term)).collect())
            }
            Step::Base(op, sequent) => {
                let side = |side| sequent.iter().filter(move |entry| entry.0 == side);
                let sides = [Side::Left, Side::Right].map(side);
                (*op, sides.map(|side| list(side.map(|entry| self.reference(&entry.1)))).into())
            }
            Step::Numbered(op, place) => (*op, vec![number(*place)]),
            Step::Bare(Op::Label) => {
                let name = Value::Name(format!("claim{}", self.records.len()).into_bytes());
                (Op::Label, vec![name, list(["n", "m", "k"].map(|name| Value::Name(name.into())))])
            }
            Step::Bare(op) => (*op, vec![]),
        };
        self.push(op, values);
    }

    fn images(&mut self, by: &Images) -> Vec<Value> {
        let renamed = by.schematic.iter().flat_map(|&(from, to)| [from, to]);
        renamed.chain(by.terms.iter().map(|pair| pair.0)).for_each(|it| self.need_symbol(it));
        let terms = by.terms.iter().map(|(from, to)| vec![number(from.0), self.reference(to)]);
        let schematic = by.schematic.iter().map(|(from, to)| vec![number(from.0), number(to.0)]);
        let indices = list(by.indices.iter().map(|index| self.reference(index)));
        vec![indices, Value::List(terms.collect()), Value::List(schematic.collect())]
    }

    fn reference(&self, term: &Expr) -> Value {
        number((self.terms.len() - 1 - self.terms[term]) as u64)
    }

    fn need(&mut self, term: &Expr) {
        if self.terms.contains_key(term) {
            return;
        }
        term.children().iter().for_each(|child| self.need(child));
        if let Head::Apply(symbol) = term.head() {
            self.need_symbol(symbol);
        }
        if self.terms.contains_key(term) {
            return;
        }
        let children = term.children().iter().map(|child| self.reference(child));
        let (op, mut values) = match term.head() {
            Head::Zero => (Op::Zero, vec![]),
            Head::Plus(count) => (Op::Plus, vec![number(count)]),
            Head::Parameter(which) => (Op::Parameter, vec![number(which)]),
            Head::Bound(sort, index) => (Op::Bound, vec![number(sort as u8), number(index)]),
            Head::Slot(sort, index) => (Op::Slot, vec![number(sort as u8), number(index)]),
            Head::Apply(symbol) => (Op::Apply, vec![number(symbol.0), list(children.clone())]),
            Head::True => (Op::True, vec![]),
            Head::False => (Op::False, vec![]),
            Head::Not => (Op::Not, vec![]),
            Head::And => (Op::And, vec![]),
            Head::Or => (Op::Or, vec![]),
            Head::Implies => (Op::Implies, vec![]),
            Head::Forall(sort) => (Op::Forall, vec![number(sort as u8)]),
            Head::Exists(sort) => (Op::Exists, vec![number(sort as u8)]),
            Head::Equals(sort) => (Op::Equals, vec![number(sort as u8)]),
            head => unreachable!("the harness never makes {head:?}"),
        };
        values.extend(children.filter(|_| op != Op::Apply));
        self.push(op, values);
        self.terms.insert(term.clone(), self.terms.len());
    }

    fn need_symbol(&mut self, symbol: Symbol) {
        self.declare_below(self.theory.symbols.len().min(symbol.0 as usize + 1));
    }

    fn declare_below(&mut self, bound: usize) {
        while self.declared < bound {
            let it = &self.theory.symbols[self.declared];
            let arguments = list(it.arguments.iter().map(|&sort| number(sort as u8)));
            let (role, sort) = (number(it.role as u8), number(it.sort as u8));
            self.push(Op::Declare, vec![name(it, self.declared), role, arguments, sort]);
            self.declared += 1;
            if it.role == Role::Defined {
                it.equations.iter().flatten().for_each(|side| self.need(side));
                let sides = |sides: &[Expr; 2]| sides.iter().map(|s| self.reference(s)).collect();
                let equations = Value::List(it.equations.iter().map(sides).collect());
                self.push(Op::Define, vec![equations, list(it.order.iter().copied().map(number))]);
            }
        }
    }
}
