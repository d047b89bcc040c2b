//! The part of TPTP's BNF that an export may use, with SC-TPTP's schematic symbols.

pub(super) type Outcome<T> = Result<T, String>;

/// A term or a formula. Equal up to the names of bound variables is equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tree {
    /// So many quantifiers lie between it and its own.
    Bound(usize),
    /// A symbol as it is spelt, without needless quotes.
    Apply(String, Vec<Tree>),
    /// A connective, a quantifier, `=`, `$true` or `$false`.
    Logical(&'static str, Vec<Tree>),
}

#[derive(Debug)]
pub(super) enum Parameter {
    Number(usize),
    Term(Tree),
    Formula(Tree),
    Name(String),
    Names(Vec<String>),
}

pub(super) struct Inference {
    pub(super) rule: String,
    pub(super) parameters: Vec<Parameter>,
    pub(super) premises: Vec<String>,
}

pub(super) struct Record {
    pub(super) name: String,
    pub(super) role: String,
    pub(super) sides: [Vec<Tree>; 2],
    pub(super) inference: Option<Inference>,
}

struct Parser<'a> {
    rest: &'a str,
    bound: Vec<String>,
    has_schematic: bool,
}

fn is_upper(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_uppercase()) && word.chars().all(is_word_character)
}

fn is_lower(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_lowercase()) && word.chars().all(is_word_character)
}

fn is_word_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn is_number(word: &str) -> bool {
    fn unsigned(word: &str) -> &str {
        word.strip_prefix(['+', '-']).unwrap_or(word)
    }
    let digits = |word: &str| !word.is_empty() && word.chars().all(|c| c.is_ascii_digit());
    let positive = |word: &str| digits(word) && !word.starts_with('0');
    let decimal = |word: &str| word == "0" || positive(word);
    if let Some((above, below)) = unsigned(word).split_once('/') {
        return decimal(above) && positive(below);
    }
    let (body, exponent) = unsigned(word).split_once(['e', 'E']).unwrap_or((unsigned(word), "0"));
    let (whole, fraction) = body.split_once('.').unwrap_or((body, "0"));
    decimal(whole) && digits(fraction) && digits(unsigned(exponent))
}

/// The records, and whether one has a schematic function or predicate.
pub(super) fn parse(text: &str) -> Outcome<(Vec<Record>, bool)> {
    if let Some(stray) = text.chars().find(|c| !matches!(c, ' '..='~' | '\n')) {
        return Err(format!("{stray:?} is not printable ASCII"));
    }
    let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with('%')).collect();
    let text = lines.join("\n");
    let mut parser = Parser { rest: &text, bound: Vec::new(), has_schematic: false };
    let mut records = Vec::new();
    while !parser.rest.trim_start().is_empty() {
        records.push(parser.record()?);
    }
    Ok((records, parser.has_schematic))
}

impl Parser<'_> {
    fn fail<T>(&self, wanted: &str) -> Outcome<T> {
        Err(format!("expected {wanted} at {:.60}", self.rest))
    }

    fn sees(&mut self, sign: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.starts_with(sign)
    }

    fn takes(&mut self, sign: &str) -> bool {
        let is_there = self.sees(sign);
        self.rest = &self.rest[if is_there { sign.len() } else { 0 }..];
        is_there
    }

    fn expect(&mut self, signs: &str) -> Outcome<()> {
        signs
            .split(' ')
            .try_for_each(|sign| if self.takes(sign) { Ok(()) } else { self.fail(sign) })
    }

    /// Items up to the closing bracket.
    fn list<T>(&mut self, end: &str, item: fn(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        let mut items = Vec::new();
        while (items.is_empty() && !self.sees("]")) || (!items.is_empty() && self.takes(",")) {
            items.push(item(self)?);
        }
        self.expect(end).map(|()| items)
    }

    /// A word, a number, or something in quotes.
    fn token(&mut self) -> Outcome<String> {
        self.rest = self.rest.trim_start();
        let bytes = self.rest.as_bytes();
        let length = match bytes.first() {
            Some(&quote @ (b'\'' | b'"')) => {
                let mut at = 1;
                loop {
                    match bytes[at..] {
                        [b'\\', next, ..] if next == quote || next == b'\\' => at += 2,
                        [last, ..] if last == quote && (at > 1 || quote == b'"') => break at + 1,
                        [other, ..] if ![quote, b'\\', b'\n'].contains(&other) => at += 1,
                        _ => return self.fail("a well-formed quotation"),
                    }
                }
            }
            _ => self
                .rest
                .chars()
                .take_while(|&c| is_word_character(c) || "$+-./".contains(c))
                .count(),
        };
        let (token, rest) = self.rest.split_at(length);
        let is_system = token.strip_prefix("$$").is_some_and(is_lower);
        let is_word = is_lower(token) || is_upper(token) || is_system;
        if !(is_word || is_number(token) || token.starts_with(['\'', '"'])) {
            return self.fail("a word");
        }
        self.rest = rest;
        let inside = token.strip_prefix('\'').map(|inside| &inside[..inside.len() - 1]);
        Ok(inside.filter(|inside| is_lower(inside)).unwrap_or(token).to_owned())
    }

    fn atomic_word(&mut self) -> Outcome<String> {
        let word = self.token()?;
        if is_lower(&word) || word.starts_with('\'') { Ok(word) } else { self.fail("a name") }
    }

    /// A variable's name as a parameter gives it: `'X'`.
    fn quoted_variable(&mut self) -> Outcome<String> {
        let word = self.atomic_word()?;
        let name = word.trim_matches('\'');
        if is_upper(name) { Ok(name.to_owned()) } else { self.fail("a variable in quotes") }
    }

    fn record(&mut self) -> Outcome<Record> {
        self.expect("fof (")?;
        let name = self.atomic_word()?;
        self.expect(",")?;
        let role = self.token()?;
        self.expect(",")?;
        let sides = if self.takes("[") {
            [self.list("] --> [", Self::formula)?, self.list("]", Self::formula)?]
        } else {
            [Vec::new(), vec![self.formula()?]]
        };
        let inference = if self.takes(",") { Some(self.inference()?) } else { None };
        self.expect(") .").map(|()| Record { name, role, sides, inference })
    }

    fn inference(&mut self) -> Outcome<Inference> {
        self.expect("inference (")?;
        let rule = self.atomic_word()?;
        self.expect(", [ status ( thm ) ,")?;
        let parameters = self.list("] , [", Self::parameter)?;
        Ok(Inference { rule, parameters, premises: self.list("] )", Self::atomic_word)? })
    }

    fn parameter(&mut self) -> Outcome<Parameter> {
        if self.takes("$fot(") {
            self.term().and_then(|term| self.expect(")").map(|()| Parameter::Term(term)))
        } else if self.takes("$fof(") {
            self.formula().and_then(|whole| self.expect(")").map(|()| Parameter::Formula(whole)))
        } else if self.takes("[") {
            self.list("]", Self::quoted_variable).map(Parameter::Names)
        } else if self.sees("'") {
            self.quoted_variable().map(Parameter::Name)
        } else {
            self.token()?.parse().map(Parameter::Number).or_else(|_| self.fail("an index"))
        }
    }

    /// Checkers group `a & b & c` in different ways, so each connective needs its brackets.
    fn formula(&mut self) -> Outcome<Tree> {
        let first = self.unit()?;
        match ["<=>", "=>", "&", "|"].into_iter().find(|sign| self.takes(sign)) {
            Some(sign) => Ok(Tree::Logical(sign, vec![first, self.unit()?])),
            None => Ok(first),
        }
    }

    fn unit(&mut self) -> Outcome<Tree> {
        match ["(", "~", "!", "?", "$true", "$false"].into_iter().find(|sign| self.takes(sign)) {
            Some("(") => self.formula().and_then(|inner| self.expect(")").map(|()| inner)),
            Some("~") => Ok(Tree::Logical("~", vec![self.unit()?])),
            Some(quantifier @ ("!" | "?")) => {
                self.expect("[")?;
                let variable = self.token()?;
                if !is_upper(&variable) {
                    return self.fail("a variable");
                }
                self.expect("] :")?;
                self.bound.push(variable);
                let body = self.unit()?;
                self.bound.pop();
                Ok(Tree::Logical(quantifier, vec![body]))
            }
            Some(truth) => Ok(Tree::Logical(truth, Vec::new())),
            None => self.atom(),
        }
    }

    fn atom(&mut self) -> Outcome<Tree> {
        let first = self.term()?;
        if !self.sees("=>") && self.takes("=") {
            return Ok(Tree::Logical("=", vec![first, self.term()?]));
        }
        match &first {
            Tree::Apply(name, _) if !is_number(name) && !name.starts_with('"') => {
                self.has_schematic |= is_upper(name);
                Ok(first)
            }
            _ => self.fail("a predicate"),
        }
    }

    fn term(&mut self) -> Outcome<Tree> {
        let name = self.token()?;
        if let Some(index) = self.bound.iter().rev().position(|bound| *bound == name) {
            return Ok(Tree::Bound(index));
        } else if is_number(&name) || name.starts_with('"') || !self.takes("(") {
            return Ok(Tree::Apply(name, Vec::new()));
        }
        self.has_schematic |= is_upper(&name);
        Ok(Tree::Apply(name, self.list(")", Self::term)?))
    }
}
