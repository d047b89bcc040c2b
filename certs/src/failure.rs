//! Why a certificate did not verify.

use std::{fmt, io};

use silk_kernel::Error;

use crate::VERSION;

/// A place in a certificate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The number of the record, from 0.
    pub record: u64,
    /// The offset of its first byte.
    pub byte: u64,
}

/// A certificate that was rejected, declined or not read.
#[derive(Debug)]
#[non_exhaustive]
pub struct Failure {
    /// What is wrong.
    pub cause: Cause,
    /// Where, if one record is to blame.
    pub place: Option<Place>,
}

/// What is wrong with a certificate.
#[derive(Debug)]
#[non_exhaustive]
pub enum Cause {
    /// It could not be read.
    Io(io::Error),
    /// It has no bytes.
    Empty,
    /// It does not start with [`crate::MAGIC`].
    NotACertificate,
    /// Its end is missing.
    CutShort,
    /// Its bytes do not have the hash that it ends in.
    Changed,
    /// Something follows its end.
    TrailingBytes,
    /// It is whole, and of this newer format version.
    NewerFormat(u64),
    /// It is whole, but breaks a rule of the format.
    Malformed(&'static str),
    /// It is whole, but the kernel refused a record. The text says why.
    Kernel(Error, String),
}

impl Failure {
    /// Whether this is no opinion on the proof: a limit was reached, or the format is newer.
    pub fn is_declined(&self) -> bool {
        matches!(self.cause, Cause::NewerFormat(_) | Cause::Kernel(Error::Limit(_), _))
    }
}

impl From<Cause> for Failure {
    fn from(cause: Cause) -> Self {
        Failure { cause, place: None }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Cause::Io(error) => write!(f, "cannot read it: {error}"),
            Cause::Empty => write!(f, "the file is empty"),
            Cause::NotACertificate => write!(f, "this is not a silk certificate"),
            Cause::CutShort => write!(f, "the certificate is cut short: its end is missing"),
            Cause::Changed => {
                write!(f, "the certificate was changed or damaged: its bytes do not match its hash")
            }
            Cause::TrailingBytes => write!(f, "there are trailing bytes after the certificate"),
            Cause::NewerFormat(version) => write!(
                f,
                "the certificate has format version {version}, and this program reads up to \
                 {VERSION}: use a newer silk"
            ),
            Cause::Malformed(what) => write!(f, "the certificate is malformed: {what}"),
            Cause::Kernel(_, words) => f.write_str(words),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.place {
            Some(at) => write!(f, "record {} (byte {}): {}", at.record, at.byte, self.cause),
            None => self.cause.fmt(f),
        }
    }
}

impl std::error::Error for Failure {}
