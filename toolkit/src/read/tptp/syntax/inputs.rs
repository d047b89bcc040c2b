//! Files, records and includes.

use super::words::{self, Word};
use super::{Annotated, General, Language, RecordOrigin, Syntax, TptpInput, TptpOp};
use crate::error::{Failure, Result};
use crate::read::common::{Forest, Scanner, Sides, Token, TokenKind};
use crate::{Options, try_deeper};

pub(super) struct TptpParser<'a> {
    pub(super) tokens: Scanner<'a>,
    /// It also counts how deep the parser is.
    pub(super) formulas: Forest<TptpOp<'a>>,
    pub(super) sources: Forest<RecordOrigin<'a>>,
    pub(super) general: Forest<General<'a>>,
}

pub(crate) fn parse<'a>(text: &'a str, options: &Options) -> Result<Syntax<'a>> {
    let mut parser = TptpParser {
        tokens: words::scanner(text),
        formulas: Forest::new(options.max_depth),
        sources: Forest::new(options.max_depth),
        general: Forest::new(options.max_depth),
    };
    let mut inputs = Vec::new();
    while parser.tokens.next.kind != TokenKind::End {
        // E's comments start so, and no record does.
        if parser.tokens.sees("#") {
            parser.tokens.skip_line();
        } else {
            inputs.push(parser.input()?);
        }
    }
    let TptpParser { formulas, sources, general, .. } = parser;
    Ok(Syntax { formulas, sources, general, inputs })
}

impl<'a> TptpParser<'a> {
    /// `<TPTP_input>`
    fn input(&mut self) -> Result<TptpInput<'a>> {
        let first = self.tokens.next;
        let language = match first.text {
            "fof" => Language::Fof,
            "cnf" => Language::Cnf,
            "fot" => Language::Fot,
            "include" => return self.include(),
            "tff" | "thf" | "tcf" | "tpi" if self.tokens.second().text == "(" => {
                let message =
                    format!("`{}` is not supported: only `fof`, `cnf` and `fot` are", first.text);
                return Err(Failure::declined(message).at(first.span()));
            }
            _ => return Err(self.tokens.expected("`fof`")),
        };
        self.annotated(language).map(TptpInput::Annotated)
    }

    fn annotated(&mut self, language: Language) -> Result<Annotated<'a>> {
        let start = self.tokens.advance().start;
        self.tokens.expect("(")?;
        let name = if self.sees_a_let_with_its_dollar() {
            self.tokens.advance()
        } else {
            self.name("a name")?
        };
        self.tokens.expect(",")?;
        let role = self.role()?;
        self.tokens.expect(",")?;
        let alone = |expr| Sides { left: Vec::new(), right: vec![expr] };
        let sequent = match language {
            Language::Fof => self.fof_formula()?,
            Language::Cnf => alone(self.cnf_formula()?),
            Language::Fot => alone(self.in_any_brackets(Self::term)?),
        };
        let source = self.annotations()?;
        self.tokens.expect(")")?;
        self.tokens.expect(".")?;
        Ok(Annotated { language, name, role, sequent, source, span: self.tokens.since(start) })
    }

    fn sees_a_let_with_its_dollar(&self) -> bool {
        let mut ahead = self.tokens.clone();
        Word::of(ahead.advance()) == Some(Word::Defined) && ahead.eat(",") && ahead.sees("let")
    }

    /// `<formula_role>`
    fn role(&mut self) -> Result<Token<'a>> {
        let role = self.word(&[Word::Lower], "a role")?;
        // In `plain-1` the hyphen was scanned as the number's sign.
        if self.tokens.eat("-")
            || self.tokens.next.text.strip_prefix('-').is_some_and(words::is_number)
        {
            self.general_term()?;
        }
        Ok(role)
    }

    /// `<include>`
    fn include(&mut self) -> Result<TptpInput<'a>> {
        let start = self.tokens.advance().start;
        self.tokens.expect("(")?;
        let file = self.word(Word::ATOMIC, "the name of a file")?;
        let mut selection = Vec::new();
        if self.tokens.eat(",") {
            if !self.tokens.eat("*") {
                selection =
                    self.one_or_more("[", |parser| parser.name("the name of a formula"), "]")?;
            }
            if self.tokens.eat(",") {
                self.name("the name of a space")?;
            }
        }
        self.tokens.expect(")")?;
        self.tokens.expect(".")?;
        Ok(TptpInput::Include { file, selection, span: self.tokens.since(start) })
    }

    /// `<name>`
    pub(super) fn name(&mut self, what: &str) -> Result<Token<'a>> {
        words::in_unicode(self.word(&[Word::Lower, Word::Quoted, Word::Integer], what)?)
    }

    /// Takes a word of one of these classes.
    pub(super) fn word(&mut self, classes: &[Word], what: &str) -> Result<Token<'a>> {
        let next = self.tokens.next;
        words::check(next)?;
        match Word::of(next) {
            Some(class) if classes.contains(&class) => Ok(self.tokens.advance()),
            Some(Word::Upper) if classes.contains(&Word::Quoted) => Err(self
                .tokens
                .expected(what)
                .note("a name starts with a small letter, or stands in single quotes")),
            Some(_) if classes == [Word::Upper] => {
                Err(self.tokens.expected(what).note("a variable starts with a capital letter"))
            }
            _ => Err(self.tokens.expected(what)),
        }
    }

    /// Goes one level down, within the limit on nesting.
    pub(super) fn nested<T>(&mut self, item: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.formulas.enter(&self.tokens.next.span())?;
        let item = try_deeper(|| item(self));
        self.formulas.leave();
        item
    }

    pub(super) fn in_brackets<T>(&mut self, item: fn(&mut Self) -> Result<T>) -> Result<T> {
        self.tokens.expect("(")?;
        let item = item(self)?;
        self.tokens.expect(")").map(|()| item)
    }

    /// An item that cannot itself start with `(`, in any number of brackets.
    pub(super) fn in_any_brackets<T>(&mut self, item: fn(&mut Self) -> Result<T>) -> Result<T> {
        let mut brackets = 0;
        while self.tokens.eat("(") {
            brackets += 1;
        }
        let item = item(self)?;
        (0..brackets).try_for_each(|_: usize| self.tokens.expect(")")).map(|()| item)
    }

    /// `[…]`, which may be empty.
    pub(super) fn list<T>(&mut self, item: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.tokens.sees("[") && self.tokens.second().text == "]" {
            self.tokens.advance();
            self.tokens.advance();
            return Ok(Vec::new());
        }
        self.one_or_more("[", item, "]")
    }

    pub(super) fn one_or_more<T>(
        &mut self,
        open: &str,
        item: fn(&mut Self) -> Result<T>,
        close: &str,
    ) -> Result<Vec<T>> {
        self.tokens.expect(open)?;
        let mut items = vec![item(self)?];
        while !self.tokens.eat(close) {
            if !self.tokens.eat(",") {
                return Err(self.tokens.expected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }
}
