//! Kernel steps to bytes. A term or symbol is written just before the first step that needs it.

use std::collections::{BTreeSet, HashSet};
use std::io::{self, ErrorKind, Write};

use silk_kernel::{Base, Head, Leaf, Role, Rule, Step, Store, Substitution, Symbol, Term};

use crate::format::{ROLES, SORTS, code};
use crate::{Hash, Kind, Label, Op, RecordWriter};

/// Writes a certificate step by step, without checking the steps.
pub struct Encoder<W> {
    writer: RecordWriter<W>,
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
    /// Starts a certificate.
    pub fn new(output: W, kind: Kind) -> Self {
        let (terms, symbols) = Default::default();
        Encoder { writer: RecordWriter::new(output, kind), terms, symbols, stack: Vec::new() }
    }

    /// Adds a step. Every call must pass the same store, which may grow in between, and a
    /// different valid name for each of its symbols.
    pub fn step(&mut self, store: &Store, names: &[String], step: &Step) -> io::Result<()> {
        let theory = Theory { store, names };
        let (op, number) = match step {
            Step::Rho(rule) => return self.rule(theory, *rule),
            Step::Ax1R(leaf) => return self.leaf(theory, 0, leaf),
            Step::Ax2R(leaf) => return self.leaf(theory, 1, leaf),
            Step::AxL(leaf) => return self.leaf(theory, 2, leaf),
            Step::ClBc(base) => return self.base(theory, base),
            Step::CcR => (Op::CcR, None),
            Step::CcL => (Op::CcL, None),
            Step::Br => (Op::Br, None),
            Step::ClLke => (Op::ClLke, None),
            Step::ClSc => (Op::ClSc, None),
            Step::Copy(place) => (Op::Copy, Some(*place)),
            Step::Shelve => (Op::Shelve, None),
            Step::Unshelve(place) => (Op::Unshelve, Some(*place)),
            Step::Focus(group) => (Op::Focus, Some(*group)),
            _ => return Err(unknown(())),
        };
        self.writer.op(op)?;
        number.into_iter().for_each(|number| self.writer.number(number.into()));
        Ok(())
    }

    /// Names the group that the last step closed.
    pub fn label(&mut self, label: &Label) -> io::Result<()> {
        self.writer.op(Op::Label)?;
        self.writer.name(label.name.as_bytes());
        self.writer.number(label.parameters.len() as u64);
        label.parameters.iter().for_each(|name| self.writer.name(name.as_bytes()));
        Ok(())
    }

    /// Ends the certificate. Returns the output and the certificate's address.
    pub fn finish(self) -> io::Result<(W, Hash)> {
        self.writer.finish()
    }

    #[inline]
    fn rule(&mut self, theory: Theory, rule: Rule) -> io::Result<()> {
        let (op, terms): (Op, &[Term]) = match rule {
            Rule::WeakenLeft(f) => (Op::WeakenLeft, &[f]),
            Rule::WeakenRight(f) => (Op::WeakenRight, &[f]),
            Rule::ContractLeft(f) => (Op::ContractLeft, &[f]),
            Rule::ContractRight(f) => (Op::ContractRight, &[f]),
            Rule::Cut(f) => (Op::Cut, &[f]),
            Rule::NotLeft(f) => (Op::NotLeft, &[f]),
            Rule::NotRight(f) => (Op::NotRight, &[f]),
            Rule::AndLeft(f) => (Op::AndLeft, &[f]),
            Rule::AndRight(f) => (Op::AndRight, &[f]),
            Rule::OrLeft(f) => (Op::OrLeft, &[f]),
            Rule::OrRight(f) => (Op::OrRight, &[f]),
            Rule::ImpliesLeft(f) => (Op::ImpliesLeft, &[f]),
            Rule::ImpliesRight(f) => (Op::ImpliesRight, &[f]),
            Rule::ForallLeft(f, t) => (Op::ForallLeft, &[f, t]),
            Rule::ForallRight(f, t) => (Op::ForallRight, &[f, t]),
            Rule::ExistsLeft(f, t) => (Op::ExistsLeft, &[f, t]),
            Rule::ExistsRight(f, t) => (Op::ExistsRight, &[f, t]),
            Rule::RewriteLeft(new, old) => (Op::RewriteLeft, &[new, old]),
            Rule::RewriteRight(new, old) => (Op::RewriteRight, &[new, old]),
            _ => return Err(unknown(())),
        };
        self.need_terms(theory, terms)?;
        self.writer.op(op)?;
        terms.iter().for_each(|&term| self.put_term(term));
        Ok(())
    }

    fn leaf(&mut self, theory: Theory, place: u64, leaf: &Leaf) -> io::Result<()> {
        let (op, formula, group, by) = match leaf {
            Leaf::Axiom(formula) => (Op::Axiom, Some(*formula), None, None),
            Leaf::True => (Op::TrueAxiom, None, None, None),
            Leaf::False => (Op::FalseAxiom, None, None, None),
            Leaf::Link(group, by) => (Op::Link, None, Some(*group), Some(by)),
            Leaf::SelfLink(by) => (Op::SelfLink, None, None, Some(by)),
            _ => return Err(unknown(())),
        };
        self.need_terms(theory, formula.as_slice())?;
        by.map_or(Ok(()), |by| self.need_substitution(theory, by))?;
        self.writer.op(op)?;
        self.writer.number(place);
        formula.into_iter().for_each(|formula| self.put_term(formula));
        group.into_iter().for_each(|group| self.writer.number(group.into()));
        by.into_iter().for_each(|by| self.put_substitution(by));
        Ok(())
    }

    fn base(&mut self, theory: Theory, base: &Base) -> io::Result<()> {
        let (op, statement) = match base {
            Base::Plain(statement) => (Op::ClBcPlain, statement),
            Base::Invariant(statement) => (Op::ClBc, statement),
            _ => return Err(unknown(())),
        };
        self.need_terms(theory, &statement.left)?;
        self.need_terms(theory, &statement.right)?;
        self.writer.op(op)?;
        self.put_terms(&statement.left);
        self.put_terms(&statement.right);
        Ok(())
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
        self.writer.op(Op::of_head(head))?;
        match head {
            Head::Plus(count) => self.writer.number(count),
            Head::Parameter(number) => self.writer.number(number.into()),
            Head::Bound(sort, index) | Head::Slot(sort, index) => {
                self.writer.number(code(&SORTS, sort));
                self.writer.number(index.into());
            }
            Head::Forall(sort) | Head::Exists(sort) => self.writer.number(code(&SORTS, sort)),
            Head::Apply(symbol) => {
                self.put_symbol(symbol);
                self.writer.number(children.len() as u64);
            }
            _ => {}
        }
        children.iter().for_each(|&child| self.put_term(child));
        Ok(())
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
        self.writer.op(Op::Declare)?;
        self.writer.name(name.as_bytes());
        self.writer.number(code(&ROLES, declaration.role));
        self.writer.number(declaration.arguments.len() as u64);
        for &sort in declaration.arguments.iter().chain([&declaration.sort]) {
            self.writer.number(code(&SORTS, sort));
        }
        self.symbols.add(symbol.0 as usize);
        if declaration.role != Role::Defined {
            return Ok(());
        }
        let sides: Vec<Term> =
            declaration.equations.iter().flat_map(|e| [e.left, e.right]).collect();
        self.need_terms(theory, &sides)?;
        self.writer.op(Op::Define)?;
        self.writer.number(declaration.equations.len() as u64);
        sides.into_iter().for_each(|side| self.put_term(side));
        self.writer.number(declaration.order.len() as u64);
        declaration.order.iter().for_each(|&position| self.writer.number(position.into()));
        Ok(())
    }

    fn put_substitution(&mut self, by: &Substitution) {
        self.put_terms(&by.indices);
        self.writer.number(by.terms.len() as u64);
        for &(variable, term) in &by.terms {
            self.put_symbol(variable);
            self.put_term(term);
        }
        self.writer.number(by.schematic.len() as u64);
        by.schematic.iter().flat_map(|&(from, to)| [from, to]).for_each(|s| self.put_symbol(s));
    }

    fn put_terms(&mut self, terms: &[Term]) {
        self.writer.number(terms.len() as u64);
        terms.iter().for_each(|&term| self.put_term(term));
    }

    #[inline(always)]
    fn put_term(&mut self, term: Term) {
        self.writer.number((self.terms.count - self.terms.plus_one[term.index()]).into());
    }

    #[inline]
    fn put_symbol(&mut self, symbol: Symbol) {
        self.writer.number((self.symbols.plus_one[symbol.0 as usize] - 1).into());
    }
}
