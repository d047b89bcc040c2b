//! Kernel steps to records. A term or symbol is written just before the first step that needs it.

use std::collections::{BTreeSet, HashSet};
use std::io::{self, ErrorKind, Write};

use silk_kernel::{Base, Head, Leaf, Role, Rule, Step, Store, Substitution, Symbol, Term};

use crate::format::{PLACES, Placement, ROLES, SORTS, code};
use crate::serialize::TypedRecord;
use crate::{Hash, Kind, Label, RecordWriter, Version};

/// Writes a certificate step by step, without checking the steps.
pub struct Encoder<W> {
    writer: RecordWriter<W>,
    version: Version,
    terms: Numbering,
    symbols: Numbering,
    /// Terms that wait for a child, each with the number of children that it has passed.
    stack: Vec<(Term, usize)>,
}

/// The number that each item of the store has in the certificate, once it is written.
#[derive(Default)]
struct Numbering {
    plus_one: Vec<u32>,
    count: u32,
}

#[derive(Clone, Copy)]
struct Theory<'a> {
    store: &'a Store,
    names: &'a [String],
}

impl Numbering {
    #[inline]
    fn get(&self, index: usize) -> Option<u32> {
        self.plus_one.get(index)?.checked_sub(1)
    }

    #[inline]
    fn add(&mut self, index: usize) {
        if self.plus_one.len() <= index {
            self.plus_one.resize(index + 1 + index / 64, 0);
        }
        self.count += 1;
        self.plus_one[index] = self.count;
    }
}

fn unknown<E>(_: E) -> io::Error {
    io::Error::new(ErrorKind::InvalidInput, "a step refers to something that the store lacks")
}

impl<W: Write> Encoder<W> {
    /// Starts a certificate of version 1.
    pub fn new(output: W, kind: Kind) -> Self {
        Encoder::with_version(output, kind, Version::One)
    }

    /// Starts a certificate. In version 1, a step that needs an identity is an error of the kind
    /// [`ErrorKind::Unsupported`].
    pub fn with_version(output: W, kind: Kind, version: Version) -> Self {
        let (writer, stack) = (RecordWriter::with_version(output, kind, version), Vec::new());
        let (terms, symbols) = Default::default();
        Encoder { writer, version, terms, symbols, stack }
    }

    /// Adds a step. Every call must pass the same store, which may grow in between, and a
    /// different valid name for each of its symbols.
    pub fn step(&mut self, store: &Store, names: &[String], step: &Step) -> io::Result<()> {
        let theory = Theory { store, names };
        let record = match step {
            Step::Rho(rule) => return self.rule(theory, *rule),
            Step::Ax1R(leaf) => return self.leaf(theory, Placement::Ax1R, leaf),
            Step::Ax2R(leaf) => return self.leaf(theory, Placement::Ax2R, leaf),
            Step::AxL(leaf) => return self.leaf(theory, Placement::AxL, leaf),
            Step::ClBc(base) => return self.base(theory, base),
            Step::CcR => TypedRecord::CcR(),
            Step::CcL => TypedRecord::CcL(),
            Step::Br => TypedRecord::Br(),
            Step::ClLke => TypedRecord::ClLke(),
            Step::ClSc => TypedRecord::ClSc(),
            Step::Copy(place) => TypedRecord::Copy((*place).into()),
            Step::Shelve => TypedRecord::Shelve(),
            Step::Unshelve(place) => TypedRecord::Unshelve((*place).into()),
            Step::Focus(group) => TypedRecord::Focus((*group).into()),
            _ => return Err(unknown(())),
        };
        self.writer.put(&record)
    }

    /// Names the group that the last step closed.
    pub fn label(&mut self, label: &Label) -> io::Result<()> {
        let parameters: Vec<&str> = label.parameters.iter().map(String::as_str).collect();
        self.writer.put(&TypedRecord::Label(&label.name, &parameters))
    }

    /// Ends the certificate. Returns the output and the certificate's address.
    pub fn finish(self) -> io::Result<(W, Hash)> {
        self.writer.finish()
    }

    #[inline]
    fn rule(&mut self, theory: Theory, rule: Rule) -> io::Result<()> {
        match rule {
            Rule::WeakenLeft(f) => self.on_one(theory, f, TypedRecord::WeakenLeft),
            Rule::WeakenRight(f) => self.on_one(theory, f, TypedRecord::WeakenRight),
            Rule::ContractLeft(f) => self.on_one(theory, f, TypedRecord::ContractLeft),
            Rule::ContractRight(f) => self.on_one(theory, f, TypedRecord::ContractRight),
            Rule::Cut(f) => self.on_one(theory, f, TypedRecord::Cut),
            Rule::NotLeft(f) => self.on_one(theory, f, TypedRecord::NotLeft),
            Rule::NotRight(f) => self.on_one(theory, f, TypedRecord::NotRight),
            Rule::AndLeft(f) => self.on_one(theory, f, TypedRecord::AndLeft),
            Rule::AndRight(f) => self.on_one(theory, f, TypedRecord::AndRight),
            Rule::OrLeft(f) => self.on_one(theory, f, TypedRecord::OrLeft),
            Rule::OrRight(f) => self.on_one(theory, f, TypedRecord::OrRight),
            Rule::ImpliesLeft(f) => self.on_one(theory, f, TypedRecord::ImpliesLeft),
            Rule::ImpliesRight(f) => self.on_one(theory, f, TypedRecord::ImpliesRight),
            Rule::ForallLeft(f, t) => self.on_two(theory, [f, t], TypedRecord::ForallLeft),
            Rule::ForallRight(f, t) => self.on_two(theory, [f, t], TypedRecord::ForallRight),
            Rule::ExistsLeft(f, t) => self.on_two(theory, [f, t], TypedRecord::ExistsLeft),
            Rule::ExistsRight(f, t) => self.on_two(theory, [f, t], TypedRecord::ExistsRight),
            Rule::RewriteLeft(new, old) => {
                self.on_two(theory, [new, old], TypedRecord::RewriteLeft)
            }
            Rule::RewriteRight(new, old) => {
                self.on_two(theory, [new, old], TypedRecord::RewriteRight)
            }
            Rule::SubstituteLeft(new, by, at) => {
                self.on_three(theory, [new, by, at], TypedRecord::SubstituteLeft)
            }
            Rule::SubstituteRight(new, by, at) => {
                self.on_three(theory, [new, by, at], TypedRecord::SubstituteRight)
            }
            _ => Err(unknown(())),
        }
    }

    #[inline(always)]
    fn on_one(
        &mut self,
        theory: Theory,
        term: Term,
        record: impl FnOnce(u32) -> TypedRecord<'static>,
    ) -> io::Result<()> {
        self.need_terms(theory, &[term])?;
        self.writer.put(&record(self.distance(term)))
    }

    #[inline(always)]
    fn on_two(
        &mut self,
        theory: Theory,
        terms: [Term; 2],
        record: impl FnOnce(u32, u32) -> TypedRecord<'static>,
    ) -> io::Result<()> {
        self.need_terms(theory, &terms)?;
        self.writer.put(&record(self.distance(terms[0]), self.distance(terms[1])))
    }

    fn on_three(
        &mut self,
        theory: Theory,
        terms: [Term; 3],
        record: fn(u32, u32, u32) -> TypedRecord<'static>,
    ) -> io::Result<()> {
        self.need_terms(theory, &terms)?;
        let [a, b, c] = terms.map(|term| self.distance(term));
        self.writer.put(&record(a, b, c))
    }

    fn leaf(&mut self, theory: Theory, placement: Placement, leaf: &Leaf) -> io::Result<()> {
        let place = code(&PLACES, placement);
        match leaf {
            Leaf::Axiom(formula) => self.on_one(theory, *formula, |f| TypedRecord::Axiom(place, f)),
            Leaf::Reflexivity(identity) => {
                self.on_one(theory, *identity, |f| TypedRecord::Reflexivity(place, f))
            }
            Leaf::True => self.writer.put(&TypedRecord::TrueAxiom(place)),
            Leaf::False => self.writer.put(&TypedRecord::FalseAxiom(place)),
            Leaf::Link(group, by) => self.link(theory, place, Some(*group), by),
            Leaf::SelfLink(by) => self.link(theory, place, None, by),
            _ => Err(unknown(())),
        }
    }

    /// A link to a group, or else to the group that it is in.
    fn link(
        &mut self,
        theory: Theory,
        place: u64,
        group: Option<u32>,
        by: &Substitution,
    ) -> io::Result<()> {
        self.need_substitution(theory, by)?;
        let indices = self.distances(&by.indices);
        let terms: Vec<_> =
            by.terms.iter().map(|&(from, to)| (self.number(from), self.distance(to))).collect();
        let schematic: Vec<_> =
            by.schematic.iter().map(|&(from, to)| (self.number(from), self.number(to))).collect();
        self.writer.put(&match group {
            Some(group) => TypedRecord::Link(place, group.into(), &indices, &terms, &schematic),
            None => TypedRecord::SelfLink(place, &indices, &terms, &schematic),
        })
    }

    fn base(&mut self, theory: Theory, base: &Base) -> io::Result<()> {
        let (Base::Plain(statement) | Base::Invariant(statement)) = base else {
            return Err(unknown(()));
        };
        self.need_terms(theory, &statement.left)?;
        self.need_terms(theory, &statement.right)?;
        let (left, right) = (self.distances(&statement.left), self.distances(&statement.right));
        self.writer.put(&match base {
            Base::Plain(_) => TypedRecord::ClBcPlain(&left, &right),
            _ => TypedRecord::ClBc(&left, &right),
        })
    }

    fn need_substitution(&mut self, theory: Theory, by: &Substitution) -> io::Result<()> {
        self.need_terms(theory, &by.indices)?;
        for &(variable, term) in &by.terms {
            self.need_symbol(theory, variable)?;
            self.need_terms(theory, &[term])?;
        }
        let mut schematic = by.schematic.iter().flat_map(|&(from, to)| [from, to]);
        schematic.try_for_each(|variable| self.need_symbol(theory, variable))
    }

    #[inline(always)]
    fn need_terms(&mut self, theory: Theory, terms: &[Term]) -> io::Result<()> {
        for &term in terms {
            if self.terms.get(term.index()).is_none() {
                self.write_term(theory, term)?;
            }
        }
        Ok(())
    }

    /// Writes a term after its children. A definition on the way uses the stack above this call's.
    #[inline(never)]
    fn write_term(&mut self, theory: Theory, root: Term) -> io::Result<()> {
        let (floor, mut next) = (self.stack.len(), Some((root, 0)));
        while let Some((term, done)) = next {
            let (head, children) = theory.store.view(term).map_err(unknown)?;
            if let Head::Apply(symbol) = head {
                self.need_symbol(theory, symbol)?;
            }
            let is_missing = |child: &Term| self.terms.get(child.index()).is_none();
            if let Some(place) = children[done..].iter().position(is_missing) {
                self.stack.push((term, done + place + 1));
                next = Some((children[done + place], 0));
                continue;
            }
            // The definition of its symbol may have needed it.
            if is_missing(&term) {
                self.write_node(head, children)?;
                self.terms.add(term.index());
            }
            next = if self.stack.len() > floor { self.stack.pop() } else { None };
        }
        Ok(())
    }

    #[inline(always)]
    fn write_node(&mut self, head: Head, children: &[Term]) -> io::Result<()> {
        let child = |place: usize| self.distance(children[place]);
        let record = match head {
            Head::Zero => TypedRecord::Zero(),
            Head::Plus(count) => TypedRecord::Plus(count, child(0)),
            Head::Parameter(number) => TypedRecord::Parameter(number.into()),
            Head::Bound(sort, index) => TypedRecord::Bound(code(&SORTS, sort), index.into()),
            Head::Slot(sort, index) => TypedRecord::Slot(code(&SORTS, sort), index.into()),
            Head::Apply(symbol) => return self.apply(symbol, children),
            Head::True => TypedRecord::True(),
            Head::False => TypedRecord::False(),
            Head::Not => TypedRecord::Not(child(0)),
            Head::And => TypedRecord::And(child(0), child(1)),
            Head::Or => TypedRecord::Or(child(0), child(1)),
            Head::Implies => TypedRecord::Implies(child(0), child(1)),
            Head::Forall(sort) => TypedRecord::Forall(code(&SORTS, sort), child(0)),
            Head::Exists(sort) => TypedRecord::Exists(code(&SORTS, sort), child(0)),
            Head::Equals(_) if self.version == Version::One => {
                return Err(io::Error::new(ErrorKind::Unsupported, "version 1 has no identity"));
            }
            Head::Equals(sort) => TypedRecord::Equals(code(&SORTS, sort), child(0), child(1)),
            _ => return Err(unknown(())),
        };
        self.writer.put(&record)
    }

    /// Most applications are short, and their lists stay off the heap.
    #[inline(always)]
    fn apply(&mut self, symbol: Symbol, children: &[Term]) -> io::Result<()> {
        let arguments: &[u32] = match *children {
            [a] => &[self.distance(a)],
            [a, b] => &[self.distance(a), self.distance(b)],
            _ => &self.distances(children),
        };
        self.writer.put(&TypedRecord::Apply(self.number(symbol), arguments))
    }

    /// Declares a symbol after all those that its equations use, in the order of the store.
    #[inline(always)]
    fn need_symbol(&mut self, theory: Theory, symbol: Symbol) -> io::Result<()> {
        match self.symbols.get(symbol.0 as usize) {
            Some(_) => Ok(()),
            None => self.declare_from(theory, symbol),
        }
    }

    #[cold]
    fn declare_from(&mut self, theory: Theory, symbol: Symbol) -> io::Result<()> {
        let undeclared = self.undeclared_from(theory, symbol)?;
        undeclared.into_iter().try_for_each(|symbol| self.declare(theory, symbol))
    }

    fn undeclared_from(&self, theory: Theory, symbol: Symbol) -> io::Result<BTreeSet<Symbol>> {
        let sides = |symbol: Symbol| {
            let declaration = theory.store.symbols().get(symbol.0 as usize).ok_or(());
            declaration.map(|d| d.equations.iter().flat_map(|e| [e.left, e.right])).map_err(unknown)
        };
        let (mut found, mut seen) = (BTreeSet::from([symbol]), HashSet::new());
        let mut terms: Vec<Term> = sides(symbol)?.collect();
        while let Some(term) = terms.pop() {
            if self.terms.get(term.index()).is_some() || !seen.insert(term) {
                continue;
            }
            let (head, children) = theory.store.view(term).map_err(unknown)?;
            terms.extend(children);
            if let Head::Apply(used) = head
                && self.symbols.get(used.0 as usize).is_none()
                && found.insert(used)
            {
                terms.extend(sides(used)?);
            }
        }
        Ok(found)
    }

    fn declare(&mut self, theory: Theory, symbol: Symbol) -> io::Result<()> {
        let declaration = &theory.store.symbols()[symbol.0 as usize];
        let name = theory.names.get(symbol.0 as usize).ok_or(()).map_err(unknown)?;
        let (role, sort) = (code(&ROLES, declaration.role), code(&SORTS, declaration.sort));
        let arguments: Vec<u64> =
            declaration.arguments.iter().map(|&sort| code(&SORTS, sort)).collect();
        self.writer.put(&TypedRecord::Declare(name, role, &arguments, sort))?;
        self.symbols.add(symbol.0 as usize);
        if declaration.role != Role::Defined {
            return Ok(());
        }
        let sides: Vec<Term> =
            declaration.equations.iter().flat_map(|e| [e.left, e.right]).collect();
        self.need_terms(theory, &sides)?;
        let equations: Vec<_> = declaration
            .equations
            .iter()
            .map(|e| (self.distance(e.left), self.distance(e.right)))
            .collect();
        let order: Vec<u64> = declaration.order.iter().map(|&position| position.into()).collect();
        self.writer.put(&TypedRecord::Define(&equations, &order))
    }

    fn distances(&self, terms: &[Term]) -> Vec<u32> {
        terms.iter().map(|&term| self.distance(term)).collect()
    }

    /// How many term records follow that of a term that is written.
    #[inline(always)]
    fn distance(&self, term: Term) -> u32 {
        self.terms.count - self.terms.plus_one[term.index()]
    }

    /// The number of a symbol that is declared.
    #[inline]
    fn number(&self, symbol: Symbol) -> u32 {
        self.symbols.plus_one[symbol.0 as usize] - 1
    }
}
