//! The names that a text and its imports declare.

use std::ops::Range;
use std::path::PathBuf;

use super::buffer::Buffer;
use super::positions::{Position, floor};
use crate::error::Span;
use crate::read::silk::{Draft, Heading, Word, headings, words};
use crate::terms::is_inner_lemma;

/// A declaration is shown up to so many bytes.
const LONGEST_DECLARATION: usize = 2000;

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NameKind {
    /// A `const`.
    Constant,
    /// A `var`, a parameter or a bound variable.
    Variable,
    /// A `fun`, `pred` or `def`.
    Symbol,
    /// A `let`.
    Abbreviation,
    /// An `axiom`.
    Axiom,
    /// A `lemma` or `schema`.
    Result,
    /// The label of a line.
    Label,
    /// A rule.
    Rule,
    /// A word of the language.
    Keyword,
}

/// A name that the buffer declares.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OutlineEntry {
    /// The name.
    pub name: String,
    /// What it stands for.
    pub kind: NameKind,
    /// Its declaration on one line, without a proof.
    pub detail: String,
    /// Its item.
    pub range: Range<Position>,
    /// The name in that.
    pub name_range: Range<Position>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Home {
    Buffer,
    File(PathBuf),
    /// The library, or an import that is no `.silk` text.
    Nowhere,
}

#[derive(Clone)]
pub(super) struct Declared {
    pub(super) name: String,
    pub(super) kind: NameKind,
    pub(super) text: String,
    /// The comment above it.
    pub(super) comment: String,
    pub(super) home: Home,
    pub(super) name_span: Span,
    pub(super) span: Span,
    /// Where its item starts. That is earlier if `and` joins it to another.
    item_start: usize,
}

impl Declared {
    pub(super) fn local(word: &Word, kind: NameKind, text: String) -> Self {
        let (name, span) = (word.text.to_string(), word.span.clone());
        let (comment, home, name_span) = (String::new(), Home::Buffer, span.clone());
        Declared { name, kind, text, comment, home, name_span, span, item_start: 0 }
    }

    pub(super) fn is_statement(&self) -> bool {
        matches!(self.kind, NameKind::Axiom | NameKind::Result)
    }

    pub(super) fn on_one_line(&self) -> String {
        let before_equations = self.text.split(" {").next().unwrap_or_default();
        Vec::from_iter(before_equations.split_whitespace()).join(" ")
    }
}

/// All that is declared in an item that starts at this offset or before. A later one hides an
/// earlier one of the same name.
pub(super) fn declared_up_to(draft: &Draft, offset: usize) -> Vec<Declared> {
    let mut all = Vec::new();
    let mut add = |text: &str, item: Span, home: &Home| {
        let words = words(text, item.clone());
        all.extend(headings(&words).iter().map(|heading| declared(text, heading, &item, home)));
    };
    let texts = draft.texts();
    for (number, text) in texts.iter().enumerate() {
        let home = match &text.source.path {
            _ if number + 1 == texts.len() => Home::Buffer,
            Some(path) => Home::File(path.clone()),
            None => Home::Nowhere,
        };
        if home == Home::Buffer {
            draft.foreign_items().iter().for_each(|item| add(item, 0..item.len(), &Home::Nowhere));
        }
        // Of the library, a file sees only the definitions and the results that are not its own steps.
        let is_seen = |item: &&Span| {
            let is = |keyword| text.source.text[item.start..].starts_with(keyword);
            let name = text.source.text[item.start..].split([' ', '(']).nth(1);
            !text.is_library || !(is("var") || is("let") || name.is_some_and(is_inner_lemma))
        };
        text.items
            .iter()
            .filter(is_seen)
            .for_each(|item| add(&text.source.text, item.clone(), &home));
    }
    all.retain(|one| one.home != Home::Buffer || one.item_start <= offset);
    all
}

pub(super) fn span_of_words(words: &[Word]) -> Span {
    words.first().zip(words.last()).map_or(0..0, |(first, last)| first.span.start..last.span.end)
}

fn declared(text: &str, heading: &Heading, item: &Span, home: &Home) -> Declared {
    let Heading { keyword, name, whole, stated } = *heading;
    let kind = match keyword {
        "const" => NameKind::Constant,
        "var" => NameKind::Variable,
        "let" => NameKind::Abbreviation,
        "axiom" => NameKind::Axiom,
        "lemma" | "schema" => NameKind::Result,
        _ => NameKind::Symbol,
    };
    let shown = match kind {
        NameKind::Constant | NameKind::Variable => {
            // A sort has at most three tokens.
            let end = &whole[whole.len().saturating_sub(4)..];
            let sort = &end[end.iter().position(|word| word.text == ":").unwrap_or(end.len())..];
            format!(
                "{keyword} {} {}",
                &text[name.span.clone()],
                shortened(&text[span_of_words(sort)])
            )
        }
        _ => shortened(&text[span_of_words(stated)]),
    };
    let span = span_of_words(whole);
    let above = &text[start_of_comment(text, span.start)..span.start];
    let comment =
        Vec::from_iter(above.lines().map(|line| line.trim().trim_start_matches('#').trim()));
    Declared {
        name: name.text.to_string(),
        kind,
        text: shown,
        comment: shortened(comment.join("\n").trim()),
        home: home.clone(),
        name_span: name.span.clone(),
        span,
        item_start: item.start,
    }
}

fn shortened(text: &str) -> String {
    let start = &text[..floor(text, LONGEST_DECLARATION)];
    if start.len() < text.len() { format!("{start}…") } else { text.to_owned() }
}

/// Where the comment lines right above an item start, or else the item itself.
pub(super) fn start_of_comment(text: &str, item: usize) -> usize {
    let mut start = item;
    while let Some(before) = text[..start].trim_end_matches(' ').strip_suffix('\n') {
        let line = before.rsplit('\n').next().unwrap_or_default().trim_start();
        if !line.starts_with('#') {
            break;
        }
        start = before.len() - line.len();
    }
    start
}

impl Buffer {
    /// The names that it declares, in order.
    pub fn outline(&self) -> Vec<OutlineEntry> {
        let all = self.draft().map(|draft| declared_up_to(&draft, usize::MAX)).unwrap_or_default();
        let own =
            all.into_iter().filter(|one| one.home == Home::Buffer && !one.name.trim().is_empty());
        own.map(|one| OutlineEntry {
            kind: one.kind,
            detail: one.on_one_line(),
            range: self.written.range(&one.span),
            name_range: self.written.range(&one.name_span),
            name: one.name,
        })
        .collect()
    }
}
