//! Sources and general terms.

use super::inputs::TptpParser;
use super::words::Word;
use super::{General, RecordOrigin};
use crate::error::Result;
use crate::read::common::{Expr, TokenKind};

/// What a `<general_data>` may be on its own.
const ATOMS: &[Word] =
    &[Word::Lower, Word::Quoted, Word::Upper, Word::Integer, Word::Fraction, Word::Distinct];

impl TptpParser<'_> {
    /// `<annotations>`, of which the source is kept.
    pub(super) fn annotations(&mut self) -> Result<Option<Expr>> {
        if !self.tokens.eat(",") {
            return Ok(None);
        }
        let source = self.source()?;
        // Before version 9 a source was any general term, so `a:b` was one.
        if self.tokens.eat(":") {
            self.general_term()?;
        }
        if self.tokens.eat(",") {
            self.list(Self::general_term)?;
        }
        Ok(Some(source))
    }

    /// `<source>`. Provers differ on the arguments of `introduced` and its like, so any are taken.
    fn source(&mut self) -> Result<Expr> {
        self.nested(|parser| {
            let first = parser.tokens.next;
            let is_applied = parser.tokens.second().text == "(";
            let (origin, children) = match first.text {
                "[" => (RecordOrigin::List, parser.list(Self::source)?),
                "inference" if is_applied => return parser.inference_record(),
                _ if is_applied || first.text == "unknown" => {
                    (RecordOrigin::Other(parser.general_data()?), Vec::new())
                }
                _ => (RecordOrigin::Name(parser.name("a name or a source")?), Vec::new()),
            };
            parser.sources.add(origin, &children, parser.tokens.since(first.start))
        })
    }

    /// `<inference_record>`
    fn inference_record(&mut self) -> Result<Expr> {
        let start = self.tokens.advance().start;
        self.tokens.expect("(")?;
        let rule = self.word(Word::ATOMIC, "a rule")?;
        self.tokens.expect(",")?;
        // Older SC-TPTP has `param(…)` for the list.
        if !matches!(self.tokens.next.text, "[" | "param") {
            return Err(self.tokens.expected("`[` and the rule's parameters"));
        }
        let info = self.general_term()?;
        self.tokens.expect(",")?;
        let parents = self.list(Self::parent_info)?;
        self.tokens.expect(")")?;
        self.sources.add(RecordOrigin::Inference { rule, info }, &parents, self.tokens.since(start))
    }

    /// `<parent_info>`, without its details.
    fn parent_info(&mut self) -> Result<Expr> {
        let source = self.source()?;
        if self.tokens.eat(":") {
            self.list(Self::general_term)?;
        }
        Ok(source)
    }

    /// `<general_term>`
    pub(super) fn general_term(&mut self) -> Result<Expr> {
        self.nested(|parser| {
            let start = parser.tokens.next.start;
            let (root, children) = if parser.tokens.sees("[") {
                (General::List, parser.list(Self::general_term)?)
            } else {
                let data = parser.general_data()?;
                if !parser.tokens.eat(":") {
                    return Ok(data);
                }
                (General::Pair, vec![data, parser.general_term()?])
            };
            parser.general.add(root, &children, parser.tokens.since(start))
        })
    }

    /// `<general_data>`
    fn general_data(&mut self) -> Result<Expr> {
        let (first, mut arguments) = (self.tokens.next, Vec::new());
        let root = if matches!(first.text, "$fot" | "$fof" | "$cnf" | "$tff" | "$thf") {
            self.formula_data()?
        } else {
            self.word(ATOMS, "a word, a number or a list")?;
            let is_functor = Word::of(first).is_some_and(|word| Word::ATOMIC.contains(&word));
            if !is_functor || !self.tokens.sees("(") {
                General::Atom(first)
            } else {
                if first.text == "param" && self.tokens.second().text == ")" {
                    self.in_brackets(|_| Ok(()))?;
                } else {
                    arguments = self.one_or_more("(", Self::general_term, ")")?;
                }
                General::Function(first)
            }
        };
        self.general.add(root, &arguments, self.tokens.since(first.start))
    }

    /// `<formula_data>`
    fn formula_data(&mut self) -> Result<General<'static>> {
        match self.tokens.advance().text {
            "$fot" => self.in_brackets(Self::term).map(General::Term),
            "$cnf" => self.in_brackets(Self::cnf_formula).map(General::Formula),
            "$fof" if self.sees_a_sequent() => {
                self.in_brackets(Self::fof_formula).map(|_| General::Unread)
            }
            "$fof" => self.in_brackets(Self::logic_formula).map(General::Formula),
            _ => self.skip_typed_formula().map(|()| General::Unread),
        }
    }

    /// `(…)` with balanced brackets.
    fn skip_typed_formula(&mut self) -> Result<()> {
        self.tokens.expect("(")?;
        let mut closers = vec![")"];
        while let Some(&wanted) = closers.last() {
            match self.tokens.next.text {
                "(" => closers.push(")"),
                "[" => closers.push("]"),
                found if found == wanted => _ = closers.pop(),
                found
                    if matches!(found, ")" | "]" | "")
                        || self.tokens.next.kind == TokenKind::Unclosed =>
                {
                    return Err(self.tokens.expected(&format!("`{wanted}`")));
                }
                _ => {}
            }
            self.tokens.advance();
        }
        Ok(())
    }
}
