//! SMT-LIB's S-expressions, read one command at a time.

use crate::error::{Failure, Result, Span};
use crate::read::common::{Cursor, Expr, Forest, Lexer};

#[derive(Clone, Copy)]
struct SmtLexer;

impl Lexer for SmtLexer {
    type Kind = ();

    fn line_comments(self) -> &'static [&'static str] {
        &[";"]
    }

    fn first_token(self, text: &str) -> ((), usize) {
        let ends_word = |c: char| c.is_ascii_whitespace() || "();|\"".contains(c);
        let length = match text.chars().next() {
            None => 0,
            Some('(' | ')') => 1,
            // A quotation that is never closed is a token of one character.
            Some(quote @ ('|' | '"')) => text[1..].find(quote).map_or(1, |end| end + 2),
            Some(_) => text.find(ends_word).unwrap_or(text.len()),
        };
        ((), length)
    }
}

/// The commands that have been read. A node is a word or, without one, a list.
pub(super) struct Commands<'a> {
    tokens: Cursor<'a, SmtLexer>,
    forest: Forest<Option<&'a str>>,
}

impl<'a> Commands<'a> {
    pub(super) fn new(text: &'a str, max_depth: u64) -> Self {
        Commands { tokens: Cursor::over(text, SmtLexer), forest: Forest::new(max_depth) }
    }

    pub(super) fn next_command(&mut self) -> Result<Option<Expr>> {
        let mut open: Vec<(usize, Vec<Expr>)> = Vec::new();
        loop {
            let token = self.tokens.advance();
            let wrong = |message: &str| Failure::rejected(message).at(token.span());
            let done = match (token.text, open.last()) {
                ("", None) => return Ok(None),
                ("", Some(&(start, _))) => {
                    return Err(
                        Failure::rejected("this bracket is never closed").at(start..start + 1)
                    );
                }
                ("(", _) => {
                    self.forest.enter(&token.span())?;
                    open.push((token.start, Vec::new()));
                    continue;
                }
                (_, None) => return Err(wrong("expected a command, which starts with `(`")),
                ("|" | "\"", _) => return Err(wrong("this quotation is never closed")),
                (")", _) => {
                    let (start, items) = open.pop().expect("a list is open");
                    self.forest.leave();
                    self.forest.add(None, &items, self.tokens.since(start))?
                }
                (word, _) => self.forest.add(Some(word), &[], token.span())?,
            };
            match open.last_mut() {
                Some((_, items)) => items.push(done),
                None => return Ok(Some(done)),
            }
        }
    }

    /// The word as it is written, with any bars.
    pub(super) fn word(&self, expr: Expr) -> Option<&'a str> {
        self.forest.view(expr).0
    }

    /// A symbol is the same with bars around it.
    pub(super) fn symbol(&self, expr: Expr) -> Result<&'a str> {
        let is_symbol =
            |word: &&str| !word.starts_with(|c: char| c.is_ascii_digit() || "\":#".contains(c));
        let word =
            self.word(expr).filter(is_symbol).ok_or_else(|| self.expected(expr, "a name"))?;
        Ok(word.strip_prefix('|').and_then(|rest| rest.strip_suffix('|')).unwrap_or(word))
    }

    pub(super) fn list(&self, expr: Expr, what: &str) -> Result<Vec<Expr>> {
        match self.forest.view(expr) {
            (None, items) => Ok(items.to_vec()),
            _ => Err(self.expected(expr, what)),
        }
    }

    /// A list of exactly so many items.
    pub(super) fn tuple<const N: usize>(&self, expr: Expr, what: &str) -> Result<[Expr; N]> {
        self.list(expr, what)?.try_into().map_err(|_| self.expected(expr, what))
    }

    /// The first word of a list.
    pub(super) fn head(&self, expr: Expr) -> Option<&'a str> {
        self.word(*self.forest.view(expr).1.first()?)
    }

    pub(super) fn span(&self, expr: Expr) -> Span {
        self.forest.span(expr).clone()
    }

    pub(super) fn expected(&self, expr: Expr, what: &str) -> Failure {
        self.wrong(expr, format!("expected {what}"))
    }

    pub(super) fn wrong(&self, expr: Expr, message: String) -> Failure {
        Failure::rejected(message).at(self.span(expr))
    }

    pub(super) fn unsupported(&self, expr: Expr, what: &str) -> Failure {
        Failure::declined(format!("silk cannot express {what}")).at(self.span(expr))
    }
}
