//! The names that TPTP's symbols get, and the way back.
//!
//! Names are part of a statement's hash, so these rules are fixed. `7` and `'7'` are both named `7`
//! when a file has only one of them, which is why the spelling is also kept beside the name.

use std::borrow::Cow;

use silk_certs::is_valid_name;
use silk_kernel::{Role, Sort, Symbol};

use super::syntax::{is_capital, is_literal, is_lower_word, quoted, unquoted};
use crate::error::Result;
use crate::proof::escaped_name;
use crate::terms::{Terms, is_equality_name};

/// What tells one symbol from another.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Key<'a> {
    /// Without its single quotes.
    pub(crate) name: Cow<'a, str>,
    pub(crate) is_schematic: bool,
    /// A number, a distinct object or a `$$` word, which no quoted name is the same as.
    pub(crate) is_literal: bool,
    pub(crate) arity: usize,
    pub(crate) sort: Sort,
}

impl<'a> Key<'a> {
    /// The symbol that is spelt so in a formula.
    pub(crate) fn new(spelling: &'a str, arity: usize, sort: Sort) -> Self {
        let (is_schematic, is_literal) = (is_capital(spelling), is_literal(spelling));
        Key { name: unquoted(spelling), is_schematic, is_literal, arity, sort }
    }

    /// The symbol that a rule's parameter names. There `'X'` is the variable `X`.
    pub(super) fn of_parameter(spelling: &'a str, arity: usize, sort: Sort) -> Self {
        let key = Key::new(spelling, arity, sort);
        Key { is_schematic: is_capital(&key.name), ..key }
    }

    pub(crate) fn is_variable(&self) -> bool {
        self.is_schematic && self.arity == 0 && self.sort == Sort::Ind
    }

    /// Adds the symbol, under a name that no other has.
    pub(crate) fn declare(&self, terms: &mut Terms) -> Result<Symbol> {
        let mut name = escaped_name(&self.name);
        let is_twin = |other| {
            has_type(terms, other, self.arity, self.sort)
                && terms.spellings.get(&other).is_some_and(|spelling| is_literal(spelling))
        };
        if is_equality_name(&name) {
            name = name.replace('=', "%3D");
        } else if !self.is_literal && terms.lookup(&name).is_some_and(is_twin) {
            name = format!("'{name}'");
        }
        if terms.lookup(&name).is_some() || !is_valid_name(&name) {
            name = terms.fresh_name(&format!("{name}/{}", self.arity));
        }
        let role = if self.is_variable() { Role::Variable } else { Role::Uninterpreted };
        let symbol = terms.declare(&name, role, &vec![Sort::Ind; self.arity], self.sort)?;
        let is_bare = self.is_schematic || self.is_literal;
        let spelling = if is_bare { self.name.to_string() } else { atomic_word(&self.name) };
        terms.spellings.insert(symbol, spelling);
        Ok(symbol)
    }
}

/// How TPTP spells a function or a predicate: as it was read, or else, for a symbol from a
/// certificate or another format, as the symbol that would get its name.
///
/// The result may have characters beyond ASCII, in quotes. Symbols of different arities or sorts may
/// share a spelling, and in the second case any two may.
pub(crate) fn spelling(terms: &Terms, symbol: Symbol) -> String {
    if let Some(spelling) = terms.spellings.get(&symbol) {
        return spelling.clone();
    }
    let (name, declaration) = (terms.name(symbol), terms.declaration(symbol));
    let arity = declaration.arguments.len();
    let first = name.strip_suffix(&format!("/{arity}")).filter(|s| terms.lookup(s).is_some());
    let text = unescaped_name(first.unwrap_or(name));
    let inside = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    if let Some(inside) = inside.filter(|inside| is_literal(inside)) {
        return quoted(inside);
    }
    let is_constant = arity == 0 && declaration.sort != Sort::Prop;
    let twin = terms.lookup(&format!("{name}/0")).filter(|_| first.is_none());
    let is_before_twin = twin.is_some_and(|twin| has_type(terms, twin, 0, Sort::Ind));
    if is_literal(&text) && (text.starts_with('$') || (is_constant && !is_before_twin)) {
        text.into_owned()
    } else {
        atomic_word(&text)
    }
}

fn has_type(terms: &Terms, symbol: Symbol, arity: usize, sort: Sort) -> bool {
    let declaration = terms.declaration(symbol);
    declaration.arguments.len() == arity && declaration.sort == sort
}

pub(crate) fn atomic_word(name: &str) -> String {
    if is_lower_word(name) { name.to_owned() } else { quoted(name) }
}

/// The text that is escaped to this name, or the name itself if there is none.
pub(crate) fn unescaped_name(name: &str) -> Cow<'_, str> {
    let decode = || {
        let mut parts = name.split('%');
        let mut bytes = parts.next()?.as_bytes().to_vec();
        for part in parts {
            bytes.push(u8::from_str_radix(part.get(..2)?, 16).ok()?);
            bytes.extend(part[2..].bytes());
        }
        String::from_utf8(bytes).ok()
    };
    let is_its_source = |text: &String| {
        let is_equals = is_equality_name(text);
        (is_equals || escaped_name(text) == name) && !text.contains(char::is_control)
    };
    decode().filter(is_its_source).map_or(name.into(), Cow::Owned)
}
