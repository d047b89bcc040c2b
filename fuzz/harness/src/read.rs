//! The harness's own reading of a certificate, and of what a store holds.

use std::collections::HashMap;

use silk_certs::{Failure, Kind, Op, Record, RecordReader, Value, Version};
use silk_kernel::{Head, Role, Side, Sort, Statement, Store, Symbol, Term};

use crate::expr::{Expr, Images, Sequent};
use crate::instance::{Result, Stop, found, require};
use crate::script::{Leaf, PLACES, Script, Step, rule_ops};
use crate::theory::{Declaration, Theory};

/// Each at the index of its code.
pub(crate) const SORTS: [Sort; 3] = [Sort::Nat, Sort::Ind, Sort::Prop];
pub(crate) const ROLES: [Role; 3] = [Role::Uninterpreted, Role::Variable, Role::Defined];

const MALFORMED: &str = "a record is malformed";
/// No term that is deeper is lifted from a store.
const DEEPEST_LIFT: u32 = 60;

pub(crate) struct Contents {
    pub(crate) version: Version,
    pub(crate) kind: Kind,
    pub(crate) records: Vec<Record>,
}

impl Contents {
    pub(crate) fn makes_an_identity(&self) -> bool {
        self.records.iter().any(|record| record.op == Op::Equals)
    }
}

pub(crate) fn contents(bytes: &[u8]) -> std::result::Result<Contents, Failure> {
    let mut reader = RecordReader::new(bytes)?;
    let records: std::result::Result<_, _> =
        std::iter::from_fn(|| reader.read().transpose()).collect();
    Ok(Contents { version: reader.version(), kind: reader.kind(), records: records? })
}

struct Reader {
    script: Script,
    terms: Vec<Expr>,
    awaits_equations: bool,
}

/// The script of these records, if its symbols and terms are well formed. The conditions on
/// identity are checked here, as they also cover the terms that no step holds.
pub(crate) fn script(contents: &Contents) -> Result<Script> {
    let &Contents { version, ref records, .. } = contents;
    let script = Script { version, theory: Theory::default(), steps: vec![] };
    let mut reader = Reader { script, terms: vec![], awaits_equations: false };
    records.iter().try_for_each(|record| reader.record(record.op, &record.values))?;
    require(!reader.awaits_equations, "a symbol lacks its equations")?;
    if contents.makes_an_identity() {
        require(version >= Version::Two, "version 1 has an identity")?;
        let has_pattern = reader.script.theory.has_pattern_on_individuals();
        require(!has_pattern, "a pattern on individuals stands beside identity")?;
        let mut names = records.iter().filter(|it| it.op == Op::Declare).map(|it| &it.values[0]);
        let is_barred =
            |name: &Value| matches!(name, Value::Name(it) if it == b"=" || it == b"=nat");
        require(!names.any(is_barred), "a symbol is named like identity")?;
    }
    Ok(reader.script)
}

fn number<T: TryFrom<u64>>(value: &Value) -> Result<T> {
    let &Value::Number(number) = value else { return Err(Stop::Wrong(MALFORMED)) };
    found(number.try_into().ok(), MALFORMED)
}

fn coded<T: Copy>(table: &[T], value: &Value) -> Result<T> {
    found(table.get(number::<usize>(value)?).copied(), MALFORMED)
}

fn symbol(value: &Value) -> Result<Symbol> {
    number(value).map(Symbol)
}

fn list<T>(value: &Value, item: impl Fn(&[Value]) -> Result<T>) -> Result<Vec<T>> {
    let Value::List(items) = value else { return Err(Stop::Wrong(MALFORMED)) };
    items.iter().map(|fields| item(fields)).collect()
}

impl Reader {
    fn record(&mut self, op: Op, values: &[Value]) -> Result<()> {
        if op.makes_term() {
            let term = self.make(op, values)?;
            self.terms.push(term);
            return Ok(());
        }
        require(self.awaits_equations == (op == Op::Define), "equations are out of place")?;
        match op {
            Op::Declare => {
                let arguments = list(&values[2], |item| coded(&SORTS, &item[0]))?;
                let (role, sort) = (coded(&ROLES, &values[1])?, coded(&SORTS, &values[3])?);
                let is_ordinary = arguments.is_empty() && sort != Sort::Prop;
                let is_schematic = arguments == [Sort::Nat] && sort == Sort::Ind;
                let suits = role != Role::Variable || is_ordinary || is_schematic;
                require(suits && !arguments.contains(&Sort::Prop), "a signature is wrong")?;
                self.script.theory.add(Declaration::new(role, &arguments, sort));
                self.awaits_equations = role == Role::Defined;
            }
            Op::Define => {
                let equations =
                    list(&values[0], |it| Ok([self.term(&it[0])?, self.term(&it[1])?]))?;
                let last = found(self.script.theory.symbols.last_mut(), MALFORMED)?;
                (last.equations, last.order) = (equations, list(&values[1], |it| number(&it[0]))?);
                self.awaits_equations = false;
            }
            _ => {
                let step = self.step(op, values)?;
                self.script.steps.push(step);
            }
        }
        Ok(())
    }

    fn make(&self, op: Op, values: &[Value]) -> Result<Expr> {
        let sort = || coded(&SORTS, &values[0]);
        let (head, fields) = match op {
            Op::Zero => (Head::Zero, 0),
            Op::Plus => (Head::Plus(number(&values[0])?), 1),
            Op::Parameter => (Head::Parameter(number(&values[0])?), 1),
            Op::Bound => (Head::Bound(sort()?, number(&values[1])?), 2),
            Op::Slot => (Head::Slot(sort()?, number(&values[1])?), 2),
            Op::Apply => (Head::Apply(symbol(&values[0])?), 1),
            Op::True => (Head::True, 0),
            Op::False => (Head::False, 0),
            Op::Not => (Head::Not, 0),
            Op::And => (Head::And, 0),
            Op::Or => (Head::Or, 0),
            Op::Implies => (Head::Implies, 0),
            Op::Equals => (Head::Equals(sort()?), 1),
            Op::Forall => (Head::Forall(sort()?), 1),
            _ => (Head::Exists(sort()?), 1),
        };
        let children = if op == Op::Apply {
            self.term_list(&values[1])?
        } else {
            self.terms(&values[fields..])?
        };
        let theory = &self.script.theory;
        let sorts: Vec<Sort> = children.iter().map(|child| theory.sort(child)).collect();
        require(theory.child_sorts(head) == Some(&sorts), "a term is ill sorted")?;
        Some(Expr::new(head, children)).filter(|term| !term.is_huge()).ok_or(Stop::TooLarge)
    }

    fn step(&self, op: Op, values: &[Value]) -> Result<Step> {
        let leaf = match op {
            Op::Axiom => Leaf::Axiom(self.term(&values[1])?),
            Op::Reflexivity => Leaf::Reflexivity(self.term(&values[1])?),
            Op::TrueAxiom => Leaf::True,
            Op::FalseAxiom => Leaf::False,
            Op::Link => Leaf::Link(number(&values[1])?, self.images(&values[2..])?),
            Op::SelfLink => Leaf::SelfLink(self.images(&values[1..])?),
            Op::ClBc | Op::ClBcPlain => {
                let side = |side, value| list(value, |item| Ok((side, self.term(&item[0])?)));
                let sides = [side(Side::Left, &values[0])?, side(Side::Right, &values[1])?];
                return Ok(Step::Base(op, sides.concat()));
            }
            Op::Copy | Op::Unshelve | Op::Focus => {
                return Ok(Step::Numbered(op, number(&values[0])?));
            }
            _ if rule_ops().contains(&op) => return Ok(Step::Rule(op, self.terms(values)?)),
            _ => return Ok(Step::Bare(op)),
        };
        Ok(Step::Leaf(coded(&PLACES, &values[0])?, leaf))
    }

    fn images(&self, values: &[Value]) -> Result<Images> {
        // A script has all its symbols from the start, so only here does it show that one comes late.
        let symbol = |value: &Value| {
            let symbol = symbol(value)?;
            found(self.script.theory.get(symbol), "a link names no symbol").map(|_| symbol)
        };
        Ok(Images {
            indices: self.term_list(&values[0])?,
            terms: list(&values[1], |item| Ok((symbol(&item[0])?, self.term(&item[1])?)))?,
            schematic: list(&values[2], |item| Ok((symbol(&item[0])?, symbol(&item[1])?)))?,
        })
    }

    fn term(&self, value: &Value) -> Result<Expr> {
        found(self.terms.iter().nth_back(number(value)?).cloned(), MALFORMED)
    }

    fn terms(&self, values: &[Value]) -> Result<Vec<Expr>> {
        values.iter().map(|value| self.term(value)).collect()
    }

    fn term_list(&self, value: &Value) -> Result<Vec<Expr>> {
        list(value, |item| self.term(&item[0]))
    }
}

/// Copies things out of a store as trees. Each call gives `None` for what is too large.
pub(crate) struct Lifter<'a> {
    store: &'a Store,
    known: HashMap<Term, Expr>,
}

impl<'a> Lifter<'a> {
    pub(crate) fn new(store: &'a Store) -> Self {
        Lifter { store, known: HashMap::new() }
    }

    pub(crate) fn term(&mut self, term: Term) -> Option<Expr> {
        self.term_at(term, 0)
    }

    fn term_at(&mut self, term: Term, depth: u32) -> Option<Expr> {
        if let Some(known) = self.known.get(&term) {
            return Some(known.clone());
        }
        let (head, children) = self.store.view(term).ok().filter(|_| depth < DEEPEST_LIFT)?;
        let children = children.iter().map(|&child| self.term_at(child, depth + 1));
        let tree =
            Some(Expr::new(head, children.collect::<Option<_>>()?)).filter(|t| !t.is_huge())?;
        self.known.insert(term, tree.clone());
        Some(tree)
    }

    pub(crate) fn sequent(&mut self, statement: &Statement) -> Option<Sequent> {
        statement.formulas().map(|(side, formula)| Some((side, self.term(formula)?))).collect()
    }

    pub(crate) fn theory(&mut self) -> Option<Theory> {
        let mut theory = Theory::default();
        for it in self.store.symbols() {
            let sides =
                it.equations.iter().map(|e| Some([self.term(e.left)?, self.term(e.right)?]));
            let (equations, order) = (sides.collect::<Option<_>>()?, it.order.clone());
            let declaration = Declaration::new(it.role, &it.arguments, it.sort);
            theory.add(Declaration { equations, order, ..declaration });
        }
        Some(theory)
    }
}
