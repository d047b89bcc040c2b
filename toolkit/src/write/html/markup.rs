//! Tokens as HTML.

use std::fmt::Write;

use crate::write::display::{Glyph, Spelling};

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
