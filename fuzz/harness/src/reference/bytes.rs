//! The reference's reading of a certificate, from `spec/format.md`.

use std::collections::BTreeSet;

use silk_certs::{Kind, Label, Op, Version};
use silk_kernel::{Extension, Head, Side, Symbol};

use super::{PENDING, Reference};
use crate::expr::{Expr, Exprs, Images};
use crate::finding::{Result, Stop, found, require};
use crate::script::{Leaf, PLACES, Place, ROLES, RULES, SORTS, Script, Step};
use crate::write::{END, MAGIC};

const MALFORMED: &str = "a record is malformed";

/// What the reference makes of a file.
pub(crate) struct Opinion<'a> {
    pub(crate) verdict: std::result::Result<Report<'a>, Refusal>,
    /// There is one if nothing is wrong, or only a step.
    pub(crate) script: Option<Script>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    Envelope,
    NewerFormat,
    /// At the record with this number.
    At(u64, Stop),
}

/// What is found on the way through the records.
#[derive(Default)]
pub(crate) struct Report<'a> {
    /// Its theory has moved to the script.
    pub(crate) reference: Reference,
    pub(crate) names: Vec<&'a str>,
    pub(crate) label: Option<Label>,
    pub(crate) inferences: u64,
    /// The records but for labels and the end.
    pub(crate) calls: u64,
}

struct Reader<'a> {
    rest: &'a [u8],
    script: Script,
    report: Report<'a>,
    names: BTreeSet<&'a str>,
    terms: Vec<Expr>,
    record: u64,
    /// The first step that failed. The later ones are only read.
    wrong_step: Option<Refusal>,
}

pub(crate) fn examine(bytes: &[u8]) -> Opinion<'_> {
    let mut reader = match Reader::open(bytes) {
        Ok(reader) => reader,
        Err(refusal) => return Opinion { verdict: Err(refusal), script: None },
    };
    let read = reader.run().and_then(|()| reader.report.reference.require_admissible());
    let Reader { mut script, mut report, record, wrong_step, .. } = reader;
    let finished = read.and_then(|()| report.reference.collection.finish().map(drop));
    script.theory = std::mem::take(&mut report.reference.theory);
    let refusal = wrong_step.or(finished.err().map(|stop| Refusal::At(record, stop)));
    Opinion { verdict: refusal.map_or(Ok(report), Err), script: read.is_ok().then_some(script) }
}

fn is_barred(letter: char) -> bool {
    const RANGES: [[u32; 2]; 13] = [
        [0x00, 0x20],
        [0x28, 0x29],
        [0x2c, 0x2c],
        [0x60, 0x60],
        [0x7f, 0xa0],
        [0xad, 0xad],
        [0x61c, 0x61c],
        [0x1680, 0x1680],
        [0x180e, 0x180e],
        [0x2000, 0x200f],
        [0x2028, 0x202f],
        [0x205f, 0x206f],
        [0x3000, 0x3000],
    ];
    !letter.is_ascii_alphanumeric()
        && (letter == '\u{feff}'
            || RANGES.iter().any(|&[from, to]| (from..=to).contains(&letter.into())))
}

impl<'a> Reader<'a> {
    fn open(bytes: &'a [u8]) -> std::result::Result<Self, Refusal> {
        let whole = bytes.split_last_chunk().filter(|(body, hash)| blake3::hash(body) == **hash);
        let rest = whole.and_then(|(body, _)| body.strip_prefix(MAGIC)).ok_or(Refusal::Envelope)?;
        let script = Script::new(Version::One, Default::default(), vec![]);
        let (report, names, terms) = Default::default();
        let mut reader = Reader { rest, script, report, names, terms, record: 0, wrong_step: None };
        reader.script.version = match reader.number() {
            Ok(1) => Version::One,
            Ok(2) => Version::Two,
            Ok(3..) => return Err(Refusal::NewerFormat),
            _ => return Err(Refusal::Envelope),
        };
        reader.script.kind = reader.coded(&[Kind::Silk, Kind::Lk]).or(Err(Refusal::Envelope))?;
        reader.report.reference.open_links = reader.script.version == Version::Two;
        Ok(reader)
    }

    fn run(&mut self) -> Result<()> {
        let mut previous = Op::End;
        loop {
            let op = self.coded(Op::ALL)?;
            let is_new = op as u8 >= Op::Equals as u8;
            require(!is_new || self.script.version == Version::Two, "version 1 has identity")?;
            match op {
                Op::End => return self.end(),
                Op::Declare => self.declare()?,
                Op::Define => {
                    let equations = self.list(|this| Ok([this.term()?, this.term()?]))?;
                    let order = self.list(Self::word)?;
                    self.report.reference.define(equations, order)?;
                }
                Op::Label => {
                    require(matches!(previous, Op::ClLke | Op::ClSc), "a label is out of place")?;
                    let name = |this: &mut Self| this.name().map(str::to_owned);
                    self.report.label =
                        Some(Label { name: name(self)?, parameters: self.list(name)? });
                }
                _ if op.makes_term() => self.make(op)?,
                _ => self.take_step(op)?,
            }
            self.report.calls += u64::from(op != Op::Label);
            (previous, self.record) = (op, self.record + 1);
        }
    }

    fn end(&self) -> Result<()> {
        require(self.rest == &END[1..], "it does not end as it must")?;
        let has_identity =
            self.report.reference.collection.extensions.contains(&Extension::Equality);
        let has_like = self.names.contains("=") || self.names.contains("=nat");
        require(!(has_identity && has_like), "a symbol is named like identity")
    }

    fn declare(&mut self) -> Result<()> {
        let (name, role) = (self.name()?, self.coded(&ROLES)?);
        require(self.names.insert(name), "two symbols share a name")?;
        self.report.names.push(name);
        let arguments: Vec<_> = self.list(|this| this.coded(&SORTS))?;
        let sort = self.coded(&SORTS)?;
        self.report.reference.declare(role, &arguments, sort).map(drop)
    }

    fn make(&mut self, op: Op) -> Result<()> {
        let (head, arity) = match op {
            Op::Zero => (Head::Zero, 0),
            Op::Plus => (Head::Plus(self.number()?), 1),
            Op::Parameter => {
                require(self.script.kind == Kind::Silk, "an LK proof has a parameter")?;
                (Head::Parameter(self.word()?), 0)
            }
            Op::Bound => (Head::Bound(self.coded(&SORTS)?, self.word()?), 0),
            Op::Slot => (Head::Slot(self.coded(&SORTS)?, self.word()?), 0),
            Op::Apply => (Head::Apply(Symbol(self.word()?)), self.word()?),
            Op::True => (Head::True, 0),
            Op::False => (Head::False, 0),
            Op::Not => (Head::Not, 1),
            Op::And => (Head::And, 2),
            Op::Or => (Head::Or, 2),
            Op::Implies => (Head::Implies, 2),
            Op::Equals => (Head::Equals(self.coded(&SORTS)?), 2),
            Op::Forall => (Head::Forall(self.coded(&SORTS)?), 1),
            _ => (Head::Exists(self.coded(&SORTS)?), 1),
        };
        let children = self.so_many_terms(arity as usize)?;
        self.terms.push(self.report.reference.make(head, children)?);
        Ok(())
    }

    fn take_step(&mut self, op: Op) -> Result<()> {
        let step = self.step(op)?;
        let is_lk = self.script.kind == Kind::Lk;
        let suits_lk = match step {
            Step::Leaf(Place::StepCase, _) | Step::Leaf(_, Leaf::Link(..) | Leaf::SelfLink(_)) => {
                false
            }
            Step::Leaf(Place::NewGroup, _) => self.script.steps.is_empty(),
            _ => !matches!(op, Op::CcR | Op::CcL | Op::Br | Op::ClBc | Op::ClSc | Op::Focus),
        };
        require(suits_lk || !is_lk, "an LK proof uses a rule of SiLK")?;
        require(!self.report.reference.awaits_equations, PENDING)?;
        let is_move = matches!(op, Op::Shelve | Op::Unshelve | Op::Focus)
            || (is_lk && matches!(op, Op::ClBcPlain | Op::ClLke));
        self.report.inferences += u64::from(!is_move);
        self.report.label.take_if(|_| matches!(op, Op::ClLke | Op::ClSc));
        if self.wrong_step.is_none() {
            let stop = self.report.reference.step(&step).err();
            self.wrong_step = stop.map(|stop| Refusal::At(self.record, stop));
        }
        self.script.steps.push(step);
        Ok(())
    }

    fn step(&mut self, op: Op) -> Result<Step> {
        Ok(match op {
            Op::Axiom => Step::Leaf(self.coded(&PLACES)?, Leaf::Axiom(self.term()?)),
            Op::Reflexivity => Step::Leaf(self.coded(&PLACES)?, Leaf::Reflexivity(self.term()?)),
            Op::TrueAxiom => Step::Leaf(self.coded(&PLACES)?, Leaf::True),
            Op::FalseAxiom => Step::Leaf(self.coded(&PLACES)?, Leaf::False),
            Op::Link => Step::Leaf(self.coded(&PLACES)?, Leaf::Link(self.word()?, self.images()?)),
            Op::SelfLink => Step::Leaf(self.coded(&PLACES)?, Leaf::SelfLink(self.images()?)),
            Op::ClBc | Op::ClBcPlain => {
                let mut statement: Vec<_> = self.list(|this| Ok((Side::Left, this.term()?)))?;
                statement.extend(self.list(|this| Ok((Side::Right, this.term()?)))?);
                Step::Base(op, statement)
            }
            Op::Copy | Op::Unshelve | Op::Focus => Step::Numbered(op, self.word()?),
            _ if RULES.contains(&op) => Step::Rule(op, self.so_many_terms(op.fields().len())?),
            _ => Step::Bare(op),
        })
    }

    fn images(&mut self) -> Result<Images> {
        // A script has all its symbols from the start, so only here does it show that one comes late.
        let symbol = |this: &mut Self| {
            let symbol = Symbol(this.word()?);
            found(this.report.reference.theory.get(symbol), "a link names no symbol")
                .map(|_| symbol)
        };
        Ok(Images {
            indices: self.list(Self::term)?,
            terms: self.list(|this| Ok((symbol(this)?, this.term()?)))?,
            schematic: self.list(|this| Ok((symbol(this)?, symbol(this)?)))?,
        })
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.word()?).map(|_| item(self)).collect()
    }

    fn so_many_terms(&mut self, count: usize) -> Result<Exprs> {
        let mut terms = Exprs::new();
        for _ in 0..count {
            terms.push(self.term()?);
        }
        Ok(terms)
    }

    fn term(&mut self) -> Result<Expr> {
        let distance = self.word()? as usize;
        found(self.terms.iter().nth_back(distance).cloned(), "a reference points nowhere")
    }

    fn name(&mut self) -> Result<&'a str> {
        let length = self.word()? as usize;
        let name = str::from_utf8(self.bytes(length)?).ok();
        found(
            name.filter(|it| (1..=255).contains(&length) && !it.contains(is_barred)),
            "a name is barred",
        )
    }

    fn coded<T: Copy>(&mut self, table: &[T]) -> Result<T> {
        found(table.get(self.word()? as usize).copied(), MALFORMED)
    }

    fn word(&mut self) -> Result<u32> {
        found(self.number()?.try_into().ok(), MALFORMED)
    }

    fn number(&mut self) -> Result<u64> {
        let (length, least) = match self.bytes(1)?[0] {
            small @ ..=250 => return Ok(small.into()),
            251 => (2, 251),
            252 => (4, 0x1_0000),
            253 => (8, 0x1_0000_0000),
            _ => return Err(Stop::Wrong(MALFORMED)),
        };
        let number =
            self.bytes(length)?.iter().rev().fold(0, |it, &byte| it << 8 | u64::from(byte));
        require(number >= least, MALFORMED).map(|()| number)
    }

    fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        found(self.rest.split_off(..count), "it stops in a record")
    }
}
