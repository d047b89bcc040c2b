//! The grammar of `.lks`.

use silk_kernel::Head;

use super::syntax::{LksCase, LksFile, LksInference, LksLine, LksOp, LksReason, Rewrite, Schema};
use super::words::Words;
use crate::error::{Failure, Result};
use crate::read::common::{Expr, Forest, Lexicon, Scanner, Sides, Token, TokenKind};
use crate::{Options, Status, try_deeper};

static LEXICON: Lexicon = Lexicon {
    signs: &[
        "(", ")", ",", "/\\", "\\/", "~", "|-", "->", ":=", ":", "+", "-", "*", "..", "=", "\\=",
        "<=", "<", "{", "}", "[", "]",
    ],
    line_comments: &["//", "#", "%"],
    quotes: &['"'],
    word_prefix: '\\',
    word_marks: &['_', '\'', '$'],
    own_tokens: |_| None,
};

/// How tightly the infix signs bind. A prefix takes all that binds as a relation does, or tighter.
const IMPLICATION: u8 = 0;
const RELATION: u8 = 3;
const SUM: u8 = 4;

struct LksParser<'a> {
    tokens: Scanner<'a>,
    words: Words<'a>,
    forest: Forest<LksOp<'a>>,
    /// Whether another operand follows with no sign between, as in `Imp A (B)`.
    is_before_operand: bool,
}

pub(super) fn parse<'a>(text: &'a str, options: &Options) -> Result<LksFile<'a>> {
    let tokens = Scanner::over(text, &LEXICON);
    if text.contains("Hyper") || text.contains('λ') {
        refuse_second_order(tokens.clone())?;
    }
    // `Forallx` is a name if the file can be read so. If not, it is `Forall x`, as in GAPT.
    let read = |ignores_spacing| file(tokens.clone(), Words { text, ignores_spacing }, options);
    read(false).or_else(|first| match read(true) {
        Err(second) if second.status() == Status::Rejected => Err(first),
        outcome => outcome,
    })
}

fn file<'a>(tokens: Scanner<'a>, words: Words<'a>, options: &Options) -> Result<LksFile<'a>> {
    let (text, forest) = (words.text, Forest::new(options.max_depth));
    let mut parser = LksParser { tokens, words, forest, is_before_operand: false };
    let (mut rewrites, mut schemata) = (Vec::new(), Vec::new());
    while parser.tokens.next.kind != TokenKind::End || schemata.is_empty() {
        if parser.tokens.eat("-") {
            continue;
        }
        words.join_name(&mut parser.tokens);
        words.split_keyword(&mut parser.tokens, &["proof"]);
        if parser.tokens.eat("proof") {
            schemata.push(parser.schema()?);
        } else if parser.tokens.next.kind == TokenKind::Word && parser.tokens.second().text == "(" {
            rewrites.push(parser.rewrite()?);
        } else if parser.tokens.next.kind == TokenKind::End && !rewrites.is_empty() {
            return Err(Failure::only_declares("this file has rewrite rules, and no `proof`"));
        } else {
            return Err(parser.tokens.expected("`proof` or a rewrite rule"));
        }
    }
    Ok(LksFile { text, forest: parser.forest, rewrites, schemata })
}

/// Second-order files have notations of their own, which must not be reported as syntax errors.
fn refuse_second_order(mut tokens: Scanner) -> Result<()> {
    const WORDS: [&str; 6] =
        ["ForallHyper", "ExistsHyper", "allLHyper", "allRHyper", "exLHyper", "exRHyper"];
    while !matches!(tokens.next.kind, TokenKind::End | TokenKind::Unclosed) {
        let word = tokens.advance();
        let binds = tokens.sees(".") || (word.text == "λ" && tokens.next.kind == TokenKind::Word);
        if WORDS.contains(&word.text) || (word.text.starts_with('λ') && binds) {
            return Err(second_order(word));
        }
    }
    Ok(())
}

fn second_order(word: Token) -> Failure {
    let message = format!("`{}` is second-order, and silk is first-order", word.text);
    Failure::declined(message).at(word.span())
}

impl<'a> LksParser<'a> {
    fn rewrite(&mut self) -> Result<Rewrite<'a>> {
        let name = self.tokens.next.text;
        let left = self.application()?;
        if !self.tokens.eat(":=") {
            self.tokens.expect("->")?;
        }
        let key = (name, self.forest.view(left).1.len());
        Ok(Rewrite { key, left, right: self.expression(IMPLICATION)? })
    }

    fn schema(&mut self) -> Result<Schema<'a>> {
        let name = self.words.proof_name(&mut self.tokens, &[','])?;
        let mut given = None;
        if self.tokens.eat("given") {
            self.tokens.expect("[")?;
            given = Some(self.list(&["]"])?);
            self.tokens.expect("]")?;
        }
        self.words.split_keyword(&mut self.tokens, &["proves"]);
        if self.tokens.sees("base") {
            let note = "an older dialect left the end sequent out: add `proves` and the sequent";
            return Err(self.tokens.expected("`proves`").note(note));
        }
        self.tokens.expect("proves")?;
        let statement = self.sequent()?;
        let is_bare = self.tokens.next.kind == TokenKind::End || self.tokens.sees("proof");
        let cases = if is_bare { vec![] } else { vec![self.case("base")?, self.case("step")?] };
        Ok(Schema { name, given, statement, cases })
    }

    fn case(&mut self, word: &str) -> Result<LksCase<'a>> {
        let (keyword, mut lines) = (self.tokens.next, Vec::new());
        self.tokens.expect(word)?;
        self.tokens.expect("{")?;
        while !self.tokens.eat("}") {
            if self.tokens.eat("comment") {
                self.words.comment(&mut self.tokens)?;
            } else {
                lines.push(self.line()?);
            }
        }
        Ok(LksCase { keyword, lines })
    }

    fn line(&mut self) -> Result<LksLine<'a>> {
        let label = self.words.label(&mut self.tokens, ":", "a label or `}`")?;
        self.tokens.expect(":")?;
        let name = self.tokens.take(&[TokenKind::Word], "a rule")?;
        self.tokens.expect("(")?;
        let reason = match (name.text, LksInference::named(name.text)) {
            ("ax", _) => LksReason::Axiom(self.sequent()?),
            ("autoprop", _) => LksReason::Tautology(self.sequent()?),
            ("pLink", _) => self.link()?,
            (_, Some(rule)) => self.inference(rule)?,
            (unknown, None) => {
                let message = format!("`{unknown}` is no rule of .lks");
                return Err(Failure::rejected(message).at(name.span()));
            }
        };
        self.tokens.expect(")")?;
        let span = self.tokens.since(label.start);
        Ok(LksLine { label: label.text, span, rule_name: name.text, reason })
    }

    fn link(&mut self) -> Result<LksReason<'a>> {
        self.tokens.expect("(")?;
        let target = self.words.proof_name(&mut self.tokens, &[])?;
        self.tokens.expect(",")?;
        let index = self.expression(SUM)?;
        let mut terms = Vec::new();
        while self.tokens.eat(",") {
            // An empty list of terms may stand between two commas.
            if !self.tokens.sees(",") && !self.tokens.sees(")") {
                terms.push(self.expression(SUM)?);
            }
        }
        self.tokens.expect(")")?;
        self.tokens.eat(",");
        Ok(LksReason::Link { target, index, terms, sequent: self.sequent()? })
    }

    fn inference(&mut self, rule: LksInference) -> Result<LksReason<'a>> {
        let (mut premises, mut arguments) = (Vec::new(), Vec::new());
        let (premise_count, argument_count) = rule.arity();
        for position in 0..premise_count + argument_count {
            if position > 0 {
                self.tokens.expect(",")?;
            }
            if position < premise_count {
                premises.push(self.words.label(&mut self.tokens, ",", "a label")?);
            } else {
                arguments.push(self.expression(IMPLICATION)?);
            }
        }
        Ok(LksReason::Inference { rule, premises, arguments })
    }

    fn sequent(&mut self) -> Result<Sides> {
        let left = self.list(&["|-"])?;
        self.tokens.expect("|-")?;
        Ok(Sides { left, right: self.list(&[")", "base", "proof", ""])? })
    }

    /// Expressions with commas between, or none if one of the ends comes first.
    fn list(&mut self, ends: &[&str]) -> Result<Vec<Expr>> {
        let mut items = Vec::new();
        while if items.is_empty() {
            !ends.contains(&self.tokens.next.text)
        } else {
            self.tokens.eat(",")
        } {
            items.push(self.expression(IMPLICATION)?);
        }
        Ok(items)
    }

    fn expression(&mut self, weakest: u8) -> Result<Expr> {
        self.forest.enter(&self.tokens.next.span())?;
        let expr = try_deeper(|| self.infixes(weakest));
        self.forest.leave();
        expr
    }

    fn infixes(&mut self, weakest: u8) -> Result<Expr> {
        let start = self.tokens.next.start;
        let mut left = self.unit()?;
        loop {
            let sign = self.tokens.next.text;
            let (level, op) = match sign {
                "->" => (IMPLICATION, LksOp::Connective(Head::Implies)),
                "\\/" => (1, LksOp::Connective(Head::Or)),
                "/\\" => (2, LksOp::Connective(Head::And)),
                "=" if self.is_before_operand && self.sees_prefix_equation() => return Ok(left),
                "~" if !self.is_before_operand => (RELATION, LksOp::Apply(sign)),
                "=" | "\\=" => (RELATION, LksOp::Equals),
                "<" | "<=" => (RELATION, LksOp::Apply(sign)),
                "-" if self.tokens.second().text == "-" => return Ok(left),
                "+" | "-" => (SUM, LksOp::Apply(sign)),
                "*" => (SUM + 1, LksOp::Apply(sign)),
                _ => return Ok(left),
            };
            if level < weakest {
                return Ok(left);
            }
            self.tokens.advance();
            let right = self.expression(if level == IMPLICATION { level } else { level + 1 })?;
            left = self.add(op, &[left, right], start)?;
            if sign == "\\=" {
                left = self.add(LksOp::Connective(Head::Not), &[left], start)?;
            }
        }
    }

    /// Whether `=(s, t)` comes next, and not the `= (t)` of an infix equation.
    fn sees_prefix_equation(&self) -> bool {
        let (mut ahead, mut depth) = (self.tokens.clone(), 0);
        ahead.advance();
        loop {
            match ahead.advance().text {
                "(" => depth += 1,
                "," if depth == 1 => return true,
                ")" if depth > 1 => depth -= 1,
                ")" | "=" | "" => return false,
                _ if depth == 0 => return false,
                _ => {}
            }
        }
    }

    fn unit(&mut self) -> Result<Expr> {
        self.words.join_name(&mut self.tokens);
        self.words.split_keyword(&mut self.tokens, &["Forall", "Exists", "Imp"]);
        let first = self.tokens.next;
        let (op, mut operands) = match first.text {
            "~" | "Neg" => self.prefix(Head::Not)?,
            "Imp" => self.prefix(Head::Implies)?,
            "And" => self.prefix(Head::And)?,
            "Or" => self.prefix(Head::Or)?,
            "Forall" => (LksOp::Forall(self.bound_variable()?), Vec::new()),
            "Exists" => (LksOp::Exists(self.bound_variable()?), Vec::new()),
            "BigAnd" => self.range(Head::And)?,
            "BigOr" => self.range(Head::Or)?,
            "Abs" if self.words.ignores_spacing && self.tokens.second().kind == TokenKind::Word => {
                return Err(second_order(first));
            }
            "(" => return self.bracketed(|parser| parser.expression(IMPLICATION)),
            _ if first.kind == TokenKind::Number => return self.numeral(),
            _ => return self.application(),
        };
        operands.push(self.expression(RELATION)?);
        self.add(op, &operands, first.start)
    }

    /// A prefix connective, with its first operand if it has two.
    fn prefix(&mut self, head: Head) -> Result<(LksOp<'a>, Vec<Expr>)> {
        self.tokens.advance();
        let mut operands = Vec::new();
        if head != Head::Not {
            let outer = std::mem::replace(&mut self.is_before_operand, true);
            operands.push(self.expression(RELATION)?);
            self.is_before_operand = outer;
        }
        Ok((LksOp::Connective(head), operands))
    }

    fn bound_variable(&mut self) -> Result<&'a str> {
        self.tokens.advance();
        self.words.join_name(&mut self.tokens);
        let name = self.tokens.take(&[TokenKind::Word], "a variable")?;
        let (mut ahead, mut depth) = (self.tokens.clone(), 1);
        let is_applied = ahead.eat("(");
        while ahead.eat("s") && ahead.eat("(") {
            depth += 1;
        }
        let has_index = is_applied && (ahead.eat("k") || ahead.advance().kind == TokenKind::Number);
        while ahead.eat("+") {
            ahead.advance();
        }
        if has_index && (0..depth).all(|_| ahead.eat(")")) {
            let message = "a quantifier over a schematic variable is not supported";
            let span = ahead.since(name.start);
            return Err(Failure::declined(message).note("give the variable a plain name").at(span));
        }
        Ok(name.text)
    }

    /// `BigAnd(i=0..k)`
    fn range(&mut self, head: Head) -> Result<(LksOp<'a>, Vec<Expr>)> {
        self.tokens.advance();
        self.bracketed(|parser| {
            let index = parser.tokens.take(&[TokenKind::Word], "an index variable")?;
            parser.tokens.expect("=")?;
            let low = parser.expression(SUM)?;
            parser.tokens.expect("..")?;
            Ok((LksOp::Iterated(head, index.text), vec![low, parser.expression(SUM)?]))
        })
    }

    fn numeral(&mut self) -> Result<Expr> {
        let digits = self.tokens.advance();
        let too_large = |_| Failure::declined("this number needs more than 64 bits");
        let value = digits.text.parse().map_err(|error| too_large(error).at(digits.span()))?;
        self.add(LksOp::Numeral(value), &[], digits.start)
    }

    fn application(&mut self) -> Result<Expr> {
        let name = self.tokens.next;
        if !self.tokens.eat("=") {
            self.tokens.take(&[TokenKind::Word], "a formula or a term")?;
        }
        let is_adjacent =
            self.words.ignores_spacing || self.tokens.next.start == self.tokens.last().end;
        let mut arguments = Vec::new();
        if self.tokens.sees("(") && (is_adjacent || !self.is_before_operand) {
            arguments = self.bracketed(|parser| parser.list(&[")"]))?;
        }
        match (name.text, arguments.len()) {
            ("=", 2) => self.add(LksOp::Equals, &arguments, name.start),
            ("=", _) => Err(Failure::rejected("`=` takes two terms").at(name.span())),
            _ => self.add(LksOp::Apply(name.text), &arguments, name.start),
        }
    }

    fn bracketed<T>(&mut self, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.tokens.expect("(")?;
        let outer = std::mem::replace(&mut self.is_before_operand, false);
        let value = inside(self)?;
        self.is_before_operand = outer;
        self.tokens.expect(")")?;
        Ok(value)
    }

    fn add(&mut self, op: LksOp<'a>, children: &[Expr], start: usize) -> Result<Expr> {
        let span = self.tokens.since(start);
        if let (LksOp::Apply("+"), &[left, right]) = (op, children)
            && let LksOp::Numeral(count) = self.forest.view(right).0
        {
            return self.forest.add(LksOp::Plus(count), &[left], span);
        }
        self.forest.add(op, children, span)
    }
}
