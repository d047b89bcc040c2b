//! The way in: a file of any format becomes a checked proof.

use std::io::Write;
use std::path::Path;

use silk_certs::{Claim, ClaimText, Hash, Label, Verified, verify};
use silk_kernel::Statement;

use crate::archive::{Addition, Archive};
use crate::error::{Failure, Result as Outcome};
use crate::proof::Proof;
use crate::read::{self as reader, Checked, format};
use crate::terms::Terms;
use crate::transform::herbrand;
use crate::transform::unroll::{self, Unrolled};
use crate::{Diagnostic, Format, Options, write};

/// A proof that the kernel has verified, with its certificate.
pub struct Document {
    pub(crate) proof: Proof,
    certificate: Vec<u8>,
    verified: Verified,
    notes: Vec<String>,
}

/// A claim, which need not have a proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pinned {
    /// Its statement hash.
    pub hash: Hash,
    /// The claim in print.
    pub text: ClaimText,
    /// What its file calls it.
    pub label: Option<Label>,
    /// What a person should know of how the file was read.
    pub notes: Vec<String>,
}

/// A way to show a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// The SiLK derivation, with the component collection after each rule.
    Derivation,
    /// The same for its pre-proof-schema normal form.
    Normal,
    /// The proof schema.
    Schema,
    /// A proof with lemmas and the induction rule only.
    Lkie,
    /// The paper's evaluation function.
    Formula,
}

/// A format that proofs are exported to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// The `.silk` language.
    Silk,
    /// The `.silk` language, with lemmas and the induction rule only.
    Lkie,
    /// A Coq file.
    Coq,
    /// A LaTeX document.
    Latex,
    /// LaTeX to include in another document.
    LatexFragment,
    /// A web page that works offline.
    Html,
    /// SC-TPTP, for a proof without parameters.
    ScTptp,
}

/// Reads a proof and checks it. The path names the file in messages, helps to tell its format,
/// and is where its imports are looked for.
pub fn read(bytes: &[u8], path: Option<&Path>, options: &Options) -> Result<Document, Diagnostic> {
    let Checked { proof, certificate, verified, notes } = reader::checked(bytes, path, options)?;
    Ok(Document { proof, certificate, verified, notes })
}

/// Reads a problem in SMT-LIB or TPTP, searches for a proof, and checks that. Any other file is
/// [`read`].
pub fn prove(bytes: &[u8], path: Option<&Path>, options: &Options) -> Result<Document, Diagnostic> {
    let Checked { proof, certificate, verified, notes } = reader::searched(bytes, path, options)?;
    Ok(Document { proof, certificate, verified, notes })
}

/// Reads what a file claims. The proofs in a text may be missing, and are not checked.
pub fn statement(
    bytes: &[u8],
    path: Option<&Path>,
    options: &Options,
) -> Result<Pinned, Diagnostic> {
    let Some((source, format)) = reader::as_text(bytes, path, options)? else {
        let Verified { statement_hash, text, label, .. } = verify(bytes, options.limits)?;
        return Ok(Pinned { hash: statement_hash, text, label, notes: Vec::new() });
    };
    let mut proof = Proof::new(options.limits);
    reader::statement(&source, format, &mut proof, options)
        .and_then(|(label, statement)| pin(&proof.terms, label, &statement))
        .map(|pinned| Pinned {
            notes: reader::notes_on_statement(&source, format, pinned.hash, options),
            ..pinned
        })
        .map_err(|failure| failure.diagnose(&proof.terms, Some(&source)))
}

fn pin(terms: &Terms, label: Label, statement: &Statement) -> Outcome<Pinned> {
    let claim =
        Claim::new(&terms.store, terms.names(), statement)?.with_operators(terms.uses_identity);
    Ok(Pinned {
        hash: claim.hash(),
        text: claim.text(&label.parameters),
        label: Some(label),
        notes: Vec::new(),
    })
}

impl Archive {
    /// Checks a proof in any format, as [`crate::read()`] does, and keeps its certificate. Once this has
    /// returned, the certificate is on the disk.
    pub fn add(
        &self,
        bytes: &[u8],
        path: Option<&Path>,
        options: &Options,
    ) -> Result<(Verified, Addition), Diagnostic> {
        if format::takes_as_certificate(bytes, options) {
            let proof = verify(bytes, options.limits)?;
            return self.store(proof.address, bytes).map(|addition| (proof, addition));
        }
        let document = read(bytes, path, options)?;
        let addition = self.store(document.verified.address, &document.certificate)?;
        Ok((document.verified, addition))
    }
}

impl Document {
    pub(crate) fn of_certificate(
        certificate: Vec<u8>,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let (proof, verified) = Proof::load(&certificate, options.limits)?;
        Ok(Document { proof, certificate, verified, notes: Vec::new() })
    }

    /// The bytes of its certificate.
    pub fn certificate(&self) -> &[u8] {
        &self.certificate
    }

    /// What the kernel found when it checked them.
    pub fn verified(&self) -> &Verified {
        &self.verified
    }

    /// What a person should know of how its file was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// [`Document::verified`], and no more.
    pub fn into_verified(self) -> Verified {
        self.verified
    }

    /// Writes the certificate of an instance, and returns its address. `at` has a value for
    /// each parameter of the theorem. After an error, the output holds nothing of use.
    pub fn unroll(
        &self,
        at: &[u64],
        output: impl Write,
        options: &Options,
    ) -> Result<Hash, Diagnostic> {
        self.write_instance(at, output, options).map(|unrolled| unrolled.address)
    }

    /// [`Document::unroll`], which also tells whether the instance keeps open links.
    pub fn write_instance(
        &self,
        at: &[u64],
        output: impl Write,
        options: &Options,
    ) -> Result<Unrolled, Diagnostic> {
        self.on_a_copy(options, |proof| unroll::write(proof, at, output, options))
    }

    /// The checked proof of an instance. It is of the kind LK unless it keeps open links.
    pub fn instance(&self, at: &[u64], options: &Options) -> Result<Document, Diagnostic> {
        let mut certificate = Vec::new();
        self.unroll(at, &mut certificate, options)?;
        Document::of_certificate(certificate, options)
    }

    /// The same proof in pre-proof-schema normal form: each group is closed before the next opens.
    pub fn normal_form(&self, options: &Options) -> Result<Document, Diagnostic> {
        Document::of_certificate(self.on_a_copy(options, |proof| proof.certificate())?, options)
    }

    /// The proof as text for a person to read.
    pub fn show(&self, view: View, options: &Options) -> Result<String, Diagnostic> {
        self.on_a_copy(options, |proof| match view {
            View::Derivation => write::derivation(&self.certificate, options),
            View::Normal => write::derivation(&proof.certificate()?, options),
            View::Schema => write::schema_text(proof, &[], options),
            View::Lkie => write::lkie_text(proof, options),
            View::Formula => write::formula(proof, options),
        })
    }

    /// The proof in another format.
    pub fn export(&self, target: Target, options: &Options) -> Result<String, Diagnostic> {
        self.on_a_copy(options, |proof| match target {
            Target::Silk => silk_text(proof, options),
            Target::Lkie => read_back(write::lkie_text(proof, options)?, proof, options),
            Target::Coq => write::to_coq(proof, &self.verified, options),
            Target::Latex | Target::LatexFragment => {
                let is_library = reader::silk::library_groups(proof)?;
                let found = herbrand::if_quickly_found(proof, options);
                let is_fragment = target == Target::LatexFragment;
                write::to_latex(
                    proof,
                    &self.verified,
                    found.as_ref(),
                    &is_library,
                    is_fragment,
                    options,
                )
            }
            Target::Html => {
                let is_library = reader::silk::library_groups(proof)?;
                let found = herbrand::if_quickly_found(proof, options);
                write::to_html(proof, &self.verified, found.as_ref(), &is_library, options)
            }
            Target::ScTptp => write::to_sc_tptp(proof, options),
        })
    }

    /// A job makes terms and symbols as it goes. On a copy, they can't change a later job's output.
    fn on_a_copy<T>(
        &self,
        options: &Options,
        job: impl FnOnce(&mut Proof) -> Outcome<T>,
    ) -> Result<T, Diagnostic> {
        let mut proof = self.proof.clone();
        *proof.terms.store.remaining() = options.limits;
        job(&mut proof).map_err(|failure| failure.diagnose(&proof.terms, None))
    }
}

/// It says `use arithmetic` in the place of the library's lemmas, unless that changes how it reads.
fn silk_text(proof: &mut Proof, options: &Options) -> Outcome<String> {
    let is_library = reader::silk::library_lemmas(proof)?;
    if is_library.contains(&true) {
        let text = write::schema_text(&mut proof.clone(), &is_library, options)?;
        if let Ok(text) = read_back(text, proof, options) {
            return Ok(text);
        }
    }
    read_back(write::schema_text(proof, &[], options)?, proof, options)
}

/// The `.silk` text, once the kernel has found that it proves the same statement as the proof.
fn read_back(text: String, proof: &Proof, options: &Options) -> Outcome<String> {
    let claim = Claim::new(&proof.terms.store, proof.terms.names(), &proof.theorem().statement)?;
    let options = Options { format: Some(Format::Silk), problem: None, ..options.clone() };
    let fault = match read(text.as_bytes(), None, &options) {
        Ok(built) if built.verified.statement_hash == claim.hash() => return Ok(text),
        Ok(_) => "it proves another statement".to_owned(),
        Err(error) => error.message,
    };
    Err(Failure::declined(format!("the translation cannot be checked: {fault}"))
        .note("`silk show` prints it without this check"))
}
