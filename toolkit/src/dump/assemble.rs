//! From text to bytes.

use std::collections::HashMap;
use std::path::Path;

use silk_certs::tables::{KINDS, code_words};
use silk_certs::{Field, Hash, Kind, Op, Record, RecordWriter, VERSION, Value, Version};

use super::HEADER;
use crate::error::Source;
use crate::read::common::{Cursor, Lexer, quoted_length};
use crate::{Diagnostic, Status};

/// The certificate that a dump spells, and its address. Nothing but the syntax is checked.
///
/// The path names the text in messages.
pub fn assemble(text: &[u8], path: Option<&Path>) -> Result<(Vec<u8>, Hash), Diagnostic> {
    let source = Source::decode(text, path)?;
    let mut assembler = Assembler::new(&source.text);
    assembler.certificate().map_err(|mistake| mistake.in_source(&source, assembler.tokens.last()))
}

struct Assembler<'a> {
    tokens: Cursor<'a, DumpLexer>,
    terms: HashMap<&'a str, u64>,
    term_count: u64,
    symbols: HashMap<Vec<u8>, u64>,
    symbol_count: u64,
}

fn mistake(message: &str) -> Diagnostic {
    Diagnostic::new(Status::Rejected, message, &[])
}

fn is_word_character(c: char) -> bool {
    !c.is_whitespace() && !"[],=#\"".contains(c)
}

/// A token is a word, a quoted name, a sign or a line end. Its text tells which.
#[derive(Clone, Copy)]
struct DumpLexer;

impl Lexer for DumpLexer {
    type Kind = ();

    const KEEPS_LINE_ENDS: bool = true;

    fn line_comments(self) -> &'static [&'static str] {
        &["#"]
    }

    fn first_token(self, text: &str) -> ((), usize) {
        let length = match text.chars().next() {
            Some('"') => quoted_length(text, None).or_else(|| text.find('\n')),
            Some(first) if is_word_character(first) => text.find(|c| !is_word_character(c)),
            first => first.map(char::len_utf8),
        };
        ((), length.unwrap_or(text.len()))
    }
}

impl<'a> Assembler<'a> {
    fn new(text: &'a str) -> Self {
        let (terms, term_count, symbols, symbol_count) = Default::default();
        Assembler {
            tokens: Cursor::over(text, DumpLexer),
            terms,
            term_count,
            symbols,
            symbol_count,
        }
    }

    fn certificate(&mut self) -> Result<(Vec<u8>, Hash), Diagnostic> {
        let (version, kind) = self.header()?;
        let mut writer = RecordWriter::with_version(Vec::new(), kind, version);
        while let Some(record) = self.record()? {
            writer.write(&record)?;
        }
        self.skip_empty_lines();
        self.expect("", "nothing after `end`")?;
        Ok(writer.finish()?)
    }

    fn header(&mut self) -> Result<(Version, Kind), Diagnostic> {
        self.skip_empty_lines();
        self.expect(HEADER, &format!("a first line such as `{HEADER} 1 silk`"))?;
        let number = self.next().parse().unwrap_or(0);
        if number > VERSION {
            let message =
                format!("this program writes up to format version {VERSION}, not {number}");
            return Err(Diagnostic::new(Status::Declined, &message, &[]));
        }
        let version = Version::numbered(number);
        let version = version.ok_or_else(|| self.expected("the format version, 1 or 2"))?;
        let word = self.next();
        let kind = KINDS.into_iter().find(|kind| kind.name() == word);
        let kind = kind.ok_or_else(|| self.expected("`silk` or `lk`"))?;
        self.end_of_line().map(|()| (version, kind))
    }

    /// The next record, or nothing for the end record.
    fn record(&mut self) -> Result<Option<Record>, Diagnostic> {
        self.skip_empty_lines();
        let (mut word, mut name) = (self.next(), None);
        if self.peek() == "=" {
            if !word.starts_with(|c: char| is_word_character(c) && !c.is_ascii_digit()) {
                return Err(self.expected("a name for the term, starting with no digit"));
            } else if self.terms.contains_key(word) {
                return Err(mistake(&format!("an earlier term is called {word} too")));
            }
            self.next();
            (word, name) = (self.next(), Some(word));
        }
        let op = match Op::ALL.iter().find(|op| op.name() == word) {
            None if word.is_empty() => return Err(self.expected("a record, or `end`")),
            None => return Err(self.expected("the name of a record, such as `apply` or `cut`")),
            Some(op) if name.is_some() && !op.makes_term() => {
                return Err(mistake(&format!("`{word}` makes no term, so it takes no name")));
            }
            Some(Op::End) => return Ok(None),
            Some(&op) => op,
        };
        let values = self.values(op.fields())?;
        self.end_of_line()?;

        self.terms.extend(name.map(|name| (name, self.term_count)));
        self.term_count += u64::from(op.makes_term());
        if let (Op::Declare, [Value::Name(name), ..]) = (op, &values[..]) {
            self.symbols.entry(name.clone()).or_insert(self.symbol_count);
            self.symbol_count += 1;
        }
        Ok(Some(Record { op, values }))
    }

    fn values(&mut self, fields: &[Field]) -> Result<Vec<Value>, Diagnostic> {
        let value = |field: &Field| match *field {
            Field::List(fields) => self.list(fields).map(Value::List),
            Field::Name => self.name().map(Value::Name),
            field => self.number(field).map(Value::Number),
        };
        fields.iter().map(value).collect()
    }

    fn list(&mut self, fields: &[Field]) -> Result<Vec<Vec<Value>>, Diagnostic> {
        self.expect("[", "a list in square brackets")?;
        let mut items = Vec::new();
        while self.peek() != "]" {
            if !items.is_empty() {
                self.expect(",", "`,` or `]`")?;
            }
            items.push(self.values(fields)?);
        }
        self.next();
        Ok(items)
    }

    /// Any such field may be given as the very number that is stored.
    fn number(&mut self, field: Field) -> Result<u64, Diagnostic> {
        if self.peek().starts_with(|c: char| c.is_ascii_digit()) {
            return self.next().parse().map_err(|_| self.expected("a number below 2^64"));
        }
        let (number, wanted) = match field {
            Field::Symbol => {
                let name = self.name()?;
                (self.symbols.get(&name).copied(), "a symbol that is declared above")
            }
            Field::Term => {
                let word = self.next();
                let distance = self.terms.get(word).map(|number| self.term_count - 1 - number);
                (distance, "the name of an earlier term")
            }
            _ => {
                let (word, words) = (self.next(), code_words(field));
                let code = (0..).zip(words).find(|&(_, &other)| other == word);
                return code.map(|(code, _)| code).ok_or_else(|| match words {
                    [] => self.expected("a number"),
                    _ => self.expected(&format!("one of {}", words.join(", "))),
                });
            }
        };
        number.ok_or_else(|| self.expected(wanted))
    }

    fn name(&mut self) -> Result<Vec<u8>, Diagnostic> {
        let token = self.next();
        if token.starts_with(is_word_character) {
            return Ok(token.into());
        }
        let opened = token.strip_prefix('"').ok_or_else(|| self.expected("a name"))?;
        let quoted = opened.strip_suffix('"').ok_or_else(|| mistake("this quote is not closed"))?;
        let mut pieces = quoted.split('\\');
        let mut name = Vec::from(pieces.next().unwrap_or_default());
        for piece in pieces {
            let digits = piece.strip_prefix('x').and_then(|rest| rest.get(..2));
            let byte = digits
                .filter(|digits| digits.chars().all(|c| c.is_ascii_hexdigit()))
                .and_then(|digits| u8::from_str_radix(digits, 16).ok());
            name.push(byte.ok_or_else(|| mistake("the only escape in a name is \\xNN"))?);
            name.extend(&piece.as_bytes()[3..]);
        }
        Ok(name)
    }

    fn end_of_line(&mut self) -> Result<(), Diagnostic> {
        match self.next() {
            "\n" | "" => Ok(()),
            _ => Err(self.expected("the end of the line")),
        }
    }

    fn skip_empty_lines(&mut self) {
        while self.peek() == "\n" {
            self.next();
        }
    }

    fn expect(&mut self, token: &str, wanted: &str) -> Result<(), Diagnostic> {
        if self.next() == token { Ok(()) } else { Err(self.expected(wanted)) }
    }

    /// The token that was read last is not what it should be.
    fn expected(&self, wanted: &str) -> Diagnostic {
        let found = match &self.tokens.text[self.tokens.last()] {
            "" => "the end of the text".to_owned(),
            "\n" => "the end of the line".to_owned(),
            token => format!("`{}`", token.chars().take(40).collect::<String>()),
        };
        mistake(&format!("expected {wanted}, and found {found}"))
    }

    fn next(&mut self) -> &'a str {
        self.tokens.advance().text
    }

    fn peek(&self) -> &'a str {
        self.tokens.next.text
    }
}
