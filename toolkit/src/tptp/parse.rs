//! The grammar of SC-TPTP.

use silk_kernel::Head;

use super::syntax::{File, Inference, NAMES, Op, Parameter, Record};
use crate::import::{Expr, Forest, Kind, Lexicon, Scanner, Sides, Token};
use crate::problem::{Problem, Result};
use crate::text::stray_character;
use crate::{Options, deeper};

static LEXICON: Lexicon = Lexicon {
    signs: &[
        "(", ")", ",", "[", "]", ":", "~|", "~&", "~", "&", "|", "=>", "=", "!=", "!", "?", "<=>",
        "<~>", "<=", "-->", ".", "#", "-", "+", "/",
    ],
    line_comments: &["%"],
    quotes: &['\'', '"'],
    word_prefix: '$',
    word_marks: &['_'],
};

const CONNECTIVES: [&str; 8] = ["&", "|", "=>", "<=>", "<=", "<~>", "~|", "~&"];

struct Parser<'a> {
    tokens: Scanner<'a>,
    forest: Forest<Op<'a>>,
}

pub(super) fn parse<'a>(text: &'a str, options: &Options) -> Result<File<'a>> {
    let tokens = Scanner::new(text, &LEXICON);
    let mut parser = Parser { tokens, forest: Forest::new(options.max_depth) };
    let mut records = Vec::new();
    while parser.tokens.next.kind != Kind::End {
        records.push(parser.record()?);
    }
    Ok(File { forest: parser.forest, records })
}

impl<'a> Parser<'a> {
    fn record(&mut self) -> Result<Record<'a>> {
        let first = self.tokens.next;
        let unsupported = |message: &str| Err(Problem::declined(message).at(first.span()));
        match first.text {
            "fof" | "cnf" => self.tokens.advance(),
            "include" => {
                return unsupported("`include` is not supported: put the axioms in this file");
            }
            "tff" | "thf" | "tcf" | "tpi" => {
                return unsupported("only `fof` and `cnf` are supported");
            }
            _ => return Err(self.tokens.expected("`fof`")),
        };
        self.tokens.expect("(")?;
        let name = self.name("a name")?;
        self.tokens.expect(",")?;
        let role = self.tokens.take(&[Kind::Word], "a role")?;
        self.tokens.expect(",")?;
        let sequent = self.sequent()?;
        let mut inference = None;
        while self.tokens.eat(",") {
            if self.tokens.sees("inference") && inference.is_none() {
                inference = Some(self.inference()?);
            } else {
                self.skip_annotation()?;
            }
        }
        self.tokens.expect(")")?;
        self.tokens.expect(".")?;
        Ok(Record { name, role, sequent, inference, span: self.tokens.since(first.start) })
    }

    fn name(&mut self, what: &str) -> Result<Token<'a>> {
        let name = self.tokens.take(NAMES, what)?;
        if name.kind == Kind::Quoted && name.text.contains(char::REPLACEMENT_CHARACTER) {
            return Err(stray_character(char::REPLACEMENT_CHARACTER).at(name.span()));
        } else if name.text == "''" {
            return Err(Problem::rejected("a name cannot be empty").at(name.span()));
        }
        Ok(name)
    }

    fn sequent(&mut self) -> Result<Sides> {
        let (mut ahead, mut brackets) = (self.tokens.clone(), 0);
        while ahead.eat("(") {
            brackets += 1;
        }
        if !ahead.sees("[") {
            return Ok(Sides { left: Vec::new(), right: vec![self.formula()?] });
        }
        self.tokens = ahead;
        let left = self.list("[", Self::formula, "]")?;
        self.tokens.expect("-->")?;
        let right = self.list("[", Self::formula, "]")?;
        (0..brackets).try_for_each(|_| self.tokens.expect(")"))?;
        Ok(Sides { left, right })
    }

    fn list<T>(
        &mut self,
        open: &str,
        item: fn(&mut Self) -> Result<T>,
        close: &str,
    ) -> Result<Vec<T>> {
        self.tokens.expect(open)?;
        let mut items = Vec::new();
        while !self.tokens.eat(close) {
            if !items.is_empty() && !self.tokens.eat(",") {
                return Err(self.tokens.expected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn inference(&mut self) -> Result<Inference<'a>> {
        let start = self.tokens.advance().start;
        self.tokens.expect("(")?;
        let rule = self.name("a rule")?;
        self.tokens.expect(",")?;
        let parameters = self.parameters()?;
        self.tokens.expect(",")?;
        let premises = self.list("[", Self::premise, "]")?;
        self.tokens.expect(")")?;
        Ok(Inference { rule, parameters, premises, span: self.tokens.since(start) })
    }

    fn premise(&mut self) -> Result<Token<'a>> {
        let name = self.name("the name of a premise")?;
        if self.tokens.sees("(") {
            let message = format!("`{}(…)` as a premise is not supported", name.text);
            let note = "this is how TSTP derivations look; silk reads sequent proofs in SC-TPTP";
            return Err(Problem::declined(message).note(note).at(name.span()));
        }
        Ok(name)
    }

    /// `[…]`, or the older `param(…)`.
    fn parameters(&mut self) -> Result<Vec<Parameter<'a>>> {
        let (mut parameters, mut closers) = (Vec::new(), Vec::new());
        loop {
            let (first, is_applied) = (self.tokens.next, self.tokens.second().text == "(");
            if first.text == "[" || (is_applied && matches!(first.text, "param" | "tuple3")) {
                if self.tokens.advance().text != "[" {
                    self.tokens.advance();
                }
                closers.push(if first.text == "[" { "]" } else { ")" });
                if !self.tokens.sees(closers[closers.len() - 1]) {
                    continue;
                }
            } else if closers.is_empty() {
                return Err(self.tokens.expected("`[` and the rule's parameters"));
            } else {
                parameters.extend(self.parameter(is_applied)?);
            }
            while closers.last().is_some_and(|closer| self.tokens.eat(closer)) {
                closers.pop();
            }
            match closers.last() {
                None => return Ok(parameters),
                Some(_) if self.tokens.eat(",") => {}
                Some(closer) => return Err(self.tokens.expected(&format!("`,` or `{closer}`"))),
            }
        }
    }

    fn parameter(&mut self, is_applied: bool) -> Result<Option<Parameter<'a>>> {
        let first = self.tokens.next;
        Ok(Some(match first.text {
            "$fot" => Parameter::Term(self.unit()?),
            "$fof" => Parameter::Formula(self.unit()?),
            // An index that fits nothing is a useless hint, and no more.
            _ if first.kind == Kind::Number => {
                Parameter::Index(self.tokens.advance().text.parse().unwrap_or(usize::MAX))
            }
            _ if is_applied || first.text == "-" => return self.skip_annotation().map(|()| None),
            _ => Parameter::Name(self.name("a parameter")?),
        }))
    }

    /// Anything with balanced brackets, up to a comma.
    fn skip_annotation(&mut self) -> Result<()> {
        let mut closers = Vec::new();
        loop {
            match (self.tokens.next.text, closers.last()) {
                ("," | ")" | "]", None) => return Ok(()),
                ("(", _) => closers.push(")"),
                ("[", _) => closers.push("]"),
                (found, Some(&wanted)) if found == wanted => _ = closers.pop(),
                (found, wanted)
                    if matches!(found, ")" | "]" | "")
                        || self.tokens.next.kind == Kind::Unclosed =>
                {
                    return Err(self.tokens.expected(&format!("`{}`", wanted.unwrap_or(&")"))));
                }
                _ => {}
            }
            self.tokens.advance();
        }
    }

    fn formula(&mut self) -> Result<Expr> {
        let start = self.tokens.next.start;
        let (mut left, mut earlier) = (self.unit()?, None);
        while self.tokens.next.kind == Kind::Sign && CONNECTIVES.contains(&self.tokens.next.text) {
            let sign = self.tokens.advance();
            if let Some(earlier) = earlier.replace(sign.text)
                && (earlier != sign.text || !matches!(earlier, "&" | "|"))
            {
                let message =
                    format!("TPTP needs brackets between `{earlier}` and `{}`", sign.text);
                return Err(Problem::rejected(message).at(sign.span()));
            }
            let right = self.unit()?;
            left = match sign.text {
                "&" | "~&" => self.add(Op::Connective(Head::And), &[left, right], start),
                "|" | "~|" => self.add(Op::Connective(Head::Or), &[left, right], start),
                "=>" => self.add(Op::Connective(Head::Implies), &[left, right], start),
                "<=" => self.add(Op::Connective(Head::Implies), &[right, left], start),
                _ => self.add(Op::Iff, &[left, right], start),
            }?;
            if sign.text.contains('~') {
                left = self.add(Op::Connective(Head::Not), &[left], start)?;
            }
        }
        Ok(left)
    }

    fn unit(&mut self) -> Result<Expr> {
        self.forest.enter(&self.tokens.next.span())?;
        let unit = deeper(|| self.prefixed());
        self.forest.leave();
        unit
    }

    fn prefixed(&mut self) -> Result<Expr> {
        let start = self.tokens.next.start;
        if self.tokens.eat("~") {
            let operand = self.unit()?;
            return self.add(Op::Connective(Head::Not), &[operand], start);
        } else if matches!(self.tokens.next.text, "!" | "?" | "#") {
            return self.quantified();
        }
        let left = self.primary()?;
        if !matches!(self.tokens.next.text, "=" | "!=") {
            return Ok(left);
        }
        let is_negated = self.tokens.advance().text == "!=";
        let right = self.unit()?;
        let equation = self.add(Op::Equals, &[left, right], start)?;
        if is_negated {
            self.add(Op::Connective(Head::Not), &[equation], start)
        } else {
            Ok(equation)
        }
    }

    fn quantified(&mut self) -> Result<Expr> {
        let sign = self.tokens.advance();
        let variables =
            self.list("[", |parser| parser.tokens.take(&[Kind::Word], "a variable"), "]")?;
        self.tokens.expect(":")?;
        // Goéland writes a stray comma here.
        self.tokens.eat(",");
        let mut body = self.unit()?;
        for variable in variables.iter().rev() {
            let op = match sign.text {
                "!" => Op::Forall(variable.text),
                "?" => Op::Exists(variable.text),
                _ => Op::Epsilon,
            };
            body = self.add(op, &[body], sign.start)?;
        }
        Ok(body)
    }

    fn primary(&mut self) -> Result<Expr> {
        if self.tokens.eat("$fot") || self.tokens.eat("$fof") || self.tokens.sees("(") {
            self.tokens.expect("(")?;
            let inside = self.formula()?;
            self.tokens.expect(")")?;
            return Ok(inside);
        }
        let name = self.name("a formula or a term")?;
        let has_arguments = self.tokens.sees("(");
        let arguments = if has_arguments { self.list("(", Self::unit, ")")? } else { Vec::new() };
        let op = match (name.text, has_arguments) {
            ("$true", false) => Op::Connective(Head::True),
            ("$false", false) => Op::Connective(Head::False),
            _ => Op::Apply(name.text),
        };
        self.add(op, &arguments, name.start)
    }

    fn add(&mut self, op: Op<'a>, children: &[Expr], start: usize) -> Result<Expr> {
        self.forest.add(op, children, self.tokens.since(start))
    }
}
