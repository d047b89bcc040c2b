//! The items that declare symbols and abbreviations.

use std::rc::Rc;

use silk_kernel::{Equation, EquationFault, Error, Head, Role, Sort, Symbol, Term};

use super::SilkParser;
use super::abbreviation::Abbreviation;
use super::operator::is_operator_name;
use super::scope::Global;
use super::tokens::{Lexeme, Name};
use crate::error::{At, Failure, Result, Span};
use crate::read::silk::transfer::{MergedSignature, splits_individuals};
use crate::terms::require_same_equations;

/// An equation, with its place and that of its left side.
pub(super) struct Written {
    pub(super) equation: Equation,
    span: Span,
    pub(super) left: Span,
}

/// A `def`, up to its equations.
pub(super) struct DefinitionHeader<'a> {
    pub(super) name: Name<'a>,
    pub(super) arguments: Vec<Sort>,
    pub(super) sort: Sort,
}

impl<'a> SilkParser<'a> {
    pub(super) fn constants(&mut self) -> Result<()> {
        let names = self.list(|reader| reader.tokens.name("a name for the constant"))?;
        self.tokens.expect(Lexeme::Colon, "',' or ':'")?;
        let signature =
            MergedSignature { role: Role::Uninterpreted, arguments: &[], sort: self.sort()? };
        names.iter().try_for_each(|name| self.declare(name, signature).map(drop))
    }

    pub(super) fn variables(&mut self) -> Result<()> {
        let names = self.list(|reader| reader.tokens.name("a name for the variable"))?;
        self.tokens.expect(Lexeme::Colon, "',' or ':'")?;
        let start = self.tokens.position();
        let mut signature =
            MergedSignature { role: Role::Variable, arguments: &[], sort: self.sort()? };
        if self.tokens.take(Lexeme::Implies) {
            if (signature.sort, self.sort()?) != (Sort::Nat, Sort::Ind) {
                let failure = Failure::rejected("a schematic variable has the sort nat -> ind");
                return Err(failure.at(self.tokens.since(start)));
            }
            (signature.arguments, signature.sort) = (&[Sort::Nat], Sort::Ind);
        }
        names.iter().try_for_each(|name| self.declare(name, signature).map(drop))
    }

    pub(super) fn function(&mut self) -> Result<()> {
        let name = self.tokens.name("a name for the function")?;
        let arguments = &self.bracketed(Self::sort)?;
        self.tokens.expect(Lexeme::Colon, "':' and the sort of the function's value")?;
        let sort = self.sort()?;
        self.declare(&name, MergedSignature { role: Role::Uninterpreted, arguments, sort })
            .map(drop)
    }

    pub(super) fn predicate(&mut self) -> Result<()> {
        let name = self.tokens.name("a name for the predicate")?;
        let arguments = &self.bracketed(Self::sort)?;
        let signature = MergedSignature { role: Role::Uninterpreted, arguments, sort: Sort::Prop };
        self.declare(&name, signature).map(drop)
    }

    pub(super) fn definition_header(&mut self) -> Result<DefinitionHeader<'a>> {
        let name = self.tokens.name("a name for the defined symbol")?;
        let arguments = self.bracketed(Self::sort)?;
        self.tokens.expect(Lexeme::Colon, "':' and the sort of the symbol's value")?;
        Ok(DefinitionHeader { name, arguments, sort: self.sort_or_prop()? })
    }

    pub(super) fn single_definition(&mut self, header: &DefinitionHeader) -> Result<()> {
        let DefinitionHeader { ref name, ref arguments, sort } = *header;
        let signature = MergedSignature { role: Role::Defined, arguments, sort };
        if let Some(symbol) = self.repeated_definition(name, signature) {
            self.scope.reserve_global(name)?;
            return self.scope.add_global(&name.text, Global::Symbol(symbol)).at(&name.span);
        }
        let known = self.proof.terms.names().len();
        let symbol = self.declare(name, signature)?;
        let is_imported = (symbol.0 as usize) < known;

        let outcome = self.equations(name, symbol).and_then(|written| {
            let equations: Vec<Equation> = written.iter().map(|w| w.equation).collect();
            let terms = &self.proof.terms;
            if let Some(first) = written.iter().find(|w| splits_individuals(terms, &w.equation)) {
                self.admit_individual_pattern(&name.text, first.left.clone())?;
            }
            if is_imported {
                return require_same_equations(&self.proof.terms, symbol, &equations)
                    .at(&name.span);
            }
            let outcome = self.proof.terms.define(symbol, &equations);
            outcome.map_err(|failure| self.explain_definition(failure, &written))
        });
        if outcome.is_err() && !is_imported {
            // The proofs above are still to be checked, and the store must be at rest for that.
            let _ = self.proof.terms.define(symbol, &[]);
        }
        outcome
    }

    /// Reads the equations if they make a symbol that both a file and the library define alike.
    fn repeated_definition(&mut self, name: &Name, signature: MergedSignature) -> Option<Symbol> {
        let terms = &self.proof.terms;
        let symbol = match self.is_arithmetic {
            true => terms.lookup(&name.text),
            false => terms.library.symbol(&name.text),
        };
        let symbol = symbol.filter(|&s| MergedSignature::of(terms.declaration(s)) == signature)?;
        let start = self.tokens.clone();
        self.scope.add_inner(name, Global::Symbol(symbol)).ok()?;
        let outcome = self.equations(name, symbol).and_then(|written| {
            let equations: Vec<Equation> = written.iter().map(|w| w.equation).collect();
            require_same_equations(&self.proof.terms, symbol, &equations)
        });
        self.scope.forget_inner();
        if outcome.is_err() {
            self.tokens = start;
        }
        outcome.ok().map(|()| symbol)
    }

    pub(super) fn equations(&mut self, name: &Name, symbol: Symbol) -> Result<Vec<Written>> {
        self.tokens.expect(Lexeme::OpenBrace, "'{' and the equations")?;
        let mut written = Vec::new();
        while !self.tokens.take(Lexeme::CloseBrace) {
            self.locals = Default::default();
            if self.tokens.ahead().is_at_name() && self.tokens.take_word("let") {
                self.inner_abbreviation()?;
                continue;
            } else if !is_operator_name(&name.text)
                && self.tokens.clone().name("an equation or '}'")?.text != name.text
            {
                return Err(self.tokens.expected(&name.mention("an equation for {}, or '}'")));
            }
            let left = self.pattern()?;
            if self.proof.terms.head(left.term) != Head::Apply(symbol) {
                let message = name.mention("the left side must be {} applied to patterns");
                return Err(Failure::rejected(message).at(left.span));
            }
            self.tokens.expect(Lexeme::Assign, "':='")?;
            let right = self.expression_of(self.proof.terms.sort(left.term))?;
            let (equation, span) =
                (Equation { left: left.term, right }, self.tokens.since(left.span.start));
            written.push(Written { equation, span, left: left.span });
        }
        self.scope.forget_inner();
        Ok(written)
    }

    pub(super) fn explain_definition(&self, failure: Failure, written: &[Written]) -> Failure {
        let Some(Error::Equation(number, fault)) = failure.kernel_error() else { return failure };
        let Written { equation, span, left } = &written[number as usize];
        let (terms, left) = (&self.proof.terms, self.tokens.quote(left));
        let failure = match (fault, terms.free_variables([equation.right]).first()) {
            (EquationFault::Overlaps(other), _) => Failure::rejected(format!(
                "the equations for {} and {left} overlap: some term matches both",
                self.tokens.quote(&written[other as usize].left)
            )),
            (EquationFault::HiddenVariable, Some(&variable)) => Failure::rejected(format!(
                "the right side holds the variable {}, which the left side {left} does not bind",
                silk_certs::spell_name(terms.name(variable))
            ))
            .note("make it an argument of the defined symbol"),
            (EquationFault::NotDecreasing, _) => Failure::rejected(format!(
                "the definition may not terminate: a recursive call is not smaller than {left}"
            ))
            .note(
                "for one order of the arguments, the first argument that a call changes must \
                 become a proper subterm of its pattern",
            ),
            (EquationFault::NotAPattern, _) => Failure::rejected(format!(
                "the arguments of {left} must be patterns: variables, 0, successors, and \
                 uninterpreted symbols of sort ind"
            )),
            _ => failure,
        };
        failure.at(span.clone())
    }

    fn declare(&mut self, name: &Name, signature: MergedSignature) -> Result<Symbol> {
        self.scope.reserve_global(name)?;
        self.admit_name(name)?;
        let terms = &mut self.proof.terms;
        let symbol = if self.is_arithmetic {
            terms.fresh_symbol(&name.text, signature.role, signature.arguments, signature.sort)
        } else {
            terms.take_name_from_library(&name.text);
            signature.share(terms, &name.text)
        };
        let symbol = symbol.at(&name.span)?;
        self.scope.add_global(&name.text, Global::Symbol(symbol)).at(&name.span)?;
        Ok(symbol)
    }

    pub(super) fn sort(&mut self) -> Result<Sort> {
        let sort = match self.tokens.spelling() {
            "nat" | "ω" => Sort::Nat,
            "ind" | "ι" => Sort::Ind,
            _ => return Err(self.tokens.expected("a sort (nat or ind)")),
        };
        self.tokens.advance();
        Ok(sort)
    }

    pub(super) fn sort_or_prop(&mut self) -> Result<Sort> {
        if self.tokens.take_word("prop") {
            return Ok(Sort::Prop);
        }
        self.sort().map_err(|_| self.tokens.expected("nat, ind or prop"))
    }

    pub(super) fn abbreviation(&mut self) -> Result<()> {
        let name = self.tokens.name("a name for the abbreviation")?;
        self.scope.reserve_global(&name)?;
        let abbreviation = self.abbreviated()?;
        self.scope.add_global(&name.text, abbreviation).at(&name.span)
    }

    /// A `let` among the equations of a definition. It holds up to their end.
    fn inner_abbreviation(&mut self) -> Result<()> {
        let name = self.tokens.name("a name for the abbreviation")?;
        let abbreviation = self.abbreviated()?;
        self.scope.add_inner(&name, abbreviation)
    }

    /// The parameters and the body.
    fn abbreviated(&mut self) -> Result<Global> {
        let holes = self.bracketed(|reader| {
            let parameter = reader.tokens.name("a parameter")?;
            let has_sort = reader.tokens.take(Lexeme::Colon);
            let sort = if has_sort { reader.sort_or_prop()? } else { Sort::Ind };
            let hole = reader.hole(sort)?;
            reader.bind_parameter(parameter, hole)?;
            Ok(hole)
        })?;
        self.tokens.expect(Lexeme::Assign, "':='")?;
        let body = self.expression()?.term;
        Ok(Global::Abbreviation(Rc::new(Abbreviation::new(holes, body))))
    }

    /// The next parameter. No variable is a formula, so `v = v` stands in for one, with a v that
    /// occurs nowhere else.
    fn hole(&mut self, sort: Sort) -> Result<Term> {
        let number = self.locals.len() as u32;
        if sort != Sort::Prop {
            return self.proof.terms.make(Head::Slot(sort, number), &[]);
        }
        let variable = self.hole(Sort::Nat)?;
        self.proof.terms.identity(variable, variable)
    }
}
