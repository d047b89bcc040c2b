//! Functions become definitions, never axioms: each `match` on an argument splits an equation.

use std::mem;

use hashbrown::HashMap;
use silk_kernel::{Equation, Head, Role, Sort, Symbol, Term};

use super::measure;
use super::problem::SmtSort;
use super::symbols::{Helper, PLACEHOLDER, declare, kernel_sort};
use super::translate::{Environment, Reading, SmtTranslator, Stuck, VariableValue, Variant};
use crate::error::{Failure, Result};
use crate::terms::{MutualMember, Terms};

/// The numeral, or else a variable with so many successors.
#[derive(Clone, Copy)]
struct ArgumentPattern {
    count: u64,
    is_numeral: bool,
}

impl SmtTranslator<'_> {
    /// The symbol, which is declared, and defined, when it is first asked for.
    pub(super) fn variant(&mut self, variant: Variant) -> Result<Symbol> {
        if let Some(&symbol) = self.variants.get(&variant) {
            return Ok(symbol);
        } else if let Some(&stand_in) = self.stand_ins.get(&variant) {
            let family = &self.problem.functions[variant.function].family;
            let is_own = self.environment.defining.is_some_and(|(own, _)| {
                family.contains(&own.function)
                    && Variant { function: variant.function, ..own } == variant
            });
            return if is_own { Ok(stand_in) } else { Err(self.endless(variant)) };
        } else if self.problem.functions[variant.function].family.len() > 1
            && self.problem.functions[variant.function].hub.is_none()
        {
            let outer = mem::take(&mut self.environment);
            self.define_family(variant)?;
            self.environment = outer;
            return Ok(self.variants[&variant]);
        }
        let (arguments, sort) = self.signature(variant);
        let symbol = if self.problem.functions[variant.function].definition.is_none() {
            let name = &self.symbols.functions[variant.function];
            declare(self.terms, name, Role::Uninterpreted, &arguments, sort)?
        } else {
            let stand_in =
                self.terms.fresh_symbol(PLACEHOLDER, Role::Uninterpreted, &arguments, sort)?;
            let outer = mem::take(&mut self.environment);
            self.stand_ins.insert(variant, stand_in);
            let symbol = self.define(variant, stand_in);
            self.stand_ins.remove(&variant);
            self.environment = outer;
            symbol?
        };
        Ok(*self.variants.entry(variant).or_insert(symbol))
    }

    fn signature(&self, Variant { function, reading, fixed }: Variant) -> (Vec<Sort>, Sort) {
        let declared = &self.problem.functions[function];
        let mut arguments: Vec<Sort> =
            declared.arguments.iter().copied().map(kernel_sort).collect();
        fixed.inspect(|&(position, _)| _ = arguments.remove(position));
        (
            arguments,
            if reading == Reading::Formula { Sort::Prop } else { kernel_sort(declared.sort) },
        )
    }

    /// To the kernel, f(1, y) is not below f(x + 2, y + 1). So if the plain equations don't
    /// descend, the calls with a numeral at one position get symbols of their own.
    fn define(&mut self, variant: Variant, stand_in: Symbol) -> Result<Symbol> {
        let arity = self.problem.functions[variant.function].arguments.len();
        let positions: Vec<Option<usize>> = match variant.fixed {
            Some((position, _)) => vec![Some(position)],
            None => [None].into_iter().chain((0..arity).map(Some)).collect(),
        };
        let mut plain = None;
        for (attempt, position) in positions.into_iter().enumerate() {
            let equations = match self.equations(variant, stand_in, position) {
                Err(failure) if attempt == 0 || failure.is_exhaustion() => return Err(failure),
                Err(_) => continue,
                Ok(equations) => equations,
            };
            if let Some(symbol) = self.admit(variant, stand_in, &equations)? {
                let name = self.name_of(variant);
                self.terms.take_name_from_library(&name);
                self.terms.rename(symbol, &name);
                return Ok(symbol);
            }
            plain = plain.or(position.is_none().then_some(equations));
        }
        if let Some(equations) = plain
            && let Some(measure) = measure::find(self.terms, stand_in, &equations)?
            && let Some(symbol) = self.define_by_measure(variant, stand_in, &equations, &measure)?
        {
            return Ok(symbol);
        }
        Err(self.endless(variant))
    }

    /// f(x) := f_within(x, measure + 1), where the last argument goes down with each call. Since the
    /// measure does too, the value at 0 never matters, and f is the one solution of the equations.
    fn define_by_measure(
        &mut self,
        variant: Variant,
        stand_in: Symbol,
        equations: &[Equation],
        measure: &[usize],
    ) -> Result<Option<Symbol>> {
        let (sorts, sort) = self.signature(variant);
        let slots = sorts.iter().zip(0..).map(|(&s, at)| self.terms.make(Head::Slot(s, at), &[]));
        let slots = slots.collect::<Result<Vec<Term>>>()?;
        let zero = self.terms.numeral(0)?;
        let spent = match (sort, sorts.iter().position(|&other| other == sort)) {
            (Sort::Nat, _) => zero,
            (Sort::Prop, _) => self.terms.make(Head::False, &[])?,
            (_, Some(at)) => slots[at],
            (_, None) => return Ok(None),
        };
        let mut size = slots[measure[0]];
        for &at in &measure[1..] {
            let sum = self.symbols.helper(self.terms, Helper::Sum)?;
            size = self.terms.apply(sum, &[size, slots[at]])?;
        }
        let name = self.name_of(variant);
        let inner_name = self.symbols.name(&format!("{name}_within"));
        let with_fuel = [&sorts[..], &[Sort::Nat]].concat();
        let inner = declare(self.terms, &inner_name, Role::Defined, &with_fuel, sort)?;
        let fuelled = |terms: &mut Terms, arguments: &[Term], fuel| {
            terms.apply(inner, &[arguments, &[fuel]].concat())
        };
        let mut all = vec![Equation { left: fuelled(self.terms, &slots, zero)?, right: spent }];
        for &Equation { left, right } in equations {
            let terms = &mut *self.terms;
            let is_slot = |&part: &Term| matches!(terms.head(part), Head::Slot(..));
            let count = terms.subterms([left]).into_iter().filter(is_slot).count();
            let rest = terms.make(Head::Slot(Sort::Nat, count as u32), &[])?;
            let right = terms.map(&[right], |terms, term, children| match terms.head(term) {
                head if head == Head::Apply(stand_in) => fuelled(terms, children, rest),
                _ => terms.remake(term, children),
            })?;
            let (patterns, fuel) =
                (terms.children(left).to_vec(), terms.make(Head::Plus(1), &[rest])?);
            all.push(Equation { left: fuelled(terms, &patterns, fuel)?, right: right[0] });
        }
        self.terms.store.define(&all, &[sorts.len() as u32])?;

        let outer = declare(self.terms, &name, Role::Defined, &sorts, sort)?;
        let (left, enough) =
            (self.terms.apply(outer, &slots)?, self.terms.make(Head::Plus(1), &[size])?);
        let right = fuelled(self.terms, &slots, enough)?;
        self.terms.define(outer, &[Equation { left, right }]).map(|()| Some(outer))
    }

    /// Defines all the functions that use each other, in the reading of this one.
    fn define_family(&mut self, variant: Variant) -> Result<()> {
        let declared = &self.problem.functions[variant.function];
        let family = declared.family.iter().map(|&function| Variant { function, ..variant });
        let family: Vec<Variant> = family.collect();
        let (arguments, sort) = self.signature(variant);
        if family.iter().any(|&member| self.signature(member) != self.signature(variant)) {
            let name = declared.name;
            let what = format!(
                "{name}: it recurses through functions with other sorts, and no one of them is on every circle of calls"
            );
            return Err(
                Failure::declined(format!("silk cannot express {what}")).at(declared.span.clone())
            );
        }
        for &member in &family {
            let stand_in =
                self.terms.fresh_symbol(PLACEHOLDER, Role::Uninterpreted, &arguments, sort)?;
            self.stand_ins.insert(member, stand_in);
        }
        let (mut equations, mut names) = (Vec::new(), Vec::new());
        for &member in &family {
            equations.extend(self.equations(member, self.stand_ins[&member], None)?);
            names.push(self.name_of(member));
        }
        names.iter().for_each(|name| self.terms.take_name_from_library(name));
        let members = family.iter().zip(&names);
        let members =
            members.map(|(member, name)| MutualMember { name, stand_in: self.stand_ins[member] });
        match self.terms.define_together(&members.collect::<Vec<_>>(), &equations) {
            Ok(symbols) => self.variants.extend(family.into_iter().zip(symbols)),
            Err(failure) if failure.is_exhaustion() => return Err(failure),
            Err(_) => return Err(self.endless(variant)),
        }
        Ok(())
    }

    fn equations(
        &mut self,
        variant: Variant,
        stand_in: Symbol,
        specialised: Option<usize>,
    ) -> Result<Vec<Equation>> {
        let declared = &self.problem.functions[variant.function];
        let (variables, body) = declared.definition.as_ref().expect("it is defined");
        let placeholders = variables.iter().zip(&declared.arguments).map(|(&variable, &sort)| {
            self.symbols.placeholder(self.terms, variable, kernel_sort(sort))
        });
        let placeholders: Vec<Term> = placeholders.collect::<Result<_>>()?;
        let mut first = vec![ArgumentPattern { count: 0, is_numeral: false }; variables.len()];
        if let Some((position, count)) = variant.fixed {
            first[position] = ArgumentPattern { count, is_numeral: true };
        }
        let (mut rows, mut equations) = (vec![first], Vec::new());
        while let Some(row) = rows.pop() {
            self.environment = Environment::default();
            self.environment.defining = Some((variant, specialised));
            let mut arguments = Vec::new();
            for ((pattern, &variable), &placeholder) in row.iter().zip(variables).zip(&placeholders)
            {
                let argument = match *pattern {
                    ArgumentPattern { count, is_numeral: true } => self.terms.numeral(count)?,
                    ArgumentPattern { count: 0, .. } => placeholder,
                    ArgumentPattern { count, .. } => {
                        self.terms.make(Head::Plus(count), &[placeholder])?
                    }
                };
                self.environment.patterns.extend((!pattern.is_numeral).then_some(placeholder));
                self.environment.variables.insert(variable, VariableValue::Exactly(argument));
                arguments.push(argument);
            }
            variant.fixed.inspect(|&(position, _)| _ = arguments.remove(position));
            match self.translate(*body, variant.reading) {
                Ok(right) => equations.push(self.equation(stand_in, &arguments, right)?),
                Err(Stuck::Split(variable)) => {
                    let position = placeholders.iter().position(|&other| other == variable);
                    let position = position.expect("only a pattern is split");
                    let (mut at_zero, mut above) = (row.clone(), row);
                    (at_zero[position].is_numeral, above[position].count) =
                        (true, above[position].count + 1);
                    rows.extend([above, at_zero]);
                }
                Err(Stuck::Undecided(_)) => {
                    let message = format!("silk cannot express the function {}", declared.name);
                    let why = "a function can branch on numbers and booleans, but not on a \
                               quantifier or on the equality of an uninterpreted sort";
                    return Err(Failure::declined(message).note(why).at(declared.span.clone()));
                }
                Err(Stuck::Failed(failure)) => return Err(failure),
            }
        }
        Ok(equations)
    }

    fn equation(&mut self, symbol: Symbol, arguments: &[Term], right: Term) -> Result<Equation> {
        let mut slots = HashMap::new();
        for (number, &variable) in (0..).zip(&self.environment.patterns) {
            slots.insert(
                variable,
                self.terms.make(Head::Slot(self.terms.sort(variable), number), &[])?,
            );
        }
        let left = self.terms.apply(symbol, arguments)?;
        Ok(Equation {
            left: self.terms.replace(left, &slots)?,
            right: self.terms.replace(right, &slots)?,
        })
    }

    fn name_of(&mut self, variant: Variant) -> String {
        let declared = &self.problem.functions[variant.function];
        let is_test = declared.sort == SmtSort::Bool && variant.reading == Reading::Value;
        let suffix = if is_test { "_test" } else { "" };
        match variant.fixed {
            Some((_, numeral)) => {
                self.symbols.name(&format!("{}{suffix}_at_{numeral}", declared.name))
            }
            None if is_test => self.symbols.name(&format!("{}{suffix}", declared.name)),
            None => self.symbols.functions[variant.function].clone(),
        }
    }

    /// A new symbol with these equations, if they descend.
    fn admit(
        &mut self,
        variant: Variant,
        stand_in: Symbol,
        equations: &[Equation],
    ) -> Result<Option<Symbol>> {
        let (arguments, sort) = self.signature(variant);
        let symbol = self.terms.fresh_symbol(PLACEHOLDER, Role::Defined, &arguments, sort)?;
        let sides: Vec<Term> =
            equations.iter().flat_map(|equation| [equation.left, equation.right]).collect();
        let sides = self.terms.map(&sides, |terms, term, children| match terms.head(term) {
            head if head == Head::Apply(stand_in) => terms.apply(symbol, children),
            _ => terms.remake(term, children),
        })?;
        let equations: Vec<Equation> =
            sides.chunks(2).map(|pair| Equation { left: pair[0], right: pair[1] }).collect();
        match self.terms.define(symbol, &equations) {
            Ok(()) => Ok(Some(symbol)),
            Err(failure) if failure.is_exhaustion() => Err(failure),
            // No other symbol can be declared while this one waits for equations.
            Err(_) => self.terms.define(symbol, &[]).map(|()| None),
        }
    }

    fn endless(&self, variant: Variant) -> Failure {
        let declared = &self.problem.functions[variant.function];
        Failure::declined(format!("silk cannot show that the recursion of {} ends", declared.name))
            .note("each call must be lexicographically smaller in some order of the arguments, or plainly smaller in one argument or in the sum of two")
            .at(declared.span.clone())
    }
}
