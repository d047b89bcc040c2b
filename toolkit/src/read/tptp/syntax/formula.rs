//! Sequents, formulas, clauses and terms.

use silk_kernel::Head;

use super::TptpOp;
use super::inputs::TptpParser;
use super::words::{self, Word};
use crate::error::{Failure, Result};
use crate::read::common::{Expr, Sides};

const CONNECTIVES: [&str; 8] = ["&", "|", "=>", "<=>", "<=", "<~>", "~|", "~&"];

impl<'a> TptpParser<'a> {
    /// `<fof_formula>`
    pub(super) fn fof_formula(&mut self) -> Result<Sides> {
        if !self.sees_a_sequent() {
            return Ok(Sides { left: Vec::new(), right: vec![self.logic_formula()?] });
        }
        self.in_any_brackets(|parser| {
            let left = parser.list(Self::logic_formula)?;
            parser.tokens.expect("-->")?;
            Ok(Sides { left, right: parser.list(Self::logic_formula)? })
        })
    }

    pub(super) fn sees_a_sequent(&self) -> bool {
        let mut ahead = self.tokens.clone();
        while ahead.eat("(") {}
        ahead.sees("[")
    }

    /// `<fof_logic_formula>`
    pub(super) fn logic_formula(&mut self) -> Result<Expr> {
        let start = self.tokens.next.start;
        let (mut left, mut earlier) = (self.unit_formula()?, None);
        while CONNECTIVES.contains(&self.tokens.next.text) {
            let sign = self.tokens.advance();
            if let Some(earlier) = earlier.replace(sign.text)
                && (earlier != sign.text || !matches!(earlier, "&" | "|"))
            {
                let message =
                    format!("TPTP needs brackets between `{earlier}` and `{}`", sign.text);
                return Err(Failure::rejected(message).at(sign.span()));
            }
            let right = self.unit_formula()?;
            left = match sign.text {
                "&" | "~&" => self.add(TptpOp::Connective(Head::And), &[left, right], start),
                "|" | "~|" => self.add(TptpOp::Connective(Head::Or), &[left, right], start),
                "=>" => self.add(TptpOp::Connective(Head::Implies), &[left, right], start),
                "<=" => self.add(TptpOp::Connective(Head::Implies), &[right, left], start),
                _ => self.add(TptpOp::Iff, &[left, right], start),
            }?;
            if sign.text.contains('~') {
                left = self.negation(left, start)?;
            }
        }
        Ok(left)
    }

    /// `<fof_unit_formula>`
    fn unit_formula(&mut self) -> Result<Expr> {
        self.nested(|parser| match parser.tokens.next.text {
            "~" => {
                let start = parser.tokens.advance().start;
                let operand = parser.unit_formula()?;
                parser.negation(operand, start)
            }
            "!" | "?" => parser.quantified_formula(),
            "(" => parser.in_brackets(Self::logic_formula),
            "$fof" if parser.tokens.second().text == "(" => {
                parser.tokens.advance();
                parser.in_brackets(Self::logic_formula)
            }
            _ => parser.atomic_formula(true),
        })
    }

    /// `<fof_quantified_formula>`
    fn quantified_formula(&mut self) -> Result<Expr> {
        let sign = self.tokens.advance();
        let variables =
            self.one_or_more("[", |parser| parser.word(&[Word::Upper], "a variable"), "]")?;
        self.tokens.expect(":")?;
        // Goéland writes a stray comma here.
        self.tokens.eat(",");
        let mut body = self.unit_formula()?;
        for variable in variables.iter().rev() {
            let op = match sign.text {
                "!" => TptpOp::Forall(variable.text),
                "?" => TptpOp::Exists(variable.text),
                _ => TptpOp::Epsilon,
            };
            body = self.add(op, &[body], sign.start)?;
        }
        Ok(body)
    }

    /// `<fof_atomic_formula>` or, where it is allowed, `<fof_infix_unary>`.
    fn atomic_formula(&mut self, allows_inequality: bool) -> Result<Expr> {
        let first = self.tokens.next;
        let left = self.application("a formula")?;
        if !(self.tokens.sees("=") || (allows_inequality && self.tokens.sees("!="))) {
            if Word::of(first).is_some_and(Word::is_defined_term) {
                let message = "a number or a distinct object is a term, and a formula belongs here";
                return Err(Failure::rejected(message).at(first.span()));
            }
            return Ok(left);
        }
        let is_negated = self.tokens.advance().text == "!=";
        let right = self.term()?;
        let equation = self.add(TptpOp::Equals, &[left, right], first.start)?;
        if is_negated { self.negation(equation, first.start) } else { Ok(equation) }
    }

    /// `<fof_term>`
    pub(super) fn term(&mut self) -> Result<Expr> {
        self.nested(|parser| parser.application("a term"))
    }

    /// SC-TPTP adds epsilon terms, and schematic symbols, which are spelt like variables.
    fn application(&mut self, what: &str) -> Result<Expr> {
        if self.tokens.sees("#") {
            return self.quantified_formula();
        }
        let name = words::in_unicode(self.word(Word::ALL, what)?)?;
        if !self.tokens.sees("(") {
            let op = match name.text {
                "$true" => TptpOp::Connective(Head::True),
                "$false" => TptpOp::Connective(Head::False),
                _ => TptpOp::Apply(name.text),
            };
            return self.add(op, &[], name.start);
        } else if name.text == "$fot" {
            return self.in_brackets(Self::term);
        } else if Word::of(name).is_some_and(Word::is_defined_term) {
            let message = "a number or a distinct object takes no arguments";
            return Err(Failure::rejected(message).at(name.span()));
        }
        let arguments = self.one_or_more("(", Self::term, ")")?;
        self.add(TptpOp::Apply(name.text), &arguments, name.start)
    }

    /// `<cnf_formula>`
    pub(super) fn cnf_formula(&mut self) -> Result<Expr> {
        self.in_any_brackets(|parser| {
            let start = parser.tokens.next.start;
            let mut clause = parser.cnf_literal()?;
            while parser.tokens.eat("|") {
                let literal = parser.cnf_literal()?;
                clause = parser.add(TptpOp::Connective(Head::Or), &[clause, literal], start)?;
            }
            if CONNECTIVES.contains(&parser.tokens.next.text) {
                return Err(parser.not_a_clause());
            }
            Ok(clause)
        })
    }

    /// `<cnf_literal>`
    fn cnf_literal(&mut self) -> Result<Expr> {
        let start = self.tokens.next.start;
        let is_negated = self.tokens.eat("~");
        let has_brackets = is_negated && self.tokens.eat("(");
        if matches!(self.tokens.next.text, "!" | "?" | "#" | "~" | "(" | "[") {
            return Err(self.not_a_clause());
        }
        let atom = self.atomic_formula(!is_negated)?;
        if has_brackets {
            self.tokens.expect(")")?;
        }
        if is_negated { self.negation(atom, start) } else { Ok(atom) }
    }

    fn not_a_clause(&self) -> Failure {
        Failure::rejected(format!("a clause cannot have `{}` here", self.tokens.next.text))
            .note("`cnf` takes literals joined by `|`, and `fof` takes any formula or sequent")
            .at(self.tokens.next.span())
    }

    fn negation(&mut self, operand: Expr, start: usize) -> Result<Expr> {
        self.add(TptpOp::Connective(Head::Not), &[operand], start)
    }

    fn add(&mut self, op: TptpOp<'a>, children: &[Expr], start: usize) -> Result<Expr> {
        self.formulas.add(op, children, self.tokens.since(start))
    }
}
