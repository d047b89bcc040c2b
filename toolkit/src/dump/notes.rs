//! The comments of a dump: the terms of each step, in the notation of the `.silk` language.

use silk_certs::tables::SORTS;
use silk_certs::{Field, Op, Printer, Record, Value};
use silk_kernel::{Head, Limits, Role, Sort, Store, Symbol, Term};

use super::{entry, referent};

/// A term with more nodes than this, as a tree, goes by its name. So a line costs little.
const LARGEST_TREE: u32 = 48;

/// The terms of a certificate, as far as they make sense.
pub(super) struct Sketch {
    store: Store,
    names: Vec<String>,
    /// For each term record, its term and the size of that, if it is well formed and small.
    terms: Vec<Option<(Term, u32)>>,
    symbols: Vec<Option<Symbol>>,
}

impl Sketch {
    pub(super) fn new(limits: Limits) -> Self {
        Sketch { store: Store::new(limits), names: vec![], terms: vec![], symbols: vec![] }
    }

    pub(super) fn add(&mut self, record: &Record) {
        if record.op == Op::Declare {
            let symbol = self.declare(&record.values);
            self.symbols.push(symbol);
        } else if record.op.makes_term() {
            let term = self.make(record);
            self.terms.push(term);
        }
    }

    fn declare(&mut self, values: &[Value]) -> Option<Symbol> {
        let [Value::Name(name), _, Value::List(arguments), value] = values else { return None };
        let arguments: Vec<Sort> = arguments.iter().flatten().map(sort).collect::<Option<_>>()?;
        // An application prints alike whatever the role of its symbol.
        let symbol = self.store.declare(Role::Uninterpreted, &arguments, sort(value)?).ok()?;
        self.names.push(String::from_utf8_lossy(name).into_owned());
        Some(symbol)
    }

    fn make(&mut self, record: &Record) -> Option<(Term, u32)> {
        let word = |value| u32::try_from(number(value)?).ok();
        let head = match (record.op, &record.values[..]) {
            (Op::Zero, _) => Head::Zero,
            (Op::Plus, [count, _]) => Head::Plus(number(count)?),
            (Op::Parameter, [which]) => Head::Parameter(word(which)?),
            (Op::Bound, [of, index]) => Head::Bound(sort(of)?, word(index)?),
            (Op::Slot, [of, index]) => Head::Slot(sort(of)?, word(index)?),
            (Op::Apply, [symbol, _]) => Head::Apply((*entry(&self.symbols, number(symbol)?)?)?),
            (Op::True, _) => Head::True,
            (Op::False, _) => Head::False,
            (Op::Not, _) => Head::Not,
            (Op::And, _) => Head::And,
            (Op::Or, _) => Head::Or,
            (Op::Implies, _) => Head::Implies,
            (Op::Forall, [of, _]) => Head::Forall(sort(of)?),
            (Op::Exists, [of, _]) => Head::Exists(sort(of)?),
            (Op::Equals, [of, ..]) => Head::Equals(sort(of)?),
            _ => return None,
        };
        let (mut children, mut size) = (Vec::new(), 1);
        for distance in references(record.op.fields(), &record.values) {
            let (child, child_size) = self.terms[referent(self.terms.len(), distance)?]?;
            children.push(child);
            size = Some(size + child_size).filter(|&size| size <= LARGEST_TREE)?;
        }
        Some((self.store.make(head, &children).ok()?, size))
    }

    pub(super) fn notes(&self) -> Notes<'_> {
        let terms = self.terms.iter().flatten().map(|&(term, _)| term);
        Notes { sketch: self, printer: Printer::new(&self.store, &self.names, terms).ok() }
    }
}

pub(super) struct Notes<'a> {
    sketch: &'a Sketch,
    printer: Option<Printer<'a>>,
}

impl Notes<'_> {
    /// The comment for a record that follows so many term records. It may be empty.
    pub(super) fn on(&mut self, record: &Record, terms: usize) -> String {
        let mut print = |fields, values: &[Value], between| {
            let texts = references(fields, values).into_iter().map(|at| self.term(terms, at));
            texts.collect::<Vec<_>>().join(between)
        };
        let fields = record.op.fields();
        match (record.op, &record.values[..]) {
            (op, _) if op.makes_term() => String::new(),
            (Op::Define, [Value::List(equations), _]) => {
                let texts = equations.iter().map(|sides| print(&[Field::Term; 2], sides, " := "));
                texts.collect::<Vec<_>>().join("; ")
            }
            (Op::ClBc | Op::ClBcPlain, sides) => {
                let [left, right] = [0, 1].map(|side| print(fields, &sides[side..=side], ", "));
                format!("{left} |- {right}").trim().to_owned()
            }
            (Op::RewriteLeft | Op::RewriteRight, values) => print(fields, values, "  from  "),
            (Op::SubstituteLeft | Op::SubstituteRight, values) => {
                let [new, by, at] = [0, 1, 2].map(|at| print(fields, &values[at..=at], ""));
                format!("{new}  by  {by}  at  {at}")
            }
            (Op::Link | Op::SelfLink, values) => print(fields, values, ", "),
            (_, values) => print(fields, values, "  with  "),
        }
    }

    fn term(&mut self, terms: usize, distance: u64) -> String {
        let Some(number) = referent(terms, distance) else { return "?".to_owned() };
        match (self.sketch.terms[number], &mut self.printer) {
            (Some((term, _)), Some(printer)) => printer.term(term),
            _ => format!("<t{number}>"),
        }
    }
}

/// The references to terms among the values, in order.
fn references(fields: &[Field], values: &[Value]) -> Vec<u64> {
    let mut found = Vec::new();
    for pair in fields.iter().zip(values) {
        match pair {
            (Field::Term, &Value::Number(distance)) => found.push(distance),
            (Field::List(fields), Value::List(items)) => {
                found.extend(items.iter().flat_map(|item| references(fields, item)));
            }
            _ => {}
        }
    }
    found
}

fn number(value: &Value) -> Option<u64> {
    if let Value::Number(number) = *value { Some(number) } else { None }
}

fn sort(value: &Value) -> Option<Sort> {
    entry(&SORTS, number(value)?).copied()
}
