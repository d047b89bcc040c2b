//! Records, formulas and names in TPTP syntax.

use std::fmt::Write;
use std::ops::Range;

use hashbrown::{HashMap, HashSet};
use silk_certs::{EQUALS_IND, EQUALS_NAT};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Role, Sequent, Side, Sort, Statement, Symbol, Term};
use unicode_normalization::UnicodeNormalization;

use super::Parameter;
use crate::problem::{Problem, Result};
use crate::proof::Signed;
use crate::terms::Terms;

pub(super) struct Printer {
    text: String,
    max_output: u64,
    /// Where each whole formula stands in the text already.
    printed: HashMap<Term, Range<usize>>,
    axioms: String,
    names: Names,
    /// The schematic variables that occur at an index that is no numeral. They stay functions.
    functions: HashSet<Symbol>,
    /// Symbols of our own, by sort: the hole of a template, and the mark of an equation.
    holes: [Term; 3],
    equals: [Symbol; 3],
}

/// What a name is for: a symbol, a schematic variable at a numeral, 0, or the successor.
type Named = (Head, Option<u64>);

#[derive(Default)]
struct Names {
    given: HashMap<Named, String>,
    /// With the last number that was put after each.
    taken: HashMap<String, u64>,
}

enum Task {
    Term(Term),
    Text(&'static str, u64),
    Unbind(Sort),
}

/// The formulas of a side, each once.
fn distinct(formulas: impl Iterator<Item = Signed>, side: Side) -> Vec<Term> {
    let mut seen = HashSet::new();
    formulas.filter(|f| f.0 == side && seen.insert(f.1)).map(|f| f.1).collect()
}

pub(super) fn position(sequent: &Sequent, (side, formula): Signed) -> usize {
    distinct(sequent.formulas(), side).iter().take_while(|&&other| other != formula).count()
}

impl Printer {
    /// `used` has every term of the proof.
    pub(super) fn new(terms: &mut Terms, used: &[Term], max_output: u64) -> Result<Printer> {
        let has_open_index =
            |&&term: &&Term| terms.children(term).iter().any(|&i| terms.as_numeral(i).is_none());
        let functions = used
            .iter()
            .filter(has_open_index)
            .filter_map(|&term| terms.as_variable(term))
            .collect();
        let mut declare = |stem, arguments: &[Sort], sort| {
            let name = terms.fresh_name(stem);
            terms.declare(&name, Role::Uninterpreted, arguments, sort)
        };
        let [a, b, c] = [Sort::Nat, Sort::Ind, Sort::Prop].map(|sort| declare("HOLE", &[], sort));
        let [d, e, f] = [&[Sort::Nat; 2][..], &[Sort::Ind; 2], &[]]
            .map(|sorts| declare("equals", sorts, Sort::Prop));
        let (holes, equals) = ([a?, b?, c?], [d?, e?, f?]);
        let mut names = Names::default();
        names.taken.insert("HOLE".to_owned(), 0);
        names.given.extend(holes.map(|hole| ((Head::Apply(hole), None), "HOLE".to_owned())));
        let holes =
            [terms.apply(holes[0], &[])?, terms.apply(holes[1], &[])?, terms.apply(holes[2], &[])?];
        let (text, printed, axioms) = Default::default();
        Ok(Printer { text, max_output, printed, axioms, names, functions, holes, equals })
    }

    pub(super) fn is_function(&self, terms: &Terms, variable: Term) -> bool {
        terms.as_variable(variable).is_some_and(|symbol| self.functions.contains(&symbol))
    }

    pub(super) fn hole(&self, terms: &Terms, like: Term) -> Term {
        self.holes[terms.sort(like) as usize]
    }

    /// A formula that prints as `a = b` or as `a <=> b`, and that no proof has.
    pub(super) fn equate(&self, terms: &mut Terms, a: Term, b: Term) -> Result<Term> {
        let equals = self.equals[terms.sort(a) as usize];
        if terms.sort(a) != Sort::Prop {
            return terms.apply(equals, &[a, b]);
        }
        let parts = [terms.apply(equals, &[])?, terms.make(Head::Implies, &[a, b])?];
        terms.make(Head::And, &parts)
    }

    pub(super) fn step(
        &mut self,
        terms: &Terms,
        record: usize,
        sequent: &Sequent,
        (rule, parameters, premises): (&str, &[Parameter], &[usize]),
    ) -> Result<()> {
        let _ = write!(self.text, "fof(f{record}, plain, ");
        self.sequent(terms, [Left, Right].map(|side| distinct(sequent.formulas(), side)))?;
        let _ = write!(self.text, ", inference({rule}, [status(thm)");
        for parameter in parameters {
            self.text.push_str(", ");
            let _ = match *parameter {
                Parameter::Position(formula) => write!(self.text, "{}", position(sequent, formula)),
                Parameter::Number(number) => write!(self.text, "{number}"),
                Parameter::Name(variable) => {
                    let name = self.name(terms, variable).to_owned();
                    write!(self.text, "'{name}'")
                }
                Parameter::Constantly(schematic, plain) => {
                    let [name, value] =
                        [schematic, plain].map(|term| self.name(terms, term).to_owned());
                    write!(self.text, "'{name}', $fot({value}), ['X0']")
                }
                Parameter::Term(term) => {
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
        let premises: Vec<String> = premises.iter().map(|premise| format!("f{premise}")).collect();
        let _ = writeln!(self.text, "], [{}])).", premises.join(", "));
        self.allow(0)
    }

    pub(super) fn axiom(&mut self, terms: &Terms, record: usize, formula: Term) -> Result<()> {
        let start = self.text.len();
        self.term(terms, formula)?;
        let _ = writeln!(self.axioms, "fof(f{record}, axiom, {}).", self.text.split_off(start));
        Ok(())
    }

    /// The axioms and the conjecture are known last, and stand first.
    pub(super) fn finish(
        &mut self,
        terms: &Terms,
        name: &str,
        statement: &Statement,
    ) -> Result<String> {
        let start = self.text.len();
        self.sequent(terms, [Left, Right].map(|side| distinct(statement.formulas(), side)))?;
        let conjecture = self.text.split_off(start);
        let is_record = name
            .strip_prefix('f')
            .is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()));
        let name = constant(&readable(if name.is_empty() || is_record { "theorem" } else { name }));
        let logic = if self.functions.is_empty() { "propext" } else { "propext_schem" };
        let head = format!(
            "% Logic : {logic}\n\n{}fof({name}, conjecture, {conjecture}).\n\n",
            self.axioms
        );
        self.text.insert_str(0, &head);
        self.axioms.clear();
        self.allow(0).map(|()| std::mem::take(&mut self.text))
    }

    fn allow(&self, more: u64) -> Result<()> {
        if more.saturating_add((self.text.len() + self.axioms.len()) as u64) <= self.max_output {
            return Ok(());
        }
        Err(Problem::declined(format!(
            "the proof takes more than {} bytes in SC-TPTP",
            self.max_output
        ))
        .note("every step writes out its whole sequent; --max-output raises the limit"))
    }

    fn sequent(&mut self, terms: &Terms, sides: [Vec<Term>; 2]) -> Result<()> {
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
        let mut tasks = vec![Task::Term(root)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Text(text, times) => (0..times).for_each(|_| self.text.push_str(text)),
                Task::Unbind(sort) => _ = bound[sort as usize].pop(),
                Task::Term(term) => self.root(terms, term, &mut bound, &mut tasks)?,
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
            Head::Apply(symbol) if self.is_equality(terms, symbol) => ("(", " = "),
            Head::Forall(sort) | Head::Exists(sort) => {
                let number = bound[0].len() + bound[1].len();
                bound[sort as usize].push(number);
                tasks.push(Task::Unbind(sort));
                let _ = write!(
                    self.text,
                    "({}[X{number}]: ",
                    if head == Head::Forall(sort) { '!' } else { '?' }
                );
                ("", " ")
            }
            Head::Bound(sort, index) => {
                let numbers = &bound[sort as usize];
                let _ = write!(self.text, "X{}", numbers[numbers.len() - 1 - index as usize]);
                ("", "")
            }
            _ => {
                if terms.as_variable(term).is_some() && !self.is_function(terms, term) {
                    children = &[];
                }
                let name = self.name(terms, term).to_owned();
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
        let declaration = terms.declaration(symbol);
        let is_named =
            [EQUALS_IND, EQUALS_NAT].contains(&terms.name(symbol)) || self.equals.contains(&symbol);
        is_named
            && (declaration.role, declaration.arguments.len(), declaration.sort)
                == (Role::Uninterpreted, 2, Sort::Prop)
    }

    /// The name of the symbol at the root of a term.
    fn name(&mut self, terms: &Terms, term: Term) -> &str {
        let is_variable = terms.as_variable(term).is_some();
        let index =
            terms.children(term).first().filter(|_| is_variable && !self.is_function(terms, term));
        let index = index.and_then(|&index| terms.as_numeral(index));
        let head =
            if let Head::Plus(_) = terms.head(term) { Head::Plus(1) } else { terms.head(term) };
        let Names { given, taken } = &mut self.names;
        given.entry((head, index)).or_insert_with(|| {
            let stem = match head {
                Head::Apply(symbol) if is_variable => variable(terms.name(symbol), index),
                Head::Apply(symbol) => readable(terms.name(symbol)),
                // The user's own symbols keep their names.
                _ => {
                    let stem = if head == Head::Zero { "zero" } else { "s" };
                    if terms.lookup(stem).is_some() {
                        format!("{stem}_nat")
                    } else {
                        stem.to_owned()
                    }
                }
            };
            let spelt = |name: &str| if is_variable { name.to_owned() } else { constant(name) };
            let (first, mut name) = (spelt(&stem), spelt(&stem));
            while taken.contains_key(&name) {
                let number = taken.entry_ref(&first).and_modify(|number| *number += 1).or_default();
                name = spelt(&format!("{stem}_{number}"));
            }
            taken.insert(name.clone(), 0);
            name
        })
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

/// The name as a reader of text will see it.
fn readable(name: &str) -> String {
    name.replace(char::REPLACEMENT_CHARACTER, "_").nfc().collect()
}

fn constant(name: &str) -> String {
    let is_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_word && name.starts_with(|c: char| c.is_ascii_lowercase()) {
        return name.to_owned();
    }
    format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'"))
}

/// TPTP cannot quote a variable. `X` with digits is kept for bound ones.
fn variable(name: &str, index: Option<u64>) -> String {
    let mut word: String =
        name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    word[..1].make_ascii_uppercase();
    let is_bound =
        word.len() > 1 && word.starts_with('X') && word.bytes().skip(1).all(|b| b.is_ascii_digit());
    if is_bound || !word.starts_with(|c: char| c.is_ascii_uppercase()) {
        word.insert(0, 'V');
    }
    index.map_or(word.clone(), |index| format!("{word}_{index}"))
}
