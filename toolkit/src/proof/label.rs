//! Names of lemmas and parameters, as a certificate can hold them.

use silk_certs::is_valid_name;

use crate::read::common::escaped_name;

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
