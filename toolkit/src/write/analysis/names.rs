//! Prints many terms that share their parts, in time that is linear in their graph.

use hashbrown::HashMap;
use silk_certs::{Printer, spell_name};
use silk_kernel::{Head, Role, Symbol, Term};

use crate::Options;
use crate::error::Result;
use crate::terms::Terms;
use crate::write::output::Output;

/// If the terms have more nodes than this together, as trees, their large parts get names.
const MOST_IN_FULL: u32 = 1 << 20;
const LARGEST_UNNAMED: u32 = 64;
/// More applications of one function than this print as `f^n(t)`, as they do in a statement.
const LONGEST_RUN: u32 = 16;

/// What is known of a subterm.
#[derive(Clone, Copy)]
struct TermShape {
    /// It is so many applications of its function to this term.
    run: (u32, Term),
    /// The same with names for its large parts, and the size of that.
    short: (Term, u32),
}

pub(super) struct ShortTerms {
    /// By a term's index.
    shapes: Vec<Option<TermShape>>,
    /// What is handed to the kernel's printer.
    printed: Vec<Term>,
    /// A name, and what it stands for.
    named: Vec<[Term; 2]>,
}

pub(super) struct ShortPrinter<'a> {
    terms: &'a Terms,
    short: &'a ShortTerms,
    printer: Printer<'a>,
    /// The function and the base of the last long run, and both in print.
    last_run: Option<((Symbol, Term), [String; 2])>,
}

impl ShortTerms {
    pub(super) fn new(terms: &mut Terms, roots: impl Iterator<Item = Term>) -> Result<Self> {
        let roots: Vec<Term> = roots.collect();
        let roots = roots.iter().copied();
        let count = roots.clone().max().map_or(0, |newest| newest.index() + 1);
        let mut short =
            ShortTerms { shapes: vec![None; count], printed: Vec::new(), named: Vec::new() };
        for term in terms.subterms(roots.clone()) {
            let (head, children) = terms.view(term);
            let run = match (head, children) {
                (Head::Apply(_), &[inner]) if terms.head(inner) == head => {
                    let (count, base) = short.shape(inner).run;
                    (count + 1, base)
                }
                (Head::Apply(_), &[inner]) => (1, inner),
                _ => (0, term),
            };
            let size = children
                .iter()
                .fold(1u32, |sum, &child| sum.saturating_add(short.shape(child).short.1));
            short.shapes[term.index()] = Some(TermShape { run, short: (term, size) });
        }
        let mut printed: Vec<Term> = roots.map(|root| short.without_long_run(root).1).collect();
        let size =
            printed.iter().fold(0u32, |sum, &term| sum.saturating_add(short.shape(term).short.1));
        printed.dedup();
        if size > MOST_IN_FULL {
            short.name_large_parts(terms, &printed)?;
        }
        let printed = printed.iter().map(|&term| short.shape(term).short.0);
        short.printed = printed.chain(short.named.as_flattened().iter().copied()).collect();
        Ok(short)
    }

    fn shape(&self, term: Term) -> TermShape {
        self.shapes[term.index()].expect("it is a part of the roots")
    }

    fn without_long_run(&self, term: Term) -> (u32, Term) {
        Some(self.shape(term).run).filter(|run| run.0 > LONGEST_RUN).unwrap_or((0, term))
    }

    fn name_large_parts(&mut self, terms: &mut Terms, roots: &[Term]) -> Result<()> {
        for term in terms.subterms(roots.iter().copied()) {
            let shapes = terms.children(term).iter().map(|&child| self.shape(child).short);
            let (children, sizes): (Vec<Term>, Vec<u32>) = shapes.unzip();
            let mut short =
                (terms.remake(term, &children)?, sizes.into_iter().fold(1, u32::saturating_add));
            let sort = terms.sort(term);
            // A quantifier stays in sight, since its instances name its variable.
            let is_quantified = matches!(terms.head(term), Head::Forall(_) | Head::Exists(_));
            if short.1 > LARGEST_UNNAMED && !is_quantified && terms.is_closed(term) {
                let stem = format!("t{}", self.named.len() + 1);
                let name = terms.fresh_symbol(&stem, Role::Uninterpreted, &[], sort)?;
                let name = terms.apply(name, &[])?;
                self.named.push([name, short.0]);
                short = (name, 1);
            }
            self.shapes[term.index()] = Some(TermShape { short, ..self.shape(term) });
        }
        Ok(())
    }

    pub(super) fn print(
        &self,
        terms: &Terms,
        options: &Options,
        write: impl FnOnce(&mut ShortPrinter) -> Result<()>,
    ) -> Result<()> {
        let names: &HashMap<Term, String> = &terms.binder_names;
        let hints = |formula| names.get(&formula).cloned();
        let printer = Printer::new(&terms.store, terms.names(), self.printed.iter().copied())?;
        // A text that is cut off is over the limit, and so is never shown.
        let printer = printer
            .with_hints(&hints)
            .with_operators(terms.uses_identity)
            .with_longest(options.max_output.try_into().unwrap_or(usize::MAX));
        write(&mut ShortPrinter { terms, short: self, printer, last_run: None })
    }
}

impl ShortPrinter<'_> {
    /// One of the roots.
    pub(super) fn term(&mut self, root: Term) -> String {
        let (count, base) = self.short.without_long_run(root);
        let base = self.short.shape(base).short.0;
        let (Head::Apply(function), 1..) = (self.terms.head(root), count) else {
            return self.printer.term(base);
        };
        let known = self.last_run.take().filter(|last| last.0 == (function, base));
        let (_, [name, inner]) = self.last_run.insert(known.unwrap_or_else(|| {
            let name = spell_name(self.terms.name(function)).into_owned();
            ((function, base), [name, self.printer.term(base)])
        }));
        [&name[..], "^", &count.to_string(), "(", inner, ")"].concat()
    }

    pub(super) fn abbreviations(&mut self) -> impl Iterator<Item = String> {
        let printer = &mut self.printer;
        self.short.named.iter().map(move |pair| pair.map(|term| printer.term(term)).join(" = "))
    }

    pub(super) fn write_abbreviations(&mut self, output: &mut Output) -> Result<()> {
        output.push(if self.short.named.is_empty() { "" } else { "where\n" })?;
        self.abbreviations().try_for_each(|line| output.line(&format!("  {line}")))
    }
}
