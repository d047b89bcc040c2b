//! Copies a certificate's proof into another. Symbols of one name merge if they are identical.

use hashbrown::{HashMap, HashSet};
use silk_certs::{Label, sort_name, spell_name};
use silk_kernel::{
    Declaration, Equation, Head, Leaf, Role, Sort, Statement, Substitution, Symbol, Term,
};

use crate::error::{Failure, Result};
use crate::proof::{Body, Group, Node, NodeId, Proof, map_node, substitution_of};
use crate::terms::{Terms, is_equality_name, require_same_equations};

/// What links call a certificate's theorem if it has no name.
const UNNAMED_THEOREM: &str = "theorem";
/// A certificate may skip parameters, but a link has to give each one an index.
const MOST_PARAMETERS: u32 = 1 << 20;

/// A declaration without its equations.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct MergedSignature<'a> {
    pub(super) role: Role,
    pub(super) arguments: &'a [Sort],
    pub(super) sort: Sort,
}

impl<'a> MergedSignature<'a> {
    pub(super) fn of(declaration: &'a Declaration) -> Self {
        let Declaration { role, ref arguments, sort, .. } = *declaration;
        MergedSignature { role, arguments, sort }
    }

    /// The symbol of this name, which is declared unless another file has done so alike.
    pub(super) fn share(self, terms: &mut Terms, name: &str) -> Result<Symbol> {
        let Some(symbol) = terms.lookup(name) else {
            return terms.declare(name, self.role, self.arguments, self.sort);
        };
        let earlier = MergedSignature::of(terms.declaration(symbol));
        if earlier == self {
            return Ok(symbol);
        }
        Err(Failure::rejected(format!(
            "the symbol {} clashes: one file has it as {}, and another as {}",
            spell_name(name),
            earlier.describe(),
            self.describe()
        )))
    }

    fn describe(self) -> String {
        let kind = match (self.role, self.sort, self.arguments) {
            (Role::Variable, ..) => "a var",
            (Role::Defined, ..) => "a def",
            (_, Sort::Prop, _) => "a pred",
            (_, _, []) => "a const",
            _ => "a fun",
        };
        let sorts: Vec<&str> = self.arguments.iter().map(|&sort| sort_name(sort)).collect();
        let arguments =
            if sorts.is_empty() { String::new() } else { format!("({}) -> ", sorts.join(", ")) };
        format!("{kind} of sort {arguments}{}", sort_name(self.sort))
    }
}

/// Whether the left side has a pattern on individuals: a constant or a function among its arguments.
pub(super) fn splits_individuals(terms: &Terms, equation: &Equation) -> bool {
    let is_split = |&pattern: &Term| {
        terms.sort(pattern) == Sort::Ind && matches!(terms.head(pattern), Head::Apply(_))
    };
    terms.children(equation.left).iter().any(is_split)
}

/// Whether a term holds the ordinary `=`, or another symbol of its name.
pub(super) fn has_ordinary_equality(terms: &Terms) -> bool {
    let mut all = (0..).map_while(|index| terms.store.term(index));
    all.any(|term| matches!(terms.head(term), Head::Apply(f) if is_equality_name(terms.name(f))))
}

/// The name of a symbol that is defined by a pattern on individuals.
pub(super) fn defined_on_individuals(terms: &Terms) -> Option<&str> {
    let splits = |of: &Declaration| of.equations.iter().any(|e| splits_individuals(terms, e));
    terms.store.symbols().iter().position(splits).map(|at| &terms.names()[at][..])
}

pub(super) struct Transfer {
    from: Proof,
    /// The groups that can be linked to, with their names. Of two with one name, the later counts.
    named: Vec<(u32, String)>,
    symbols: HashMap<Symbol, Symbol>,
    images: HashMap<Term, Term>,
}

impl Transfer {
    pub(super) fn new(from: Proof) -> Self {
        let (mut named, mut seen) = (Vec::new(), HashSet::new());
        for (number, group) in from.groups.iter().enumerate().rev() {
            let name = match &group.label.name[..] {
                "" if named.is_empty() => UNNAMED_THEOREM,
                name => name,
            };
            if !name.is_empty() && seen.insert(name) {
                named.push((number as u32, name.to_owned()));
            }
        }
        named.reverse();
        drop(seen);
        Transfer { from, named, symbols: HashMap::new(), images: HashMap::new() }
    }

    /// Declares the symbols that the named statements depend on, under their own names.
    pub(super) fn share_symbols(&mut self, terms: &mut Terms) -> Result<Vec<(String, Symbol)>> {
        let statements =
            self.named.iter().map(|named| &self.from.groups[named.0 as usize].statement);
        let formulas = statements.flat_map(Statement::formulas).map(|formula| formula.1);
        let reached =
            std::collections::BTreeSet::from_iter(self.from.terms.reached_symbols(formulas));
        let share = |symbol| {
            let name = self.from.terms.name(symbol).to_owned();
            let image = match self.in_library(terms, symbol)? {
                Some(image) => image,
                None => self.symbol(terms, symbol, &name)?,
            };
            Ok((name, image))
        };
        reached.into_iter().map(share).collect()
    }

    /// The number, the label and the statement of each named group.
    pub(super) fn results(&mut self, terms: &mut Terms) -> Result<Vec<(u32, Label, Statement)>> {
        let mut results = Vec::new();
        for (number, name) in self.named.clone() {
            let Group { mut label, statement, .. } = self.from.groups[number as usize].clone();
            let parts = self.from.terms.subterms(statement.formulas().map(|f| f.1));
            terms.spend(4 * parts.len())?;
            for part in parts {
                match self.from.terms.head(part) {
                    Head::Parameter(MOST_PARAMETERS..) => {
                        return Err(Failure::declined(
                            "a statement has too many parameters to import",
                        ));
                    }
                    Head::Parameter(last) => {
                        let unnamed = label.parameters.len()..=last as usize;
                        terms.spend(16 * unnamed.clone().count())?;
                        label.parameters.extend(unnamed.map(|number| format!("n{number}")));
                    }
                    _ => {}
                }
            }
            results.push((number, Label { name, ..label }, self.statement(terms, &statement)?));
        }
        Ok(results)
    }

    /// Appends all the groups as optional ones, and returns the number of the first. The symbols
    /// that only proofs use are renamed where they would clash.
    pub(super) fn append_to(mut self, proof: &mut Proof) -> Result<u32> {
        let terms = &mut proof.terms;
        let first_new = terms.names().len() as u32;
        for symbol in (0..self.from.terms.names().len() as u32).map(Symbol) {
            if self.symbols.contains_key(&symbol) || self.in_library(terms, symbol)?.is_some() {
                continue;
            }
            let (name, signature) = (
                self.from.terms.name(symbol),
                MergedSignature::of(self.from.terms.declaration(symbol)),
            );
            let merges = signature.role != Role::Defined
                && terms.lookup(name).is_some_and(|known| {
                    known.0 < first_new
                        && MergedSignature::of(terms.declaration(known)) == signature
                });
            let name = if merges { name.to_owned() } else { terms.fresh_name(name) };
            self.symbol(terms, symbol, &name)?;
        }

        let (first_node, first_group) = (proof.nodes.len() as u32, proof.groups.len() as u32);
        let moved = |node: NodeId| NodeId(first_node + node.0);
        for node in std::mem::take(&mut self.from.nodes) {
            let mut node = map_node(node, |term| self.term(&mut proof.terms, term), moved)?;
            if let Some(Substitution { terms, schematic, .. }) = substitution_of(&mut node) {
                let schematic = schematic.iter_mut().flat_map(|(from, to)| [from, to]);
                for variable in terms.iter_mut().map(|entry| &mut entry.0).chain(schematic) {
                    *variable = self.symbols[&*variable];
                }
            }
            if let Node::Leaf(Leaf::Link(target, _)) = &mut node {
                *target += first_group;
            }
            proof.add(node)?;
        }
        for Group { label, statement, body, .. } in std::mem::take(&mut self.from.groups) {
            let statement = self.statement(&mut proof.terms, &statement)?;
            let body = match body {
                Body::Lemma(root) => Body::Lemma(moved(root)),
                Body::Schema { base, step } => {
                    Body::Schema { base: moved(base), step: moved(step) }
                }
            };
            proof.groups.push(Group { label, statement, body, is_optional: true });
        }
        Ok(first_group)
    }

    /// Gives a symbol its image. All that its equations use must have theirs.
    fn symbol(&mut self, terms: &mut Terms, symbol: Symbol, name: &str) -> Result<Symbol> {
        let declaration = self.from.terms.declaration(symbol).clone();
        terms.take_name_from_library(name);
        let is_known = terms.lookup(name).is_some();
        let image = MergedSignature::of(&declaration).share(terms, name)?;
        self.symbols.insert(symbol, image);
        let equations = self.equations(terms, &declaration.equations)?;
        if is_known {
            require_same_equations(terms, image, &equations)?;
        } else if declaration.role == Role::Defined {
            terms.store.define(&equations, &declaration.order)?;
        }
        Ok(image)
    }

    /// Gives a symbol the library's for its image, if they have one name and one definition.
    fn in_library(&mut self, terms: &mut Terms, symbol: Symbol) -> Result<Option<Symbol>> {
        let Some(image) = terms.library.symbol(self.from.terms.name(symbol)) else {
            return Ok(None);
        };
        let declaration = self.from.terms.declaration(symbol).clone();
        if MergedSignature::of(&declaration) != MergedSignature::of(terms.declaration(image)) {
            return Ok(None);
        }
        self.symbols.insert(symbol, image);
        let equations = self.equations(terms, &declaration.equations)?;
        if require_same_equations(terms, image, &equations).is_ok() {
            return Ok(Some(image));
        }
        self.symbols.remove(&symbol);
        self.images.clear();
        Ok(None)
    }

    fn equations(&mut self, terms: &mut Terms, equations: &[Equation]) -> Result<Vec<Equation>> {
        let image = |&Equation { left, right }: &Equation| {
            Ok(Equation { left: self.term(terms, left)?, right: self.term(terms, right)? })
        };
        equations.iter().map(image).collect()
    }

    fn statement(&mut self, terms: &mut Terms, statement: &Statement) -> Result<Statement> {
        let mut side =
            |side: &[Term]| side.iter().map(|&f| self.term(terms, f)).collect::<Result<_>>();
        Ok(Statement { left: side(&statement.left)?, right: side(&statement.right)? })
    }

    fn term(&mut self, terms: &mut Terms, root: Term) -> Result<Term> {
        let mut stack = vec![(root, false)];
        while let Some((term, has_children_done)) = stack.pop() {
            let (head, children) = self.from.terms.view(term);
            if has_children_done {
                let head =
                    if let Head::Apply(s) = head { Head::Apply(self.symbols[&s]) } else { head };
                let children: Vec<Term> = children.iter().map(|child| self.images[child]).collect();
                self.images.insert(term, terms.make(head, &children)?);
            } else if !self.images.contains_key(&term) {
                stack.push((term, true));
                stack.extend(children.iter().map(|&child| (child, false)));
            }
        }
        Ok(self.images[&root])
    }
}
