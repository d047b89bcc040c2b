//! Certificates that are large in one respect, and that no text could be built into.

use anyhow::Result;
use silk_certs::{Kind, Op, Record, RecordWriter, Value};

const NAT: u64 = 0;
const IND: u64 = 1;
const PROP: u64 = 2;
const UNINTERPRETED: u64 = 0;
const DEFINED: u64 = 2;

/// Writes records unchecked. A term goes by the number of its record.
struct Assembler {
    writer: RecordWriter<Vec<u8>>,
    terms: u64,
    symbols: u64,
}

fn number(value: u64) -> Value {
    Value::Number(value)
}

fn list(items: impl IntoIterator<Item = Value>) -> Value {
    Value::List(items.into_iter().map(|item| vec![item]).collect())
}

impl Assembler {
    fn new() -> Self {
        Assembler { writer: RecordWriter::new(Vec::new(), Kind::Silk), terms: 0, symbols: 0 }
    }

    fn add(&mut self, op: Op, values: Vec<Value>) -> u64 {
        self.writer.write(&Record { op, values }).expect("a vector takes all bytes");
        self.terms += u64::from(op.makes_term());
        self.terms.wrapping_sub(1)
    }

    fn refer(&self, term: u64) -> Value {
        number(self.terms - 1 - term)
    }

    fn declare(&mut self, name: &str, role: u64, arguments: &[u64], sort: u64) -> u64 {
        let arguments = list(arguments.iter().copied().map(number));
        self.add(
            Op::Declare,
            vec![Value::Name(name.into()), number(role), arguments, number(sort)],
        );
        self.symbols += 1;
        self.symbols - 1
    }

    fn apply(&mut self, symbol: u64, arguments: &[u64]) -> u64 {
        self.add(
            Op::Apply,
            vec![number(symbol), list(arguments.iter().map(|&term| self.refer(term)))],
        )
    }

    fn plus(&mut self, term: u64, count: u64) -> u64 {
        self.add(Op::Plus, vec![number(count), self.refer(term)])
    }

    fn numeral(&mut self, value: u64) -> u64 {
        let zero = self.add(Op::Zero, vec![]);
        self.plus(zero, value)
    }

    fn slot(&mut self, index: u64) -> u64 {
        self.add(Op::Slot, vec![number(NAT), number(index)])
    }

    fn define(&mut self, equations: &[[u64; 2]], order: &[u64]) {
        let equations = Value::List(
            equations.iter().map(|sides| sides.map(|t| self.refer(t)).to_vec()).collect(),
        );
        self.add(Op::Define, vec![equations, list(order.iter().copied().map(number))]);
    }

    /// Q(old) ⊢ Q(new), by an axiom and an ℰ step.
    fn rewritten(mut self, old: u64, new: u64) -> Result<Vec<u8>> {
        let q = self.declare("Q", UNINTERPRETED, &[NAT], PROP);
        let [old, new] = [old, new].map(|term| self.apply(q, &[term]));
        self.add(Op::Axiom, vec![number(0), self.refer(old)]);
        self.add(Op::RewriteRight, vec![self.refer(new), self.refer(old)]);
        self.conclude(&[old], new)
    }

    fn conclude(mut self, left: &[u64], right: u64) -> Result<Vec<u8>> {
        let left = list(left.iter().map(|&formula| self.refer(formula)));
        self.add(Op::ClBcPlain, vec![left, list([self.refer(right)])]);
        self.add(Op::ClLke, vec![]);
        self.finish()
    }

    fn finish(self) -> Result<Vec<u8>> {
        Ok(self.writer.finish()?.0)
    }
}

pub fn past_64_bits() -> Result<Vec<u8>> {
    let mut out = Assembler::new();
    let largest = out.numeral(u64::MAX);
    let larger = out.plus(largest, 1);
    out.rewritten(larger, larger)
}

pub fn counting_down(from: u64) -> Result<Vec<u8>> {
    let mut out = Assembler::new();
    let down = out.declare("down", DEFINED, &[NAT], NAT);
    let (zero, n) = (out.numeral(0), out.slot(0));
    let (successor, start) = (out.plus(n, 1), out.numeral(from));
    let [at_zero, at_successor, at_n, at_start] =
        [zero, successor, n, start].map(|t| out.apply(down, &[t]));
    out.define(&[[at_zero, zero], [at_successor, at_n]], &[0]);
    out.rewritten(at_start, zero)
}

pub fn ackermann() -> Result<Vec<u8>> {
    let mut out = Assembler::new();
    let ack = out.declare("ack", DEFINED, &[NAT, NAT], NAT);
    let ([zero, one, five], [n, m]) =
        ([0, 1, 5].map(|k| out.numeral(k)), [0, 1].map(|i| out.slot(i)));
    let [next_n, next_m] = [n, m].map(|slot| out.plus(slot, 1));
    let inner = out.apply(ack, &[next_n, m]);
    let [first, second, third, second_right, third_right, goal] =
        [[zero, n], [next_n, zero], [next_n, next_m], [n, one], [n, inner], [five, five]]
            .map(|a| out.apply(ack, &a));
    out.define(&[[first, next_n], [second, second_right], [third, third_right]], &[0, 1]);
    out.rewritten(goal, zero)
}

pub fn equations(count: u64) -> Result<Vec<u8>> {
    let mut out = Assembler::new();
    let table = out.declare("table", DEFINED, &[NAT], NAT);
    let zero = out.numeral(0);
    let row = |key| {
        let key = out.plus(zero, key);
        [out.apply(table, &[key]), zero]
    };
    let rows: Vec<[u64; 2]> = (0..count).map(row).collect();
    out.define(&rows, &[]);
    out.rewritten(rows[rows.len() - 1][0], zero)
}

/// A formula under so many quantifiers.
pub fn quantifiers(depth: u64) -> Result<Vec<u8>> {
    let mut out = Assembler::new();
    let p = out.declare("P", UNINTERPRETED, &[IND], PROP);
    let outermost = out.add(Op::Bound, vec![number(IND), number(depth - 1)]);
    let atom = out.apply(p, &[outermost]);
    let formula =
        (0..depth).fold(atom, |body, _| out.add(Op::Forall, vec![number(IND), out.refer(body)]));
    out.add(Op::Axiom, vec![number(0), out.refer(formula)]);
    out.conclude(&[formula], formula)
}

pub fn length_field(length: u64) -> Result<Vec<u8>> {
    let mut out = Assembler::new();
    out.add(Op::ClBc, vec![number(length)]);
    out.finish()
}

/// So many copies of a wide pair, which are then contracted again.
pub fn copies(width: u64, count: u64) -> Result<Vec<u8>> {
    let mut out = Assembler::new();
    let q = out.declare("Q", UNINTERPRETED, &[NAT], PROP);
    let truth = out.add(Op::True, vec![]);
    out.add(Op::TrueAxiom, vec![number(0)]);
    let mut left = Vec::new();
    for value in 0..width {
        let argument = out.numeral(value);
        left.push(out.apply(q, &[argument]));
        out.add(Op::WeakenLeft, vec![number(0)]);
    }
    out.add(Op::Shelve, vec![]);
    (0..count).for_each(|_| _ = out.add(Op::Copy, vec![number(0)]));
    out.add(Op::Unshelve, vec![number(0)]);
    (0..count).for_each(|_| _ = out.add(Op::CcR, vec![]));
    out.conclude(&left, truth)
}
