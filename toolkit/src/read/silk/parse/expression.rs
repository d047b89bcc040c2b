//! Terms and formulas, by operator precedence. The stack is explicit, so depth costs little.

use std::borrow::Cow;

use silk_kernel::{Head, Role, Sort, Term};

use super::SilkParser;
use super::operator::{operator_name, strength};
use super::scope::{Global, Local};
use super::tokens::{Lexeme, Name};
use crate::error::{At, Failure, Result, Span};
use crate::read::silk::library;
use crate::read::silk::script::ADD_EQUALITY;

pub(super) struct Expression {
    pub(super) term: Term,
    pub(super) span: Span,
}

/// Something that waits for the expression to its right.
enum ExpressionFrame<'a> {
    /// With the place of the sign.
    Infix(Lexeme, Span, Expression),
    Not {
        start: usize,
    },
    Quantifier {
        start: usize,
        head: Head,
        variable: Cow<'a, str>,
        hidden: Option<Local>,
    },
    Bracket {
        start: usize,
    },
    Call(Call<'a>),
}

struct Call<'a> {
    name: Name<'a>,
    callee: Callee,
    /// The k of `f^k(t)`.
    times: u64,
    /// Where its arguments start in [`Stack::arguments`].
    first: usize,
}

enum Callee {
    Global(Global),
    Successor,
}

#[derive(Default)]
struct Stack<'a> {
    frames: Vec<ExpressionFrame<'a>>,
    arguments: Vec<Term>,
    /// How many quantifiers of each sort are open.
    depth: [u32; 2],
    is_pattern: bool,
}

impl ExpressionFrame<'_> {
    /// Whether it takes its operand before this infix sign, or the end of a bracket, gets it.
    fn ends_before(&self, infix: Option<Lexeme>) -> bool {
        let own = match *self {
            ExpressionFrame::Bracket { .. } | ExpressionFrame::Call(_) => return false,
            ExpressionFrame::Quantifier { .. } => return infix.is_none(),
            ExpressionFrame::Not { .. } => Lexeme::Not,
            ExpressionFrame::Infix(kind, ..) => kind,
        };
        match infix {
            Some(next) if next == own => {
                !matches!(own, Lexeme::Implies | Lexeme::Iff | Lexeme::Power)
            }
            _ => infix.and_then(strength) <= strength(own),
        }
    }
}

fn describe(sort: Sort) -> &'static str {
    match sort {
        Sort::Nat => "a number (nat)",
        Sort::Ind => "an individual (ind)",
        Sort::Prop => "a formula",
    }
}

impl<'a> SilkParser<'a> {
    pub(super) fn expression(&mut self) -> Result<Expression> {
        self.parse(Stack::default())
    }

    /// The left side of an equation. Its variables become local names.
    pub(super) fn pattern(&mut self) -> Result<Expression> {
        self.parse(Stack { is_pattern: true, ..Stack::default() })
    }

    pub(super) fn expression_of(&mut self, sort: Sort) -> Result<Term> {
        let expression = self.expression()?;
        self.require_sort(&expression, sort, || "this place".to_owned())
    }

    fn parse(&mut self, mut stack: Stack<'a>) -> Result<Expression> {
        let mut value = self.operand(&mut stack)?;
        loop {
            let next = self.tokens.kind();
            let infix = strength(next).filter(|_| next != Lexeme::Not).map(|_| next);
            while let Some(frame) = stack.frames.pop_if(|frame| frame.ends_before(infix)) {
                value = self.reduce(frame, value, &mut stack)?;
            }
            if let Some(kind) = infix {
                let sign = self.tokens.advance().span();
                if kind == Lexeme::Plus && self.is_at_count() {
                    let count = self.tokens.numeral("a numeral")?;
                    let span = self.tokens.since(value.span.start);
                    value = Expression { term: self.successors(&value, count).at(&span)?, span };
                    continue;
                } else if kind == Lexeme::Differs && !self.proof.terms.uses_identity {
                    let message = format!(
                        "'{}' negates identity, which this file does not use",
                        self.tokens.quote(&sign)
                    );
                    return Err(Failure::rejected(message).note(ADD_EQUALITY).at(sign));
                }
                self.push(ExpressionFrame::Infix(kind, sign, value), &mut stack)?;
                value = self.operand(&mut stack)?;
                continue;
            }
            value = match stack.frames.pop() {
                None => return Ok(value),
                Some(ExpressionFrame::Call(call)) => self.continue_call(call, value, &mut stack)?,
                Some(bracket) => self.reduce(bracket, value, &mut stack)?,
            };
        }
    }

    fn push(&mut self, frame: ExpressionFrame<'a>, stack: &mut Stack<'a>) -> Result<()> {
        let limit = self.options.max_depth;
        if stack.frames.len() as u64 >= limit {
            let message = format!("this nests more than {limit} deep; --max-depth raises that");
            return Err(Failure::declined(message).at(self.tokens.last()));
        }
        stack.frames.push(frame);
        Ok(())
    }

    /// Opens frames until it meets something that stands alone.
    fn operand(&mut self, stack: &mut Stack<'a>) -> Result<Expression> {
        loop {
            let start = self.tokens.position();
            let term = if self.tokens.is_at_name() {
                self.named(stack)?
            } else if self.tokens.kind() == Lexeme::Numeral {
                let value = self.tokens.numeral("a numeral")?;
                Some(self.proof.terms.numeral(value)?)
            } else if self.tokens.take(Lexeme::True) {
                Some(self.proof.terms.make(Head::True, &[])?)
            } else if self.tokens.take(Lexeme::False) {
                Some(self.proof.terms.make(Head::False, &[])?)
            } else {
                self.prefix(start, stack)?;
                None
            };
            if let Some(term) = term {
                return Ok(Expression { term, span: self.tokens.since(start) });
            }
        }
    }

    fn prefix(&mut self, start: usize, stack: &mut Stack<'a>) -> Result<()> {
        if self.tokens.take(Lexeme::Not) {
            self.push(ExpressionFrame::Not { start }, stack)
        } else if self.tokens.take(Lexeme::Open) {
            self.push(ExpressionFrame::Bracket { start }, stack)
        } else if self.tokens.take(Lexeme::Forall) {
            self.binders(start, Head::Forall, stack)
        } else if self.tokens.take(Lexeme::Exists) {
            self.binders(start, Head::Exists, stack)
        } else {
            Err(self.tokens.expected("a term or a formula"))
        }
    }

    /// `x, y : nat, z.`, where a sort goes for all the names since the last one.
    fn binders(
        &mut self,
        start: usize,
        head: fn(Sort) -> Head,
        stack: &mut Stack<'a>,
    ) -> Result<()> {
        loop {
            let names = self.list(|reader| reader.tokens.name("a variable to bind"))?;
            let sort = if self.tokens.take(Lexeme::Colon) { self.sort()? } else { Sort::Ind };
            for Name { text: variable, .. } in names {
                let bound = Local::Bound(sort, stack.depth[sort as usize]);
                let hidden = self.locals.insert(variable.clone(), bound);
                stack.depth[sort as usize] += 1;
                self.push(
                    ExpressionFrame::Quantifier { start, head: head(sort), variable, hidden },
                    stack,
                )?;
            }
            if !self.tokens.take(Lexeme::Comma) {
                return self.tokens.expect(Lexeme::Dot, "'.' after the bound variables");
            }
        }
    }

    /// The term that a name stands for, or nothing if its arguments follow.
    fn named(&mut self, stack: &mut Stack<'a>) -> Result<Option<Term>> {
        let name = self.tokens.name("a name")?;
        let local = self.locals.get(&name.text).copied();
        let global = self.scope.global(&name.text).filter(|_| local.is_none()).cloned();
        let global = global.map(Callee::Global);
        let takes_arguments = global.as_ref().is_some_and(|callee| self.arity(callee) > 0);
        let has_arguments = matches!(self.tokens.kind(), Lexeme::Open | Lexeme::Power)
            && (takes_arguments || self.is_applied(&name.text));
        if !has_arguments {
            let is_inside = !stack.frames.is_empty() || operator_name(self.tokens.kind()).is_some();
            let is_function = || self.is_function(global.as_ref()) && self.scope.is_own(&name.text);
            if stack.is_pattern && is_inside && !is_function() {
                return self.pattern_variable(name, stack).map(Some);
            } else if let Some(local) = local {
                return self.local(local, stack).map(Some);
            }
        }
        let callee = match global {
            _ if name.text == "s" && has_arguments && !takes_arguments => Callee::Successor,
            Some(callee) => callee,
            None if local.is_some() => {
                return Err(name.error("here {} is a variable, and takes no arguments"));
            }
            None => {
                return Err(library::suggest(
                    name.error("{} is not declared"),
                    &["def"],
                    &name.text,
                ));
            }
        };
        let has_power = has_arguments && self.tokens.take(Lexeme::Power);
        let times = if has_power { self.tokens.numeral("a numeral after '^'")? } else { 1 };
        let call = Call { name, callee, times, first: stack.arguments.len() };
        if has_arguments {
            self.tokens.expect(Lexeme::Open, "'('")?;
            if !self.tokens.take(Lexeme::Close) {
                return self.push(ExpressionFrame::Call(call), stack).map(|()| None);
            }
        }
        self.finish_call(call, stack).map(|value| Some(value.term))
    }

    fn local(&mut self, local: Local, stack: &Stack) -> Result<Term> {
        match local {
            Local::Term(term) => Ok(term),
            Local::Bound(sort, level) => {
                let index = stack.depth[sort as usize] - 1 - level;
                self.proof.terms.make(Head::Bound(sort, index), &[])
            }
        }
    }

    /// Whether it is a constant or a function, which a pattern can't take for a variable.
    fn is_function(&self, callee: Option<&Callee>) -> bool {
        let Some(&Callee::Global(Global::Symbol(symbol))) = callee else { return false };
        let declaration = self.proof.terms.declaration(symbol);
        declaration.role != Role::Variable && declaration.sort != Sort::Prop
    }

    fn pattern_variable(&mut self, name: Name<'a>, stack: &Stack) -> Result<Term> {
        let sort = match stack
            .frames
            .iter()
            .rfind(|frame| !matches!(frame, ExpressionFrame::Bracket { .. }))
        {
            Some(ExpressionFrame::Call(call)) => self.next_sort(call, stack)?,
            Some(ExpressionFrame::Infix(kind, ..)) if operator_name(*kind).is_some() => Sort::Nat,
            None => Sort::Nat,
            _ => Sort::Prop,
        };
        if sort == Sort::Prop {
            return Err(name.error("{} cannot stand here in a pattern"));
        }
        let variable = self.proof.terms.make(Head::Slot(sort, self.locals.len() as u32), &[])?;
        match self.locals.insert(name.text.clone(), Local::Term(variable)) {
            None => Ok(variable),
            Some(_) => Err(name.error("the variable {} occurs twice on the left of this equation")),
        }
    }

    fn arity(&self, callee: &Callee) -> usize {
        match callee {
            Callee::Successor => 1,
            Callee::Global(Global::Abbreviation(abbreviation)) => abbreviation.holes.len(),
            &Callee::Global(Global::Symbol(symbol)) => {
                self.proof.terms.declaration(symbol).arguments.len()
            }
        }
    }

    /// The sort of the argument that is being read.
    fn next_sort(&self, call: &Call, stack: &Stack) -> Result<Sort> {
        let (terms, position) = (&self.proof.terms, stack.arguments.len() - call.first);
        Ok(match &call.callee {
            callee if position >= self.arity(callee) => return Err(self.wrong_count(call, "more")),
            Callee::Successor => Sort::Nat,
            Callee::Global(Global::Abbreviation(known)) => terms.sort(known.holes[position]),
            &Callee::Global(Global::Symbol(symbol)) => {
                terms.declaration(symbol).arguments[position]
            }
        })
    }

    fn wrong_count(&self, call: &Call, found: &str) -> Failure {
        let arity = counted(self.arity(&call.callee), "argument", "arguments");
        call.name.error(&format!("{{}} takes {arity}, but here it has {found}"))
    }

    /// Takes an argument. Returns the start of the next one, or else the whole application.
    fn continue_call(
        &mut self,
        call: Call<'a>,
        argument: Expression,
        stack: &mut Stack<'a>,
    ) -> Result<Expression> {
        let number = stack.arguments.len() - call.first + 1;
        let place = || call.name.mention(&format!("argument {number} of {{}}"));
        let argument = self.require_sort(&argument, self.next_sort(&call, stack)?, place)?;
        stack.arguments.push(argument);
        if self.tokens.take(Lexeme::Comma) {
            stack.frames.push(ExpressionFrame::Call(call));
            return self.operand(stack);
        }
        self.tokens.expect(Lexeme::Close, "',' or ')'")?;
        self.finish_call(call, stack)
    }

    fn finish_call(&mut self, call: Call, stack: &mut Stack) -> Result<Expression> {
        let (arguments, span) =
            (&stack.arguments[call.first..], self.tokens.since(call.name.span.start));
        if arguments.len() != self.arity(&call.callee) {
            return Err(self.wrong_count(&call, &arguments.len().to_string()));
        }
        let term = self.apply(&call, arguments).at(&span)?;
        stack.arguments.truncate(call.first);
        Ok(Expression { term, span })
    }

    fn apply(&mut self, call: &Call, arguments: &[Term]) -> Result<Term> {
        let terms = &mut self.proof.terms;
        let Callee::Global(global) = &call.callee else {
            return terms.make(Head::Plus(call.times), arguments);
        };
        let once = |terms: &mut crate::terms::Terms, arguments: &[Term]| match global {
            &Global::Symbol(symbol) => terms.apply(symbol, arguments),
            Global::Abbreviation(abbreviation) => abbreviation.expand(terms, arguments),
        };
        let first = once(terms, arguments)?;
        match *arguments {
            _ if call.times == 1 => Ok(first),
            [argument] if terms.sort(argument) == terms.sort(first) => {
                terms.spend(usize::try_from(call.times).unwrap_or(usize::MAX))?;
                (0..call.times).try_fold(argument, |term, _| once(terms, &[term]))
            }
            _ => Err(call
                .name
                .error("'^' repeats a function from one sort to itself, and {} is none")),
        }
    }

    fn successors(&mut self, base: &Expression, count: u64) -> Result<Term> {
        self.require_sort(base, Sort::Nat, || "'+'".to_owned())?;
        self.proof.terms.make(Head::Plus(count), &[base.term])
    }

    /// Applies the symbol that an operator stands for.
    fn operation(
        &mut self,
        sign: &str,
        span: Span,
        mut operands: [&Expression; 2],
        stack: &mut Stack,
    ) -> Result<Term> {
        let (name, global, is_flipped) = self.operator(sign, span)?;
        if is_flipped {
            operands.reverse();
        }
        let (callee, first) = (Callee::Global(global), stack.arguments.len());
        let call = Call { name, callee, times: 1, first };
        for operand in operands {
            let sort = self.next_sort(&call, stack)?;
            stack.arguments.push(self.require_sort(operand, sort, || format!("'{sign}'"))?);
        }
        self.finish_call(call, stack).map(|value| value.term)
    }

    /// Gives a frame its last operand.
    fn reduce(
        &mut self,
        frame: ExpressionFrame<'a>,
        last: Expression,
        stack: &mut Stack,
    ) -> Result<Expression> {
        let (start, term) = match frame {
            ExpressionFrame::Infix(kind, span, first) => {
                let term = match (operator_name(kind), self.proof.terms.as_numeral(last.term)) {
                    (Some("+"), Some(count)) => self.successors(&first, count).at(&span)?,
                    (Some(sign), _) => self.operation(sign, span, [&first, &last], stack)?,
                    (None, _) => self.infix(kind, &first, &last)?,
                };
                (first.span.start, term)
            }
            ExpressionFrame::Not { start } => {
                let operand = self.require_sort(&last, Sort::Prop, || "negation".to_owned())?;
                (start, self.proof.terms.make(Head::Not, &[operand])?)
            }
            ExpressionFrame::Quantifier { start, head, variable, hidden } => {
                let body = self.require_sort(&last, Sort::Prop, || "a quantifier".to_owned())?;
                let formula = self.proof.terms.make(head, &[body])?;
                self.proof
                    .terms
                    .binder_names
                    .entry(formula)
                    .or_insert_with(|| variable.to_string());
                let bound = match hidden {
                    Some(hidden) => self.locals.insert(variable, hidden),
                    None => self.locals.remove(&variable),
                };
                if let Some(Local::Bound(sort, level)) = bound {
                    stack.depth[sort as usize] = level;
                }
                (start, formula)
            }
            ExpressionFrame::Bracket { start } => {
                self.tokens.expect(Lexeme::Close, "')'")?;
                (start, last.term)
            }
            ExpressionFrame::Call(_) => unreachable!("a call takes its operands in continue_call"),
        };
        Ok(Expression { term, span: self.tokens.since(start) })
    }

    fn infix(&mut self, kind: Lexeme, first: &Expression, second: &Expression) -> Result<Term> {
        if let Lexeme::Equals | Lexeme::Differs = kind {
            let sign = if kind == Lexeme::Equals { "=" } else { "!=" };
            let sort = self.proof.terms.sort(first.term);
            if sort == Sort::Prop {
                let text = self.tokens.quote(&first.span);
                let failure =
                    Failure::rejected(format!("'{sign}' needs a term, but {text} is a formula"));
                return Err(failure.note("between formulas, use '<->'").at(first.span.clone()));
            }
            let place = || format!("an equation with {}", self.tokens.quote(&first.span));
            self.require_sort(second, sort, place)?;
            let equation = self.equation_between(first.term, second.term)?;
            return match kind {
                Lexeme::Equals => Ok(equation),
                _ => self.proof.terms.make(Head::Not, &[equation]),
            };
        }
        let place = || "a connective".to_owned();
        let a = self.require_sort(first, Sort::Prop, place)?;
        let b = self.require_sort(second, Sort::Prop, place)?;
        match kind {
            Lexeme::And => self.proof.terms.make(Head::And, &[a, b]),
            Lexeme::Or => self.proof.terms.make(Head::Or, &[a, b]),
            Lexeme::Implies => self.proof.terms.make(Head::Implies, &[a, b]),
            _ => self.proof.terms.iff(a, b),
        }
    }

    fn equation_between(&mut self, first: Term, second: Term) -> Result<Term> {
        if !self.proof.terms.uses_identity {
            self.note_ordinary_equality();
            let terms = &mut self.proof.terms;
            let sort = terms.sort(first);
            let symbol = terms.equality(sort)?;
            let declaration = terms.declaration(symbol);
            if (&declaration.arguments[..], declaration.sort) != (&[sort, sort], Sort::Prop) {
                let message = "'=' cannot be used here: another symbol has its name";
                return Err(Failure::rejected(message));
            }
        }
        self.proof.terms.equation(first, second)
    }

    fn require_sort(
        &self,
        found: &Expression,
        sort: Sort,
        place: impl Fn() -> String,
    ) -> Result<Term> {
        let actual = self.proof.terms.sort(found.term);
        if actual == sort {
            return Ok(found.term);
        }
        let (text, needed, actual) =
            (self.tokens.quote(&found.span), describe(sort), describe(actual));
        let message = format!("{} needs {needed}, but {text} is {actual}", place());
        Err(Failure::rejected(message).at(found.span.clone()))
    }
}

/// `1 index` or `2 indices`.
pub(super) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
