//! Records and formulas in TPTP syntax.

use std::fmt::Write;
use std::ops::Range;

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Role, Sequent, Side, Sort, Symbol, Term};

use super::WrittenParameter;
use super::names::ExportNames;
use crate::error::{OutputKind, OutputLimit, Result};
use crate::proof::{Group, Signed};
use crate::read::tptp::ascii;
use crate::read::tptp::syntax::is_capital;
use crate::terms::Terms;

pub(super) struct Printer {
    text: String,
    limit: OutputLimit,
    /// Where each whole formula stands in the text already.
    printed: HashMap<Term, Range<usize>>,
    axioms: String,
    names: ExportNames,
    /// The place of each formula of the conjecture.
    ranks: HashMap<Signed, usize>,
    logic: HeaderLogic,
    /// Symbols of our own, by sort: the hole of a template, and the mark of an equation.
    holes: [Term; 3],
    equals: [Symbol; 3],
    /// The function that stands around each individual, if the sorts must be kept apart.
    tag: Option<String>,
}

/// The variants of SC-TPTP that the text uses so far.
#[derive(Default)]
struct HeaderLogic {
    classical: bool,
    propext: bool,
    schem: bool,
}

impl HeaderLogic {
    /// The header's line, unless the proof uses no variant.
    fn header(&self) -> String {
        let all = [(self.classical, "classical"), (self.propext, "propext"), (self.schem, "schem")];
        let used: Vec<&str> = all.iter().filter(|word| word.0).map(|word| word.1).collect();
        if used.is_empty() { String::new() } else { format!("% Logic : {}\n", used.join("_")) }
    }
}

enum Task {
    Term(Term),
    /// A term without the tag at its root.
    Bare(Term),
    Text(&'static str, u64),
    Unbind(Sort),
}

impl Printer {
    /// `used` has every term of the proof.
    pub(super) fn new(
        terms: &mut Terms,
        theorem: &Group,
        used: &[Term],
        tags_individuals: bool,
        max_output: u64,
    ) -> Result<Printer> {
        let mut names = ExportNames::new(terms, theorem, used);
        let mut ranks = HashMap::new();
        for (rank, formula) in theorem.statement.formulas().enumerate() {
            ranks.entry(formula).or_insert(rank);
        }
        let mut declare = |stem, arguments: &[Sort], sort| {
            terms.fresh_symbol(stem, Role::Uninterpreted, arguments, sort)
        };
        let [a, b, c] = [Sort::Nat, Sort::Ind, Sort::Prop].map(|sort| declare("HOLE", &[], sort));
        let [d, e, f] = [&[Sort::Nat; 2][..], &[Sort::Ind; 2], &[]]
            .map(|sorts| declare("equals", sorts, Sort::Prop));
        let (holes, equals) = ([a?, b?, c?], [d?, e?, f?]);
        names.name_holes(holes);
        let tag = tags_individuals.then(|| names.name_tag());
        let holes =
            [terms.apply(holes[0], &[])?, terms.apply(holes[1], &[])?, terms.apply(holes[2], &[])?];
        let (text, printed, axioms, logic) = Default::default();
        let limit = OutputLimit { bytes: max_output, kind: OutputKind::ScTptp };
        Ok(Printer { text, limit, printed, axioms, names, ranks, logic, holes, equals, tag })
    }

    pub(super) fn is_function(&self, terms: &Terms, variable: Term) -> bool {
        self.names.is_function(terms, variable)
    }

    /// The formulas of a side as they are written: each once, and those of the conjecture first.
    /// The order depends on the set alone, so a contraction, which has no record, moves no index.
    fn written(&self, formulas: impl Iterator<Item = Signed>, side: Side) -> Vec<Term> {
        let mut formulas: Vec<Term> = formulas.filter(|f| f.0 == side).map(|f| f.1).collect();
        formulas.sort_unstable();
        formulas.dedup();
        formulas.sort_by_cached_key(|&f| self.ranks.get(&(side, f)).map_or(usize::MAX, |&at| at));
        formulas
    }

    pub(super) fn position(&self, sequent: &Sequent, (side, formula): Signed) -> usize {
        let written = self.written(sequent.formulas(), side);
        written.iter().take_while(|&&other| other != formula).count()
    }

    pub(super) fn hole(&self, terms: &Terms, like: Term) -> Term {
        self.holes[terms.sort(like) as usize]
    }

    /// A formula that prints as `a = b` or as `a <=> b`. Unless it is an identity, no proof has it.
    pub(super) fn equate(&self, terms: &mut Terms, a: Term, b: Term) -> Result<Term> {
        let equals = self.equals[terms.sort(a) as usize];
        if terms.sort(a) != Sort::Prop {
            return if terms.uses_identity {
                terms.identity(a, b)
            } else {
                terms.apply(equals, &[a, b])
            };
        }
        let parts = [terms.apply(equals, &[])?, terms.make(Head::Implies, &[a, b])?];
        terms.make(Head::And, &parts)
    }

    pub(super) fn step(
        &mut self,
        terms: &Terms,
        record: usize,
        sequent: &Sequent,
        (rule, parameters, premises): (&str, &[WrittenParameter], &[usize]),
    ) -> Result<()> {
        let prefix = self.names.record_prefix;
        self.logic.propext |= rule.ends_with("SubstIff");
        let _ = write!(self.text, "fof({prefix}{record}, plain, ");
        self.sequent(terms, [Left, Right].map(|side| self.written(sequent.formulas(), side)))?;
        let _ = write!(self.text, ", inference({rule}, [status(thm)");
        for parameter in parameters {
            self.text.push_str(", ");
            let _ = match *parameter {
                WrittenParameter::Position(formula) => {
                    let position = self.position(sequent, formula);
                    write!(self.text, "{position}")
                }
                WrittenParameter::Number(number) => write!(self.text, "{number}"),
                WrittenParameter::Name(variable) => {
                    let name = self.names.of(terms, variable).to_owned();
                    write!(self.text, "'{name}'")
                }
                WrittenParameter::Constantly(schematic, plain) => {
                    let [name, value] =
                        [schematic, plain].map(|term| self.names.of(terms, term).to_owned());
                    self.logic.schem = true;
                    write!(self.text, "'{name}', $fot({value}), ['{}0']", self.names.bound_prefix)
                }
                WrittenParameter::Term(term) => {
                    self.text.push_str(if terms.sort(term) == Sort::Prop {
                        "$fof("
                    } else {
                        "$fot("
                    });
                    self.whole(terms, term)?;
                    write!(self.text, ")")
                }
            };
        }
        let premises: Vec<String> =
            premises.iter().map(|premise| format!("{prefix}{premise}")).collect();
        let _ = writeln!(self.text, "], [{}])).", premises.join(", "));
        self.allow(0)
    }

    pub(super) fn text_of(&mut self, terms: &Terms, formula: Term) -> Result<String> {
        let start = self.text.len();
        self.term(terms, formula)?;
        Ok(self.text.split_off(start))
    }

    pub(super) fn axiom(&mut self, terms: &Terms, record: usize, formula: Term) -> Result<()> {
        let (prefix, formula) = (self.names.record_prefix, self.text_of(terms, formula)?);
        let _ = writeln!(self.axioms, "fof({prefix}{record}, axiom, {formula}).");
        Ok(())
    }

    /// The header, the axioms and the conjecture are known last, and stand first.
    pub(super) fn finish(&mut self, terms: &Terms, theorem: &Group) -> Result<String> {
        let start = self.text.len();
        let sides = [Left, Right].map(|side| self.written(theorem.statement.formulas(), side));
        self.sequent(terms, sides)?;
        let conjecture = self.text.split_off(start);
        let mut head = self.logic.header();
        if self.names.has_encoded {
            let _ = writeln!(head, "{}", ascii::HEADER);
        }
        if let Some(tag) = &self.tag {
            let _ = writeln!(head, "% Sorts : the individuals are the values of {tag}");
        }
        head.push_str(if head.is_empty() { "" } else { "\n" });
        let (axioms, name) = (&self.axioms, &self.names.conjecture);
        let _ = write!(head, "{axioms}fof({name}, conjecture, {conjecture}).\n\n");
        self.text.insert_str(0, &head);
        self.axioms.clear();
        self.allow(0).map(|()| std::mem::take(&mut self.text))
    }

    fn allow(&self, more: u64) -> Result<()> {
        self.limit.require(more.saturating_add((self.text.len() + self.axioms.len()) as u64))
    }

    fn sequent(&mut self, terms: &Terms, sides: [Vec<Term>; 2]) -> Result<()> {
        self.logic.classical |= sides[Right as usize].len() > 1;
        for (side, opening) in sides.into_iter().zip(["[", " --> ["]) {
            self.text.push_str(opening);
            for (position, formula) in side.into_iter().enumerate() {
                self.text.push_str(if position > 0 { ", " } else { "" });
                self.whole(terms, formula)?;
            }
            self.text.push(']');
        }
        Ok(())
    }

    fn whole(&mut self, terms: &Terms, term: Term) -> Result<()> {
        if let Some(range) = self.printed.get(&term) {
            self.allow(range.len() as u64)?;
            self.text.extend_from_within(range.clone());
            return Ok(());
        }
        let start = self.text.len();
        self.term(terms, term)?;
        self.printed.insert(term, start..self.text.len());
        Ok(())
    }

    fn term(&mut self, terms: &Terms, root: Term) -> Result<()> {
        self.allow(least_length(terms, root))?;
        // For each sort, the numbers in the names of the variables that are bound here.
        let mut bound = [Vec::new(), Vec::new()];
        // A witness takes the place of a variable, which has its tag already.
        let mut tasks = vec![Task::Bare(root)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Text(text, times) => (0..times).for_each(|_| self.text.push_str(text)),
                Task::Unbind(sort) => _ = bound[sort as usize].pop(),
                Task::Term(term) => {
                    // A hole is filled with a side of an equation, which brings its tag.
                    let is_individual =
                        terms.sort(term) == Sort::Ind && !self.holes.contains(&term);
                    if let Some(tag) = self.tag.as_ref().filter(|_| is_individual) {
                        self.text.extend([tag, "("]);
                        tasks.push(Task::Text(")", 1));
                    }
                    tasks.push(Task::Bare(term));
                }
                Task::Bare(term) => self.root(terms, term, &mut bound, &mut tasks)?,
            }
        }
        Ok(())
    }

    fn root(
        &mut self,
        terms: &Terms,
        term: Term,
        bound: &mut [Vec<usize>; 2],
        tasks: &mut Vec<Task>,
    ) -> Result<()> {
        let (head, mut children) = terms.view(term);
        let mut brackets = 1;
        let (opening, separator) = match head {
            Head::True => ("$true", ""),
            Head::False => ("$false", ""),
            Head::Not => ("~", ""),
            Head::And if terms.head(children[0]) == Head::Apply(self.equals[2]) => {
                children = terms.children(children[1]);
                ("(", " <=> ")
            }
            Head::And => ("(", " & "),
            Head::Or => ("(", " | "),
            Head::Implies => ("(", " => "),
            Head::Equals(_) => ("(", " = "),
            Head::Apply(symbol) if self.is_equality(terms, symbol) => ("(", " = "),
            Head::Forall(sort) | Head::Exists(sort) => {
                let number = bound[0].len() + bound[1].len();
                bound[sort as usize].push(number);
                tasks.push(Task::Unbind(sort));
                let _ = write!(
                    self.text,
                    "({}[{}{number}]: ",
                    if head == Head::Forall(sort) { '!' } else { '?' },
                    self.names.bound_prefix
                );
                ("", " ")
            }
            Head::Bound(sort, index) => {
                let numbers = &bound[sort as usize];
                let number = numbers[numbers.len() - 1 - index as usize];
                let _ = write!(self.text, "{}{number}", self.names.bound_prefix);
                ("", "")
            }
            _ => {
                if terms.as_variable(term).is_some() && !self.is_function(terms, term) {
                    children = &[];
                }
                let name = self.names.of(terms, term).to_owned();
                let is_variable_like = children.is_empty() && terms.sort(term) != Sort::Prop;
                self.logic.schem |= is_capital(&name) && !is_variable_like;
                brackets = if let Head::Plus(count) = head { count } else { 1 };
                self.allow(brackets.saturating_mul(name.len() as u64 + 2))?;
                (1..brackets).for_each(|_| self.text.extend([&name[..], "("]));
                self.text.push_str(&name);
                if children.is_empty() { ("", "") } else { ("(", ", ") }
            }
        };
        self.text.push_str(opening);
        if !separator.is_empty() {
            tasks.push(Task::Text(")", brackets));
        }
        for (position, &child) in children.iter().enumerate().rev() {
            tasks.push(Task::Term(child));
            tasks.extend((position > 0).then_some(Task::Text(separator, 1)));
        }
        Ok(())
    }

    fn is_equality(&self, terms: &Terms, symbol: Symbol) -> bool {
        terms.is_equality(symbol) || self.equals[..Sort::Prop as usize].contains(&symbol)
    }
}

/// A lower bound on the length of a term in print, found without walking it as a tree.
fn least_length(terms: &Terms, root: Term) -> u64 {
    let mut lengths: HashMap<Term, u64> = HashMap::new();
    for term in terms.subterms([root]) {
        let children = terms.children(term).iter().filter(|_| terms.as_variable(term).is_none());
        lengths
            .insert(term, children.fold(1, |sum: u64, child| sum.saturating_add(lengths[child])));
    }
    lengths[&root]
}
