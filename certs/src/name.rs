//! Names are untrusted. The format bars some, and the printer quotes all that could mislead.

use std::borrow::Cow;
use std::fmt::Write;

use crate::lookalike::{has_lone_lookalike, is_lookalike};

pub(crate) const LONGEST: usize = 255;

/// The name of the predicate that prints as `=` between individuals.
pub const EQUALS_IND: &str = "=";
/// The name of the predicate that prints as `=` between numbers.
pub const EQUALS_NAT: &str = "=nat";

/// The words of the `.silk` language that are quoted where they are names.
pub const KEYWORDS: &[&str] = &[
    "axiom", "base", "by", "const", "def", "exists", "false", "forall", "fun", "import", "ind",
    "lemma", "let", "nat", "pred", "prop", "schema", "step", "true", "var", "ι", "ω",
];

/// The names that a closed group and its parameters go by. They are no part of the claim.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Label {
    /// The name of the lemma or schema.
    pub name: String,
    /// A name for each parameter, from parameter 0 on.
    pub parameters: Vec<String>,
}

/// Controls, and characters that are invisible or change the direction of text. The list is part
/// of the format, so it does not follow new versions of Unicode.
fn is_hidden(c: char) -> bool {
    matches!(c, '\0'..='\u{1f}' | '\u{7f}'..='\u{a0}' | '\u{ad}' | '\u{61c}' | '\u{1680}' | '\u{180e}'
        | '\u{2000}'..='\u{200f}' | '\u{2028}'..='\u{202f}' | '\u{205f}'..='\u{206f}' | '\u{3000}'
        | '\u{feff}')
}

/// Whether a certificate may hold this name.
pub fn is_valid_name(name: &str) -> bool {
    let is_barred = |c| is_hidden(c) || matches!(c, ' ' | '(' | ')' | ',' | '`');
    (1..=LONGEST).contains(&name.len()) && !name.contains(is_barred)
}

/// Any text, made safe for a terminal: controls and invisible characters become `\u{…}`.
pub fn printable(text: &str) -> String {
    escaped(text, |c| !is_hidden(c))
}

/// Letters that look like no other on this list.
fn is_distinct_letter(c: char) -> bool {
    let is_listed = matches!(c, 'a'..='z' | 'A'..='Z' | '_' | 'À'..='ž' | 'α'..='ω'
        | 'ぁ'..='ゖ' | '一'..='鿿' | '가'..='힣');
    (is_listed || "ΓΔΘΛΞΠΣΦΨΩ".contains(c)) && !"×÷ĐıĲĳĸĿŀŉο".contains(c)
}

fn is_mark(c: char) -> bool {
    matches!(c, '0'..='9' | '₀'..='₉' | '\'' | '_')
}

/// Cyrillic shares shapes with Latin and Greek, so a word must be all Cyrillic, and show it.
fn is_cyrillic_word(name: &str) -> bool {
    name.chars().all(|c| matches!(c, 'А'..='я' | 'ё') || is_mark(c))
        && name.contains(|c| "бджзийлмцчшщъыэюяБДЖИЙЦЧШЩЪЫЮЯ".contains(c))
}

pub(crate) fn is_plain(name: &str) -> bool {
    let is_word = name.chars().all(|c| is_distinct_letter(c) || is_mark(c));
    (is_word || is_cyrillic_word(name))
        && name.starts_with(|c| c == '_' || !is_mark(c))
        && !KEYWORDS.contains(&name)
        && !has_lone_lookalike(name)
}

/// A name as it prints: bare if it is a plain word, and otherwise between backquotes, with
/// `\u{…}` for each character that could pass for another.
pub fn spell_name(name: &str) -> Cow<'_, str> {
    if is_plain(name) {
        return name.into();
    }
    let is_clear = |c: char| {
        let is_sign = c.is_ascii_graphic() && !matches!(c, '\\' | '`');
        let is_letter = is_distinct_letter(c) && !is_lookalike(c);
        is_sign || is_letter || is_mark(c) || "∅∈∉⊂⊆≤≥≠∘∞≈≡".contains(c)
    };
    format!("`{}`", escaped(name, is_clear)).into()
}

fn escaped(text: &str, is_kept: impl Fn(char) -> bool) -> String {
    let mut result = String::new();
    for c in text.chars() {
        if is_kept(c) {
            result.push(c);
        } else {
            let _ = write!(result, "{}", c.escape_unicode());
        }
    }
    result
}
