//! GAPT has no tokeniser, so where a word ends depends on what is expected there.

use crate::error::Result;
use crate::read::common::{Scanner, Token, TokenKind};

/// The signs that the name of a function may start with, as in `*(x, y)`.
const FUNCTION_SIGNS: &[char] =
    &['+', '-', '*', '/', '\\', '^', '<', '>', '?', '@', '&', '|', '!', '\'', ';'];
/// The one comment that GAPT takes: its pattern for comments is matched as plain text.
const GAPT_COMMENT: &str = r#""["]*""#;

#[derive(Clone, Copy)]
pub(super) struct Words<'a> {
    pub(super) text: &'a str,
    /// Whether a keyword may touch the next word, and a name stand apart from its arguments.
    pub(super) ignores_spacing: bool,
}

impl<'a> Words<'a> {
    /// Makes one token of a name such as `x_{1}`, `2a` or the `*` of `*(x, y)`.
    pub(super) fn join_name(self, tokens: &mut Scanner<'a>) {
        let rest = &self.text[tokens.next.start..];
        let sign =
            usize::from(rest.starts_with(FUNCTION_SIGNS) && tokens.next.kind != TokenKind::Word);
        let stem = if sign == 1 { sign } else { tokens.next.text.len() };
        let length = stem + run(&rest[stem..], &['{', '}']);
        let is_applied = rest[length..].starts_with('(');
        let is_name = match tokens.next.kind {
            TokenKind::Word => true,
            TokenKind::Number => is_applied || length > stem,
            _ => sign == 1 && is_applied,
        };
        if is_name {
            self.recut(tokens, length);
        }
    }

    /// Cuts one of these keywords off the start of the next word.
    pub(super) fn split_keyword(self, tokens: &mut Scanner<'a>, keywords: &[&str]) {
        if self.ignores_spacing
            && let Some(keyword) = keywords.iter().find(|&word| tokens.next.text.starts_with(word))
        {
            self.recut(tokens, keyword.len());
        }
    }

    /// A label such as `7`, `1r` or `(12)0`, or an empty one, which stands before the sign `end`.
    pub(super) fn label(
        self,
        tokens: &mut Scanner<'a>,
        end: &str,
        what: &str,
    ) -> Result<Token<'a>> {
        let mut ahead = tokens.clone();
        self.recut(&mut ahead, run(&self.text[tokens.next.start..], &['(', ')', '\\']));
        if ahead.second().text == end {
            *tokens = ahead;
        }
        tokens.take(&[TokenKind::Number, TokenKind::Word], what)
    }

    /// A name such as `\psi` or `2a`, which may hold these marks too.
    pub(super) fn proof_name(self, tokens: &mut Scanner<'a>, marks: &[char]) -> Result<Token<'a>> {
        let rest = &self.text[tokens.next.start..];
        let stem = rest.trim_start_matches('\\');
        let length = rest.len() - stem.len() + run(stem, marks);
        if length > 0 {
            self.recut(tokens, length);
        }
        tokens.take(&[TokenKind::Word], "the name of a proof")
    }

    pub(super) fn comment(self, tokens: &mut Scanner<'a>) -> Result<()> {
        if self.text[tokens.next.start..].starts_with(GAPT_COMMENT) {
            tokens.next.text = GAPT_COMMENT;
        }
        tokens.take(&[TokenKind::Quoted], "a comment in double quotes").map(drop)
    }

    /// The next token becomes a word of so many bytes.
    fn recut(self, tokens: &mut Scanner<'a>, length: usize) {
        let start = tokens.next.start;
        tokens.next =
            Token { kind: TokenKind::Word, text: &self.text[start..start + length], start };
    }
}

/// How many bytes at the start are characters of a word, or these marks.
fn run(text: &str, marks: &[char]) -> usize {
    let is_inner = |c: char| c.is_alphanumeric() || "_'$".contains(c) || marks.contains(&c);
    text.len() - text.trim_start_matches(is_inner).len()
}
