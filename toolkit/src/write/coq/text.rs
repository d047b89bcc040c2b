//! Terms and statements in Coq's syntax.

use std::collections::BTreeSet;
use std::fmt::Write;

use hashbrown::HashMap;
use silk_kernel::{Head, Side, Sort, Statement, Symbol, Term};

use super::CoqWriter;
use crate::error::Result;
use crate::try_deeper;
use crate::write::shape::{Atom, Sharing};

/// A larger number is written in binary.
pub(super) const LARGEST_UNARY: u64 = 1000;
/// A statement that is longer than a line has a line for each formula.
const LINE: usize = 80;
const DEEPEST_INDENT: usize = 12;

/// How many quantifiers of `Nat` and of `Ind` stand around a subterm.
pub(super) type CoqDepth = [u32; 2];

/// Coq's levels, tightest first. A term gets brackets where its place asks for a tighter one.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Precedence {
    Argument,
    Application,
    Power,
    Product,
    Sum,
    Equals,
    Not,
    And,
    Or,
    Implies,
    Any,
}

/// Where a term stands. A bound variable is named for the depth of its quantifier, so the same
/// term at the same depth always has the same text.
#[derive(Clone, Copy, Default)]
pub(super) struct Place<'a> {
    pub(super) depth: CoqDepth,
    /// Texts that stand for atoms. `Bound(_, 0)` is the first index that `depth` leaves loose.
    pub(super) images: Option<&'a HashMap<Atom, String>>,
    /// Whether to do without abbreviations.
    pub(super) is_in_full: bool,
}

impl Place<'_> {
    pub(super) fn at(depth: CoqDepth) -> Self {
        Place { depth, ..Place::default() }
    }

    /// The place of the children.
    pub(super) fn under(mut self, head: Head) -> Self {
        if let Head::Forall(sort) | Head::Exists(sort) = head {
            self.depth[sort as usize] += 1;
        }
        self
    }
}

pub(super) fn sort_name(sort: Sort) -> &'static str {
    match sort {
        Sort::Nat => "nat",
        Sort::Ind => "ind",
        Sort::Prop => "Prop",
    }
}

/// `f a b`, in brackets if it has arguments.
pub(super) fn applied(function: &str, arguments: &[String]) -> String {
    match arguments {
        [] => function.to_owned(),
        _ => format!("({function} {})", arguments.join(" ")),
    }
}

/// The indentation stops growing, or a deep proof would take its square in spaces.
pub(super) fn new_line(indent: usize) -> String {
    format!("\n{}", "  ".repeat(indent.min(DEEPEST_INDENT)))
}

/// `forall binders, `, or nothing if there are none.
pub(super) fn for_all(binders: &str) -> String {
    if binders.is_empty() { String::new() } else { format!("forall{binders}, ") }
}

impl CoqWriter<'_> {
    pub(super) fn shape(&mut self, term: Term) -> Result<Sharing> {
        self.shapes.of(&mut self.proof.terms, term)
    }

    pub(super) fn atoms(
        &mut self,
        terms: impl IntoIterator<Item = Term>,
    ) -> Result<BTreeSet<Atom>> {
        let mut atoms = BTreeSet::new();
        for term in terms {
            let shape = self.shape(term)?;
            self.proof.terms.spend(shape.atoms.len())?;
            atoms.extend(shape.atoms.iter());
        }
        Ok(atoms)
    }

    /// Whether the terms, as trees, have no more nodes than this.
    pub(super) fn fit(
        &mut self,
        terms: impl IntoIterator<Item = Term>,
        nodes: u64,
    ) -> Result<bool> {
        Ok(self.shapes.nodes(&mut self.proof.terms, terms)? <= nodes)
    }

    pub(super) fn symbol(&mut self, symbol: Symbol) -> String {
        let fresh = || self.identifiers.fresh(self.proof.terms.name(symbol));
        self.symbol_names.entry(symbol).or_insert_with(fresh).clone()
    }

    /// Up to the end of the section, an operator's sign stands for it, and not for Coq's function.
    pub(super) fn declare_infix(&mut self, symbol: Symbol) -> Result<()> {
        let Some(sign) = self.proof.terms.infix_sign(symbol) else { return Ok(()) };
        if self.infixes.is_empty() {
            self.output.line("Local Set Warnings \"-notation-overridden\".")?;
        }
        self.infixes.insert(symbol, sign);
        let name = self.symbol(symbol);
        self.output.line(&format!("Local Infix \"{sign}\" := {name} : nat_scope."))
    }

    pub(super) fn atom(&mut self, atom: Atom, place: Place) -> String {
        let key = match atom {
            Atom::Bound(sort, index) => match index.checked_sub(place.depth[sort as usize]) {
                Some(loose) => Atom::Bound(sort, loose),
                None => {
                    return self.identifiers.bound(sort, place.depth[sort as usize] - 1 - index);
                }
            },
            _ => atom,
        };
        match (place.images.and_then(|images| images.get(&key)), key) {
            (Some(image), _) => image.clone(),
            (_, Atom::Parameter(number)) => {
                self.identifiers.local(self.parameters.get(number, |_| true))
            }
            (_, Atom::Variable(symbol)) => self.symbol(symbol),
            // No name of a certificate has a space.
            (_, Atom::Slot(_, number)) => self.identifiers.local(&format!("slot {number}")),
            (_, Atom::Bound(_, index)) => self.identifiers.local(&format!("outer {index}")),
        }
    }

    pub(super) fn atom_type(&self, atom: Atom) -> &'static str {
        match atom {
            Atom::Parameter(_) => "nat",
            Atom::Slot(sort, _) | Atom::Bound(sort, _) => sort_name(sort),
            Atom::Variable(symbol) => match self.proof.terms.declaration(symbol) {
                variable if variable.arguments.is_empty() => sort_name(variable.sort),
                _ => "nat -> ind",
            },
        }
    }

    pub(super) fn arguments(&mut self, atoms: &[Atom], place: Place) -> Vec<String> {
        atoms.iter().map(|&atom| self.atom(atom, place)).collect()
    }

    /// ` (n m : nat) (x : ind)`.
    pub(super) fn binders(&mut self, atoms: &[Atom], place: Place) -> String {
        let typed: Vec<_> =
            atoms.iter().map(|&a| (self.atom(a, place), self.atom_type(a))).collect();
        let binder = |run: &[(String, &str)]| {
            let names: Vec<&str> = run.iter().map(|(name, _)| name.as_str()).collect();
            format!(" ({} : {})", names.join(" "), run[0].1)
        };
        typed.chunk_by(|a, b| a.1 == b.1).map(binder).collect()
    }

    /// `A -> B -> C \/ D`, for A, B ⊢ C, D.
    pub(super) fn statement(&mut self, statement: &Statement, place: Place) -> Result<String> {
        let right_level =
            if statement.right.len() == 1 { Precedence::Implies } else { Precedence::And };
        let (mut left, mut right, mut length) = (Vec::new(), Vec::new(), 0);
        for (side, formula) in statement.formulas() {
            let (texts, level) = if side == Side::Left {
                (&mut left, Precedence::Or)
            } else {
                (&mut right, right_level)
            };
            let text = self.text(formula, level, place)?;
            length += text.len();
            self.output.require_room(length)?;
            texts.push(text);
        }
        let gap = if length > LINE { "\n  " } else { " " };
        left.push(if right.is_empty() {
            "False".to_owned()
        } else {
            right.join(&format!(" \\/{gap}"))
        });
        Ok(left.join(&format!(" ->{gap}")))
    }

    /// `a = b` between terms, and `A <-> B` between formulas.
    pub(super) fn equation(&mut self, left: (Term, Place), right: (Term, Place)) -> Result<String> {
        let sign = if self.proof.terms.sort(left.0) == Sort::Prop { "<->" } else { "=" };
        let left = self.text(left.0, Precedence::Or, left.1)?;
        Ok(format!("{left} {sign} {}", self.text(right.0, Precedence::Or, right.1)?))
    }

    pub(super) fn argument(&mut self, term: Term, depth: CoqDepth) -> Result<String> {
        self.text(term, Precedence::Argument, Place::at(depth))
    }

    /// `(fun x : ind => A x)`, for the closed formula ∀x.A(x).
    pub(super) fn predicate(&mut self, formula: Term) -> Result<String> {
        let head = self.proof.terms.head(formula);
        let Head::Forall(sort) = head else { unreachable!("the kernel has checked the places") };
        let (variable, body) =
            (self.identifiers.bound(sort, 0), self.proof.terms.children(formula)[0]);
        let body = self.text(body, Precedence::Any, Place::default().under(head))?;
        Ok(format!("(fun {variable} : {} => {body})", sort_name(sort)))
    }

    pub(super) fn text(&mut self, term: Term, level: Precedence, place: Place) -> Result<String> {
        let shape = self.shape(term)?;
        let (own_level, text) = if shape.is_named && !place.is_in_full {
            let mut words = vec![try_deeper(|| self.abbreviation(term, &shape))?];
            words.extend(self.arguments(&shape.atoms, place));
            application(&words)
        } else {
            try_deeper(|| self.spell_out(term, place))?
        };
        self.output.require_room(text.len())?;
        Ok(if own_level > level { format!("({text})") } else { text })
    }

    /// The name of the term, which is defined when it is first needed.
    fn abbreviation(&mut self, term: Term, shape: &Sharing) -> Result<String> {
        let sort = self.proof.terms.sort(term);
        let name =
            |number| format!("{}{number}", if sort == Sort::Prop { "formula" } else { "term" });
        if let Some(&number) = self.abbreviations.get(&term) {
            return Ok(name(number));
        }
        let mut depth = [0, 0];
        for atom in shape.atoms.iter() {
            if let &Atom::Bound(sort, index) = atom {
                depth[sort as usize] = index + 1;
            }
        }
        let (_, body) = self.spell_out(term, Place::at(depth))?;
        let binders = self.binders(&shape.atoms, Place::at(depth));
        self.abbreviations.insert(term, self.abbreviations.len() + 1);
        let name = name(self.abbreviations.len());
        // To compare a name with what it stands for, Coq might else compute the latter, for ever.
        self.output.line(&format!(
            "Definition {name}{binders} : {} := {body}.\nStrategy expand [{name}].",
            sort_name(sort)
        ))?;
        Ok(name)
    }

    fn spell_out(&mut self, term: Term, place: Place) -> Result<(Precedence, String)> {
        use Precedence::{
            And, Any, Application, Argument, Equals, Implies, Not, Or, Power, Product, Sum,
        };
        let (head, children) =
            (self.proof.terms.head(term), self.proof.terms.children(term).to_vec());
        let sign = if let Head::Apply(f) = head { self.infixes.get(&f).copied() } else { None };
        let mut infix = |level, left, sign, right| -> Result<_> {
            let mut text = self.text(children[0], left, place)?;
            let _ = write!(text, " {sign} {}", self.text(children[1], right, place)?);
            Ok((level, text))
        };
        match sign {
            Some("^") => return infix(Power, Application, "^", Power),
            Some("*") => return infix(Product, Product, "*", Power),
            Some(sign @ ("+" | "-")) => return infix(Sum, Sum, sign, Product),
            Some(sign) => return infix(Equals, Sum, sign, Sum),
            None => {}
        }
        Ok(match head {
            Head::And => infix(And, Not, "/\\", And)?,
            Head::Or => infix(Or, And, "\\/", Or)?,
            Head::Implies => infix(Implies, Or, "->", Implies)?,
            Head::Equals(_) => infix(Equals, Sum, "=", Sum)?,
            Head::Not => match self.proof.terms.as_identity(children[0]) {
                Some([s, t]) => {
                    let (s, t) = (self.text(s, Sum, place)?, self.text(t, Sum, place)?);
                    (Equals, format!("{s} <> {t}"))
                }
                None => (Not, format!("~ {}", self.text(children[0], Not, place)?)),
            },
            Head::True => (Argument, "True".to_owned()),
            Head::False => (Argument, "False".to_owned()),
            Head::Zero => (Argument, "0".to_owned()),
            Head::Plus(count) => self.successors(count, children[0], place)?,
            Head::Forall(sort) | Head::Exists(sort) => {
                let word = if head == Head::Forall(sort) { "forall" } else { "exists" };
                let variable = self.identifiers.bound(sort, place.depth[sort as usize]);
                let body = self.text(children[0], Any, place.under(head))?;
                (Any, format!("{word} {variable} : {}, {body}", sort_name(sort)))
            }
            _ => {
                let mut words = vec![self.function(term, place)];
                for child in children {
                    words.push(self.text(child, Argument, place)?);
                }
                application(&words)
            }
        })
    }

    /// The symbol or the variable at the root.
    pub(super) fn function(&mut self, term: Term, place: Place) -> String {
        match (Atom::at(&self.proof.terms, term), self.proof.terms.head(term)) {
            (Some(atom), _) => self.atom(atom, place),
            (_, Head::Apply(symbol)) => self.symbol(symbol),
            _ => unreachable!("only numerals and connectives have no name"),
        }
    }

    /// Coq's `+` recurses on its left, so `k + t` computes to k successors of t, and `t + k` doesn't.
    fn successors(&mut self, count: u64, base: Term, place: Place) -> Result<(Precedence, String)> {
        let text = self.text(base, Precedence::Argument, place)?;
        Ok(match count {
            _ if count > LARGEST_UNARY => application(&[self.adder(count), text]),
            _ if self.proof.terms.head(base) == Head::Zero => {
                (Precedence::Argument, count.to_string())
            }
            1 => (Precedence::Application, format!("S {text}")),
            2 => (Precedence::Application, format!("S (S {text})")),
            _ if self.infixes.values().any(|&sign| sign == "+") => {
                application(&[self.adder(count), text])
            }
            _ => (Precedence::Sum, format!("{count} + {text}")),
        })
    }

    /// The function that adds so much.
    pub(super) fn adder(&mut self, count: u64) -> String {
        self.needs_numerals |= count > LARGEST_UNARY;
        format!("{} {count}", if count > LARGEST_UNARY { "up" } else { "Nat.add" })
    }
}

fn application(words: &[String]) -> (Precedence, String) {
    (if words.len() == 1 { Precedence::Argument } else { Precedence::Application }, words.join(" "))
}
