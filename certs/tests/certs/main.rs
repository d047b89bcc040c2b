//! Certificates, through the public API.

mod vectors;
