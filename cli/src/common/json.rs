//! The reports that scripts read. Fields print in the order given here, which is alphabetical.

use std::borrow::Cow;

use serde::Serialize;
use silk_certs::{Place, printable};

/// The verdict on one file. What a file without a proof lacks is `null`.
#[derive(Serialize)]
pub(crate) struct JsonVerdict<'a> {
    pub(crate) abbreviations: Option<&'a [String]>,
    /// Only `silk archive add` has this field.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) archive: Option<Option<&'static str>>,
    pub(crate) certificate: Option<String>,
    pub(crate) declarations: Option<&'a [String]>,
    pub(crate) error: Option<&'a JsonError>,
    pub(crate) errors: &'a [JsonError],
    pub(crate) extensions: Option<Vec<&'static str>>,
    pub(crate) file: Cow<'a, str>,
    /// Only `silk archive verify` has this field.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) flaw: Option<Option<&'static str>>,
    pub(crate) inferences: Option<u64>,
    pub(crate) kind: Option<&'static str>,
    pub(crate) name: Option<&'a str>,
    /// Only a report that has notes has this field.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) notes: Vec<String>,
    pub(crate) parameters: Option<&'a [String]>,
    pub(crate) statement: Option<String>,
    pub(crate) status: u8,
    pub(crate) theorem: Option<&'a str>,
    pub(crate) verdict: &'static str,
    pub(crate) version: Option<u64>,
}

#[derive(Debug, Serialize)]
pub(crate) struct JsonError {
    pub(crate) message: String,
    pub(crate) notes: Vec<String>,
    pub(crate) place: Option<JsonPlace>,
    pub(crate) status: u8,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub(crate) enum JsonPlace {
    Certificate {
        byte: u64,
        record: u64,
    },
    #[allow(dead_code, reason = "silk-verify reads no text")]
    Text {
        column: usize,
        file: String,
        line: usize,
    },
}

impl From<Place> for JsonPlace {
    fn from(place: Place) -> Self {
        JsonPlace::Certificate { byte: place.byte, record: place.record }
    }
}

/// JSON may go to a terminal too, so what could mislead there is escaped.
pub(crate) fn json_line(report: &impl Serialize) -> String {
    let mut line = String::new();
    for c in serde_json::to_string(report).expect("a report holds no map").chars() {
        if matches!(c, ' '..='~') || printable(c.encode_utf8(&mut [0; 4])).starts_with(c) {
            line.push(c);
        } else {
            line += &format!("\\u{:04x}", u32::from(c));
        }
    }
    line + "\n"
}
