//! Tokens as HTML.

use std::fmt::Write;

use crate::write::display::{Spelling, Token};

pub(super) fn escaped(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    entities.iter().fold(text.to_owned(), |text, (sign, entity)| text.replace(*sign, entity))
}

pub(super) fn markup(tokens: &[Token]) -> String {
    let mut html = String::new();
    for token in tokens {
        let _ = match token {
            Token::Sign(',') => write!(html, ", "),
            Token::Sign(' ') => write!(html, "\u{202f}"),
            Token::Sign('∶') => write!(html, ":"),
            Token::Sign('⊢') => write!(html, " <b class=\"turnstile\">⊢</b> "),
            Token::Sign(sign @ ('ω' | 'ι' | 'o')) => write!(html, "<i>{sign}</i>"),
            Token::Sign(sign @ (':' | '=' | '+' | '×' | '∧' | '∨' | '→' | '↦')) => {
                write!(html, " {sign} ")
            }
            Token::Sign(sign) => write!(html, "{sign}"),
            Token::Number(number) => write!(html, "{number}"),
            Token::Name(name) => write!(html, "{}", name_markup(name)),
            Token::Abbreviation(letter, number) => {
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
