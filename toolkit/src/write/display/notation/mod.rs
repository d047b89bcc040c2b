//! Terms in a logician's notation, as tokens that each format sets in its own way.

mod assumptions;
mod binding;
mod definitions;
mod instances;

use std::mem;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use silk_certs::Label;
use silk_kernel::{Head, Sort, Statement, Substitution, Symbol, Term};

pub(super) use self::assumptions::Assumptions;
use self::binding::{Binding, binding, operation};
use super::Spelling;
use crate::error::Result;
use crate::proof::{Body, Proof};
use crate::terms::Terms;
use crate::try_deeper;
use crate::write::names::{BoundNames, ParameterNames, group_names};
use crate::write::shape::{Atom, FreeNames, Shapes};
use crate::write::survey::Survey;

/// A theorem or an equation with no more nodes than this is written without abbreviations.
const LARGEST_IN_FULL: u64 = 1000;
/// A link shows no more of its indices, nor of its substitution. Its sequent tells the rest.
const LONGEST_LINK: usize = 6;
/// An exponent with more glyphs stays on the line, after an arrow, where the line can break.
const LONGEST_RAISED: usize = 12;

#[derive(Clone)]
pub(crate) enum Glyph {
    /// A connective or punctuation. A space is a thin one.
    Sign(char),
    Number(u64),
    /// The start and the end of an exponent.
    Raise,
    Lower,
    Name(Rc<Spelling>),
    /// The name of a large formula (F) or term (t), or of standing assumptions (A).
    Abbreviation(char, usize),
}

pub(crate) type Glyphs = Vec<Glyph>;

/// What depends on the names of the parameters. Groups that name them alike share one.
#[derive(Default)]
struct Surroundings {
    parameters: ParameterNames,
    abbreviations: HashMap<Term, usize>,
}

/// The variables that are bound around a term.
#[derive(Default)]
struct BinderScope {
    bound: [Vec<Rc<Spelling>>; 2],
    slots: HashMap<u32, Rc<Spelling>>,
    taken: HashSet<Rc<Spelling>>,
    is_in_full: bool,
}

pub(crate) struct Notation {
    shapes: Shapes,
    widest: u64,
    symbols: Vec<Symbol>,
    /// Whether `=` is identity.
    pub(crate) has_identity: bool,
    spellings: HashMap<Symbol, Rc<Spelling>>,
    groups: Vec<Rc<Spelling>>,
    /// What no bound variable may look like: the symbols, and then the parameters as well.
    symbol_spellings: HashSet<Spelling>,
    parameter_spellings: HashSet<Spelling>,
    bound: BoundNames,
    contexts: HashMap<Vec<String>, Surroundings>,
    context: (Vec<String>, Surroundings),
    /// The abbreviations without a parameter, which every group shares.
    common: HashMap<Term, usize>,
    abbreviated: usize,
    /// The formula that stands for each list of assumptions, and the way back.
    stand_ins: HashMap<Vec<Term>, Term>,
    lists: HashMap<Term, Vec<Term>>,
    /// The abbreviations that are used and not yet defined.
    undefined: Vec<Term>,
}

impl Notation {
    /// A term with more than about `widest` characters is abbreviated.
    pub(crate) fn new(proof: &Proof, widest: u64) -> Self {
        let Survey { symbols, has_identity, .. } = Survey::of(proof);
        let symbols = Vec::from_iter(symbols);
        let (mut symbol_spellings, mut taken) = (HashSet::new(), HashSet::new());
        let spell = |&symbol| {
            (symbol, Spelling::claim(proof.terms.name(symbol), &mut symbol_spellings).into())
        };
        let parameters = proof.groups.iter().flat_map(|group| &group.label.parameters);
        Notation {
            shapes: Shapes::new(widest, FreeNames::AreUnderstood),
            widest,
            spellings: symbols.iter().map(spell).collect(),
            symbols,
            has_identity,
            groups: group_names(proof)
                .iter()
                .map(|name| Spelling::claim(name, &mut taken).into())
                .collect(),
            symbol_spellings,
            parameter_spellings: parameters.map(|name| Spelling::of(name)).collect(),
            bound: BoundNames::default(),
            contexts: HashMap::new(),
            context: Default::default(),
            common: HashMap::new(),
            abbreviated: 0,
            stand_ins: HashMap::new(),
            lists: HashMap::new(),
            undefined: Vec::new(),
        }
    }

    /// From now on, parameters have this group's names.
    pub(crate) fn enter(&mut self, label: &Label) {
        let (key, context) = mem::take(&mut self.context);
        self.contexts.insert(key, context);
        let new =
            || Surroundings { parameters: ParameterNames::new(label), ..Surroundings::default() };
        self.context =
            (label.parameters.clone(), self.contexts.remove(&label.parameters).unwrap_or_else(new));
    }

    pub(crate) fn group_name(&self, group: usize) -> &Rc<Spelling> {
        &self.groups[group]
    }

    /// The group's name with its parameters.
    pub(crate) fn title(&mut self, proof: &mut Proof, number: usize) -> Result<Glyphs> {
        let (group, terms) = (&proof.groups[number], &proof.terms);
        let parts = terms.subterms(group.statement.formulas().map(|(_, formula)| formula));
        let as_parameter =
            |&term| if let Head::Parameter(at) = terms.head(term) { Some(at) } else { None };
        let mut parameters: Vec<u32> = parts.iter().filter_map(as_parameter).collect();
        parameters.extend(matches!(group.body, Body::Schema { .. }).then_some(0));
        parameters.sort_unstable();
        parameters.dedup();
        let arguments = parameters.into_iter().map(|at| vec![self.parameter(at)]).collect();
        proof.terms.spend(4 * parts.len())?;
        Ok(applied(Glyph::Name(self.groups[number].clone()), arguments))
    }

    /// A closed term or formula, or its name if it is large.
    pub(crate) fn term(&mut self, terms: &mut Terms, term: Term) -> Result<Glyphs> {
        self.tokens(terms, term, &mut BinderScope::default())
    }

    /// A principal formula shows its root, even if it has a name.
    pub(crate) fn principal(&mut self, terms: &mut Terms, formula: Term) -> Result<Glyphs> {
        if self.shapes.of(terms, formula)?.width > 3 * self.widest {
            return self.term(terms, formula);
        }
        let mut tokens = Vec::new();
        self.spell_out(terms, formula, &mut BinderScope::default(), &mut tokens)?;
        Ok(tokens)
    }

    /// The sequent, with abbreviations only if it is huge.
    pub(crate) fn theorem(&mut self, terms: &mut Terms, statement: &Statement) -> Result<Glyphs> {
        let is_in_full = self.is_small(terms, statement.formulas().map(|(_, formula)| formula))?;
        self.sequent_in(terms, statement, &mut BinderScope { is_in_full, ..BinderScope::default() })
    }

    pub(super) fn sequent(&mut self, terms: &mut Terms, statement: &Statement) -> Result<Glyphs> {
        self.sequent_in(terms, statement, &mut BinderScope::default())
    }

    fn sequent_in(
        &mut self,
        terms: &mut Terms,
        statement: &Statement,
        scope: &mut BinderScope,
    ) -> Result<Glyphs> {
        let left = self.list(terms, &statement.left, scope)?;
        Ok([left, self.list(terms, &statement.right, scope)?].join(&Glyph::Sign('⊢')))
    }

    fn list(
        &mut self,
        terms: &mut Terms,
        formulas: &[Term],
        scope: &mut BinderScope,
    ) -> Result<Glyphs> {
        let formulas = formulas.iter().map(|&formula| self.tokens(terms, formula, scope));
        Ok(formulas.collect::<Result<Vec<_>>>()?.join(&Glyph::Sign(',')))
    }

    /// The items of (φ, n, x ↦ t).
    pub(crate) fn link(
        &mut self,
        terms: &mut Terms,
        target: usize,
        by: &Substitution,
    ) -> Result<Vec<Glyphs>> {
        let mut items = vec![vec![Glyph::Name(self.groups[target].clone())]];
        for &index in by.indices.iter().take(LONGEST_LINK) {
            items.push(self.term(terms, index)?);
        }
        let changed = by.terms.iter().filter(|(v, term)| terms.head(*term) != Head::Apply(*v));
        let changed: Vec<_> = changed.copied().collect();
        for &(variable, term) in changed.iter().take(LONGEST_LINK) {
            items.push(
                [vec![self.symbol(terms, variable), Glyph::Sign('↦')], self.term(terms, term)?]
                    .concat(),
            );
        }
        let renamed: Vec<_> = by.schematic.iter().filter(|(z, other)| z != other).collect();
        for &&(z, other) in renamed.iter().take(LONGEST_LINK) {
            items.push(vec![self.symbol(terms, z), Glyph::Sign('↦'), self.symbol(terms, other)]);
        }
        if by.indices.len().max(changed.len()).max(renamed.len()) > LONGEST_LINK {
            items.push(vec![Glyph::Sign('…')]);
        }
        Ok(items)
    }

    fn is_small(
        &mut self,
        terms: &mut Terms,
        roots: impl IntoIterator<Item = Term>,
    ) -> Result<bool> {
        Ok(self.shapes.nodes(terms, roots)? <= LARGEST_IN_FULL)
    }

    /// The hint, or else the first usual name, that hides nothing.
    fn new_variable(
        &mut self,
        sort: Sort,
        hint: Option<&String>,
        scope: &mut BinderScope,
    ) -> Rc<Spelling> {
        let is_free = |name: &str| {
            let spelling = Spelling::of(name);
            !self.symbol_spellings.contains(&spelling)
                && !self.parameter_spellings.contains(&spelling)
        };
        // A parameter or a slot may go by n, m or l without asking.
        let hint = hint.filter(|hint| is_free(hint) && !hint.starts_with(['n', 'm', 'l']));
        let usual = (scope.bound[sort as usize].len() as u32..)
            .map(|at| self.bound.get(sort, at, is_free).to_owned());
        let mut names =
            hint.cloned().into_iter().chain(usual).map(|name| Rc::new(Spelling::of(&name)));
        names.find(|name| scope.taken.insert(name.clone())).expect("the usual names never end")
    }

    fn symbol(&mut self, terms: &Terms, symbol: Symbol) -> Glyph {
        // A link may substitute for a variable that occurs nowhere.
        let spell = || Spelling::claim(terms.name(symbol), &mut self.symbol_spellings).into();
        Glyph::Name(self.spellings.entry(symbol).or_insert_with(spell).clone())
    }

    fn parameter(&mut self, number: u32) -> Glyph {
        let is_free = |name: &str| !self.symbol_spellings.contains(&Spelling::of(name));
        Glyph::Name(Spelling::of(self.context.1.parameters.get(number, is_free)).into())
    }

    fn tokens(&mut self, terms: &mut Terms, term: Term, scope: &mut BinderScope) -> Result<Glyphs> {
        let mut tokens = Vec::new();
        self.write(terms, term, |_| true, scope, &mut tokens)?;
        Ok(tokens)
    }

    /// Writes a term, in brackets unless its binding is bare.
    fn write(
        &mut self,
        terms: &mut Terms,
        term: Term,
        is_bare: impl Fn(Binding) -> bool,
        scope: &mut BinderScope,
        out: &mut Glyphs,
    ) -> Result<()> {
        let shape = self.shapes.of(terms, term)?;
        terms.spend(1 + shape.atoms.len())?;
        let is_list = self.lists.contains_key(&term);
        if is_list || (shape.is_named && !scope.is_in_full) {
            let numbers = if shape.has_parameter {
                &mut self.context.1.abbreviations
            } else {
                &mut self.common
            };
            let number = *numbers.entry(term).or_insert_with(|| {
                self.undefined.push(term);
                self.abbreviated += 1;
                self.abbreviated
            });
            let letter = match terms.sort(term) {
                Sort::Prop if is_list => 'A',
                Sort::Prop => 'F',
                _ => 't',
            };
            let arguments = shape.atoms.iter().rev().map(|&atom| vec![scope.name(atom)]).collect();
            out.extend(applied(Glyph::Abbreviation(letter, number), arguments));
            return Ok(());
        }
        let binding = binding(terms, term);
        let has_brackets = binding != Binding::Unit && !is_bare(binding);
        out.extend(has_brackets.then_some(Glyph::Sign('(')));
        try_deeper(|| self.spell_out(terms, term, scope, out))?;
        out.extend(has_brackets.then_some(Glyph::Sign(')')));
        Ok(())
    }

    /// Writes the quantifier at the root of a formula, and brings its variable into scope.
    fn bind(
        &mut self,
        terms: &Terms,
        term: Term,
        scope: &mut BinderScope,
        out: &mut Glyphs,
    ) -> Rc<Spelling> {
        let head @ (Head::Forall(sort) | Head::Exists(sort)) = terms.head(term) else {
            unreachable!("the formula is quantified")
        };
        let name = self.new_variable(sort, terms.binder_names.get(&term), scope);
        out.push(Glyph::Sign(if head == Head::Forall(sort) { '∀' } else { '∃' }));
        out.push(Glyph::Name(name.clone()));
        if sort == Sort::Nat {
            out.extend([Glyph::Sign('∶'), sort_sign(sort)]);
        }
        out.push(Glyph::Sign(' '));
        scope.bound[sort as usize].push(name.clone());
        name
    }

    fn spell_out(
        &mut self,
        terms: &mut Terms,
        term: Term,
        scope: &mut BinderScope,
        out: &mut Glyphs,
    ) -> Result<()> {
        use Binding::{Equals, Implies};
        let (head, children) = (terms.head(term), terms.children(term).to_vec());
        if let Some((sign, _, [left, right])) = operation(terms, term) {
            self.write(terms, children[0], |inner| inner >= left, scope, out)?;
            let mut second = self.tokens(terms, children[1], scope)?;
            if sign == '↑' && second.len() <= LONGEST_RAISED {
                out.extend([vec![Glyph::Raise], second, vec![Glyph::Lower]].concat());
                return Ok(());
            }
            let is_named = !scope.is_in_full && self.shapes.of(terms, children[1])?.is_named;
            if binding(terms, children[1]) < right && !is_named {
                second = [vec![Glyph::Sign('(')], second, vec![Glyph::Sign(')')]].concat();
            }
            out.push(Glyph::Sign(sign));
            out.append(&mut second);
            return Ok(());
        }
        match (head, binding(terms, term)) {
            (Head::And | Head::Or, own) => {
                self.write(
                    terms,
                    children[0],
                    |inner| inner == own || inner == Equals,
                    scope,
                    out,
                )?;
                out.push(Glyph::Sign(if head == Head::And { '∧' } else { '∨' }));
                self.write(terms, children[1], |inner| inner == Equals, scope, out)?;
            }
            (Head::Not, Equals) => {
                let sides = terms.children(children[0]).to_vec();
                self.write(terms, sides[0], |_| true, scope, out)?;
                out.push(Glyph::Sign('≠'));
                self.write(terms, sides[1], |_| true, scope, out)?;
            }
            (_, own @ (Implies | Equals)) => {
                self.write(terms, children[0], |inner| inner != Implies, scope, out)?;
                out.push(Glyph::Sign(if own == Implies { '→' } else { '=' }));
                self.write(terms, children[1], |inner| inner != Implies, scope, out)?;
            }
            (Head::Not, _) => {
                out.push(Glyph::Sign('¬'));
                self.write(terms, children[0], |_| false, scope, out)?;
            }
            (Head::Forall(sort) | Head::Exists(sort), _) => {
                let name = self.bind(terms, term, scope, out);
                self.write(terms, children[0], |_| false, scope, out)?;
                scope.bound[sort as usize].pop();
                scope.taken.remove(&name);
            }
            (Head::Zero, _) => out.push(Glyph::Number(0)),
            (Head::Plus(count), _) => {
                if terms.head(children[0]) != Head::Zero {
                    self.write(terms, children[0], |_| true, scope, out)?;
                    out.push(Glyph::Sign('+'));
                }
                out.push(Glyph::Number(count));
            }
            (Head::True, _) => out.push(Glyph::Sign('⊤')),
            (Head::False, _) => out.push(Glyph::Sign('⊥')),
            (Head::Parameter(number), _) => out.push(self.parameter(number)),
            (Head::Apply(symbol), _) => {
                let arguments = children.into_iter().map(|child| self.tokens(terms, child, scope));
                let arguments = arguments.collect::<Result<_>>()?;
                out.extend(applied(self.symbol(terms, symbol), arguments));
            }
            _ => out.extend(Atom::at(terms, term).map(|atom| scope.name(atom))),
        }
        Ok(())
    }
}

impl BinderScope {
    fn name(&self, atom: Atom) -> Glyph {
        let name = match atom {
            Atom::Bound(sort, index) => self.bound[sort as usize].iter().nth_back(index as usize),
            Atom::Slot(_, slot) => self.slots.get(&slot),
            _ => None,
        };
        Glyph::Name(name.expect("the scope binds the slots and indices of its term").clone())
    }
}

fn applied(function: Glyph, arguments: Vec<Glyphs>) -> Glyphs {
    if arguments.is_empty() {
        return vec![function];
    }
    [vec![function, Glyph::Sign('(')], arguments.join(&Glyph::Sign(',')), vec![Glyph::Sign(')')]]
        .concat()
}

fn sort_sign(sort: Sort) -> Glyph {
    Glyph::Sign(match sort {
        Sort::Nat => 'ω',
        Sort::Ind => 'ι',
        Sort::Prop => 'o',
    })
}
