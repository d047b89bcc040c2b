//! Tokens as HTML.

use std::fmt::Write;

use crate::write::display::{Glyph, Spelling, rows};

/// A statement with more characters is broken into rows.
const LONGEST_ROW: usize = 100;

pub(super) fn escaped(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    entities.iter().fold(text.to_owned(), |text, (sign, entity)| text.replace(*sign, entity))
}

pub(super) fn markup(tokens: &[Glyph]) -> String {
    let mut html = String::new();
    for token in tokens {
        let _ = match token {
            Glyph::Sign(',') => write!(html, ", "),
            Glyph::Sign(' ') => write!(html, "\u{202f}"),
            Glyph::Sign('∶') => write!(html, ":"),
            Glyph::Sign('⊢') => write!(html, " <b class=\"turnstile\">⊢</b> "),
            Glyph::Sign(sign @ ('ω' | 'ι' | 'o')) => write!(html, "<i>{sign}</i>"),
            Glyph::Sign(
                sign
                @ (':' | '=' | '≠' | '+' | '−' | '·' | '↑' | '≤' | '×' | '∧' | '∨' | '→' | '↦'),
            ) => {
                write!(html, " {sign} ")
            }
            Glyph::Sign('<') => write!(html, " &lt; "),
            Glyph::Raise => write!(html, "<sup>"),
            Glyph::Lower => write!(html, "</sup>"),
            Glyph::Sign(sign) => write!(html, "{sign}"),
            Glyph::Number(number) => write!(html, "{number}"),
            Glyph::Name(name) => write!(html, "{}", name_markup(name)),
            Glyph::Abbreviation(letter, number) => {
                write!(html, "<abbr data-number=\"{number}\">{letter}<sub>{number}</sub></abbr>")
            }
        };
    }
    html
}

/// A statement. In a narrow window, each of its rows also wraps by itself.
pub(super) fn in_rows(sequent: &[Glyph]) -> String {
    let width = |glyph: &Glyph| match glyph {
        Glyph::Name(name) => name.plain().chars().count(),
        Glyph::Sign('(' | ')' | ' ' | '∶') => 1,
        Glyph::Sign(_) | Glyph::Number(_) | Glyph::Abbreviation(..) => 2,
        Glyph::Raise | Glyph::Lower => 0,
    };
    let fits =
        |row: &[Glyph], level| row.iter().map(width).sum::<usize>() + 2 * level <= LONGEST_ROW;
    let block = |&(level, row): &(usize, &[Glyph])| {
        format!("<span class=\"row\" style=\"margin-left: {level}em\">{}</span>", markup(row))
    };
    match &rows(sequent, &fits)[..] {
        [_] => markup(sequent),
        several => several.iter().map(block).collect(),
    }
}

fn name_markup(name: &Spelling) -> String {
    match name {
        Spelling::Quoted(text) => format!("<code>{}</code>", escaped(text)),
        Spelling::Word { stem, subscript, primes } => {
            let subscript = if subscript.is_empty() {
                String::new()
            } else {
                format!("<sub>{subscript}</sub>")
            };
            format!("<i>{}</i>{subscript}{}", escaped(stem), "′".repeat(*primes))
        }
    }
}
