//! Names of lemmas and parameters, as a certificate can hold them.

use std::fmt::Write;

use silk_certs::is_valid_name;

const LONGEST_NAME: usize = 255;
const CUT_MARK: &str = "...";

/// The name itself if a certificate can hold it. Otherwise what is barred is escaped, and a name
/// that is too long ends in dots. So no name is lost, be it one that silk has made longer.
pub(crate) fn fitted_name(name: &str) -> String {
    let has_barred = name.chars().any(|c| !is_valid_name(c.encode_utf8(&mut [0; 4])));
    let mut fitted = if has_barred { escaped_name(name) } else { name.to_owned() };
    if fitted.len() > LONGEST_NAME {
        while fitted.len() + CUT_MARK.len() > LONGEST_NAME {
            fitted.pop();
        }
        fitted += CUT_MARK;
    }
    fitted
}

/// What a certificate bars from names, and `%`, becomes `%` and the hexadecimal digits of each
/// byte, so different names stay different. The result may still be too long.
pub(crate) fn escaped_name(name: &str) -> String {
    let mut escaped = String::new();
    for character in name.chars() {
        let mut buffer = [0; 4];
        let text = character.encode_utf8(&mut buffer);
        if character != '%' && is_valid_name(text) {
            escaped.push(character);
        } else {
            text.bytes().for_each(|byte| _ = write!(escaped, "%{byte:02X}"));
        }
    }
    escaped
}
