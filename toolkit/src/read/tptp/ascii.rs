//! TPTP is ASCII, and names are not. An export encodes the other characters, and its header says so.
//!
//! Only such a header makes a reader decode them: elsewhere `'%CF%86'` is named as it is spelt.
//! Decoding comes after checking, and gives no two symbols one name, so it can change no verdict.

use std::fmt::Write;

use silk_certs::is_valid_name;
use silk_kernel::Symbol;

use super::symbols::unescaped_name;
use super::syntax::unquoted;
use crate::proof::{Proof, escaped_name};

pub(crate) const HEADER: &str = "% Names : percent-encoded UTF-8";

/// The text with `%` and a code for each byte that TPTP's quotes cannot hold.
pub(crate) fn encoded(text: &str) -> String {
    let mut result = String::new();
    for byte in text.bytes() {
        match byte {
            b' '..=b'~' => result.push(char::from(byte)),
            _ => _ = write!(result, "%{byte:02X}"),
        }
    }
    result
}

/// The text beyond ASCII that is encoded so, if there is one.
fn decoded(text: &str) -> Option<String> {
    let mut parts = text.split('%');
    let mut bytes = parts.next()?.as_bytes().to_vec();
    for part in parts {
        let code = part.get(..2).and_then(|code| u8::from_str_radix(code, 16).ok());
        let (byte, rest) = code.filter(|c| !c.is_ascii()).map_or((b'%', part), |c| (c, &part[2..]));
        bytes.push(byte);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok().filter(|source| source != text && encoded(source) == text)
}

/// Decodes the names of a file that has been read, if its header asks for that.
pub(super) fn restore_names(text: &str, proof: &mut Proof) {
    let mut header = text.lines().take_while(|line| line.starts_with('%'));
    if !header.any(|line| line.trim_end() == HEADER) {
        return;
    }
    let terms = &mut proof.terms;
    for symbol in (0..).map(Symbol).take(terms.names().len()) {
        let Some(spelling) = terms.spellings.get(&symbol).and_then(|s| decoded(s)) else {
            continue;
        };
        let name = escaped_name(&unquoted(&spelling));
        let second = format!("{name}/{}", terms.declaration(symbol).arguments.len());
        if terms.rename(symbol, &name) || terms.rename(symbol, &second) {
            terms.spellings.insert(symbol, spelling);
        }
    }
    for label in proof.groups.iter_mut().map(|group| &mut group.label) {
        let name = decoded(&unescaped_name(&label.name)).map(|name| escaped_name(&name));
        if let Some(name) = name.filter(|name| is_valid_name(name)) {
            label.name = name;
        }
    }
}
