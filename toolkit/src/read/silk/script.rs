//! A file as it was read: its statements and its lines, with every name resolved.

use std::cell::Cell;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use silk_certs::Label;
use silk_kernel::{Head, Statement, Substitution, Symbol, Term};

use super::memory::Watch;
use super::pattern::CasePattern;
use super::rules::{LineRule, NamedRule};
use super::transfer::Transfer;
use crate::error::{Failure, Source, Span};
use crate::terms::Terms;

pub(super) struct Script {
    /// The library, if some file says `use arithmetic`.
    pub(super) arithmetic: Option<(Source, ScriptFile)>,
    /// Each comes after those that it imports.
    pub(super) imports: Vec<Import>,
    pub(super) file: ScriptFile,
}

pub(super) struct ScriptFile {
    pub(super) uses: Uses,
    pub(super) events: Vec<Event>,
    /// Where each item stands, be it read or not.
    pub(super) items: Vec<Span>,
    pub(super) watch: Option<Box<Watch>>,
}

/// What the `use` lines of a file and of its imports give.
#[derive(Clone, Copy)]
pub(super) struct Uses {
    pub(super) identity: bool,
    pub(super) open_links: bool,
    pub(super) arithmetic: bool,
}

impl Uses {
    pub(super) fn put_in_force(self, terms: &mut Terms) {
        (terms.uses_identity, terms.uses_open_links) = (self.identity, self.open_links);
        terms.library.is_in_force = self.arithmetic;
    }
}

/// The notes for an error that a `use` line may mend.
pub(super) const ADD_EQUALITY: &str =
    "'use equality' at the top of the file makes '=' identity, and gives '!=', refl and subst";
pub(super) const ADD_INDUCTION: &str =
    "'use induction' at the top of the file lets an index be any term of sort nat";
pub(super) const ADD_RECURSION: &str =
    "'use induction' at the top of the file gives 'case', 'and schema' and 'and def'";
pub(super) const ADD_ARITHMETIC: &str =
    "'use arithmetic' at the top of the file defines + - * ^ < <= > >=, and more";

pub(super) enum Import {
    Text(Source, ScriptFile),
    /// The facts come with the numbers of their groups in the certificate.
    Certificate(Box<Transfer>, Vec<(u32, Rc<Fact>)>),
}

pub(super) enum Event {
    /// An axiom, or a result of another file, can be used from here on.
    Know(Rc<Fact>),
    Prove(ScriptClaim),
    Flaw(Flaw),
}

/// An item that could not be read.
pub(super) struct Flaw {
    /// Nothing, if it follows from an earlier error.
    pub(super) failure: Option<Failure>,
    pub(super) loss: Loss,
}

/// What later proofs must do without, beyond names.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Loss {
    #[default]
    Nothing,
    /// A lemma or schema, which any search may have needed.
    Result,
    /// An axiom, which any line may have used.
    Assumption,
}

/// What a link can go to.
pub(super) struct Fact {
    pub(super) label: Label,
    /// Its sequent as written, without the axioms.
    pub(super) stated: Statement,
    pub(super) basis: Basis,
}

pub(super) enum Basis {
    /// The universal closure of the sequent, and its variables from the outermost in.
    Axiom { closure: Term, variables: Vec<Symbol> },
    /// The number of its group, once it is proved.
    Group(Cell<Option<u32>>),
}

pub(super) struct ScriptClaim {
    pub(super) fact: Rc<Fact>,
    pub(super) span: Span,
    pub(super) is_schema: bool,
    /// A lemma has one, and a schema two. Where reading stopped at an error, the rest is missing.
    pub(super) cases: Vec<ScriptCase>,
    pub(super) recursion: Recursion,
}

pub(super) enum Recursion {
    /// A lemma, or a schema with a base case and a step case.
    Plain,
    /// The claim has one case.
    Strong,
    /// The claim is the first of a family, which holds the cases.
    Cases(ScriptFamily),
    /// The claim is a later member, and is proved with the first.
    Joined,
}

/// Schemata that may link to each other, or a single one with patterns.
pub(super) struct ScriptFamily {
    pub(super) members: Vec<FamilyMember>,
    pub(super) is_whole: bool,
}

pub(super) struct FamilyMember {
    pub(super) fact: Rc<Fact>,
    pub(super) span: Span,
    pub(super) cases: Vec<PatternCase>,
}

pub(super) struct PatternCase {
    /// Every case of a family has equally many. The variable of each is the parameter in its place.
    pub(super) patterns: Vec<CasePattern>,
    /// How it starts: `step`, or `case n + 1, 0`.
    pub(super) title: String,
    /// What the case calls the parameters.
    pub(super) names: Vec<String>,
    /// The statement at the patterns.
    pub(super) goal: Statement,
    pub(super) span: Span,
    pub(super) proof: ScriptCase,
}

pub(super) struct ScriptCase {
    pub(super) lines: Vec<ScriptLine>,
    pub(super) is_whole: bool,
}

pub(super) struct ScriptLine {
    pub(super) label: String,
    pub(super) span: Span,
    pub(super) sequent: Statement,
    pub(super) reason: ScriptReason,
}

pub(super) enum ScriptReason {
    /// The premises are positions in the case.
    Rule(&'static NamedRule, Vec<usize>),
    Link(Box<Link>),
}

#[derive(Clone)]
pub(super) struct Link {
    pub(super) target: Rc<Fact>,
    /// Whether it goes to the schema itself, or to a member of its family.
    pub(super) is_self_link: bool,
    /// The indices, and as much of the rest as the line spells out.
    pub(super) given: Substitution,
}

impl ScriptClaim {
    /// Its cases and those of its family, each with what it calls the parameters.
    pub(super) fn all_cases(&self) -> impl Iterator<Item = (&[String], &ScriptCase)> {
        let family =
            if let Recursion::Cases(family) = &self.recursion { &family.members[..] } else { &[] };
        let joined = family.iter().flat_map(|member| &member.cases);
        let own = self.cases.iter().map(|case| (&self.fact.label.parameters[..], case));
        own.chain(joined.map(|case| (&case.names[..], &case.proof)))
    }
}

impl ScriptLine {
    pub(super) fn inference(&self) -> Option<LineRule> {
        if let ScriptReason::Rule(rule, _) = &self.reason { Some(rule.inference) } else { None }
    }

    pub(super) fn premises(&self) -> &[usize] {
        if let ScriptReason::Rule(_, premises) = &self.reason { premises } else { &[] }
    }
}

impl Fact {
    pub(super) fn result(label: Label, stated: Statement) -> Rc<Fact> {
        Rc::new(Fact { label, stated, basis: Basis::Group(Cell::new(None)) })
    }

    pub(super) fn group(&self) -> Option<u32> {
        if let Basis::Group(group) = &self.basis { group.get() } else { None }
    }

    pub(super) fn set_group(&self, number: u32) {
        if let Basis::Group(group) = &self.basis {
            group.set(Some(number));
        }
    }

    /// Lets the fact be proved after a group has stood in for it.
    pub(super) fn forget_group(&self) {
        if let Basis::Group(group) = &self.basis {
            group.set(None);
        }
    }

    /// A result from a certificate shows the axioms that its source left out, so the axioms that
    /// are in force make no difference between two results.
    pub(super) fn says_the_same_as(&self, other: &Fact, axioms: &HashSet<Term>) -> bool {
        let is_result = matches!(self.basis, Basis::Group(_));
        let [own, others] = [self, other].map(|fact| {
            fact.stated.left.iter().filter(move |&formula| !(is_result && axioms.contains(formula)))
        });
        std::mem::discriminant(&self.basis) == std::mem::discriminant(&other.basis)
            && self.label.parameters.len() == other.label.parameters.len()
            && self.stated.right == other.stated.right
            && own.eq(others)
    }
}

/// The closed axioms so far, each once.
#[derive(Default)]
pub(super) struct Axioms {
    in_order: Vec<Term>,
    set: HashSet<Term>,
    by_head: HashMap<Head, Vec<Term>>,
}

impl Axioms {
    /// Adds the fact, if it is an axiom.
    pub(super) fn learn(&mut self, terms: &Terms, fact: &Fact) {
        if let Basis::Axiom { closure, .. } = fact.basis
            && self.set.insert(closure)
        {
            self.in_order.push(closure);
            self.by_head.entry(terms.head(closure)).or_default().push(closure);
        }
    }

    pub(super) fn all(&self) -> &[Term] {
        &self.in_order
    }

    pub(super) fn contains(&self, formula: Term) -> bool {
        self.set.contains(&formula)
    }

    pub(super) fn with_head(&self, head: Head) -> &[Term] {
        self.by_head.get(&head).map_or(&[], Vec::as_slice)
    }
}

/// The sequent with these axioms on its left.
pub(super) fn assuming(axioms: &[Term], sequent: &Statement) -> Statement {
    Statement { left: [axioms, &sequent.left].concat(), right: sequent.right.clone() }
}

/// The note for a proof that is unfinished.
pub(super) fn open_goal(terms: &Terms, goal: &Statement) -> String {
    format!("open goal: {}", terms.show_sequent(goal))
}
