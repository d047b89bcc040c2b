//! What the page is told. `site/checker.js` has the same types.

use serde::Serialize;
use silk_certs::{Verified, extension_name, spell_name};
use silk_toolkit::{Diagnostic, Document, Location, Status};

#[derive(Default, Serialize)]
pub(crate) struct Reply {
    proof: Option<Proof>,
    /// Empty if the job was done.
    errors: Vec<Error>,
    notes: Vec<String>,
    /// The certificate of the proof, or the text that was asked for.
    #[serde(skip)]
    pub(crate) bytes: Vec<u8>,
}

#[derive(Serialize)]
struct Proof {
    name: Option<String>,
    parameters: Vec<String>,
    theorem: String,
    declarations: Vec<String>,
    statement: String,
    address: String,
    kind: &'static str,
    inferences: u64,
    extensions: Vec<&'static str>,
}

#[derive(Serialize)]
struct Error {
    verdict: &'static str,
    message: String,
    notes: Vec<String>,
    place: Option<Place>,
    /// All of that, as the command prints it.
    report: String,
}

#[derive(Serialize)]
struct Place {
    file: String,
    line: usize,
    column: usize,
    end: (usize, usize),
}

impl Reply {
    pub(crate) fn of_proof(document: &Document) -> Self {
        let proof = Some(Proof::new(document.verified()));
        Reply { proof, bytes: document.certificate().to_vec(), ..Reply::default() }
            .with_notes(document.notes())
    }

    pub(crate) fn of_text(text: String) -> Self {
        Reply { bytes: text.into_bytes(), ..Reply::default() }
    }

    pub(crate) fn with_notes(self, notes: &[String]) -> Self {
        Reply { notes: notes.to_vec(), ..self }
    }

    pub(crate) fn of_error(diagnostic: &Diagnostic) -> Self {
        Reply { errors: diagnostic.errors().iter().map(Error::new).collect(), ..Reply::default() }
    }
}

impl Proof {
    fn new(verified: &Verified) -> Self {
        let text = &verified.text;
        Proof {
            name: verified.label.as_ref().map(|label| spell_name(&label.name).into_owned()),
            parameters: text.parameters.clone(),
            theorem: text.sequent.clone(),
            declarations: text.declarations.iter().chain(&text.abbreviations).cloned().collect(),
            statement: verified.statement_hash.to_string(),
            address: verified.address.to_string(),
            kind: verified.kind.name(),
            inferences: verified.inferences,
            extensions: verified.extensions().iter().map(|&used| extension_name(used)).collect(),
        }
    }
}

impl Error {
    fn new(diagnostic: &Diagnostic) -> Self {
        let place = match diagnostic.location.clone() {
            Some(Location::Text { file, line, column, end, .. }) => {
                Some(Place { file, line, column, end })
            }
            _ => None,
        };
        Error {
            verdict: if diagnostic.status == Status::Rejected { "rejected" } else { "declined" },
            message: diagnostic.message.clone(),
            notes: diagnostic.notes.clone(),
            place,
            report: diagnostic.to_string(),
        }
    }
}
