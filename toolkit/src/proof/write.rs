//! A proof becomes a certificate, in pre-proof-schema normal form.

use std::io::{self, ErrorKind, Write};

use silk_certs::{Encoder, Kind, Label, Version};
use silk_kernel::{Base, Head, Leaf, Step};

use super::{Body, Group, Move, Node, NodeId, Proof, fitted_name};
use crate::error::{Failure, Result};
use crate::terms::Terms;

/// Takes the steps of a proof in the order of its certificate.
pub(crate) trait StepSink {
    type Error;

    fn put(&mut self, terms: &Terms, step: Step) -> std::result::Result<(), Self::Error>;
    fn name_group(&mut self, label: &Label) -> std::result::Result<(), Self::Error>;
}

type Taken<Sink, T = ()> = std::result::Result<T, <Sink as StepSink>::Error>;

impl<W: Write> StepSink for Encoder<W> {
    type Error = io::Error;

    fn put(&mut self, terms: &Terms, step: Step) -> io::Result<()> {
        self.step(&terms.store, terms.names(), &step)
    }

    fn name_group(&mut self, label: &Label) -> io::Result<()> {
        self.label(label)
    }
}

struct CertificateWriter<'a, Sink> {
    proof: &'a Proof,
    sink: &'a mut Sink,
    /// For each group of the proof, its number in the certificate.
    numbers: Vec<u32>,
    /// How many pairs the open group has shelved.
    shelved: u32,
}

impl Proof {
    pub(crate) fn certificate(&self) -> Result<Vec<u8>> {
        let last = self.groups.len().checked_sub(1);
        let last = last.ok_or_else(|| Failure::rejected("there is no theorem here"))?;
        let needed = self.groups_in_certificate();
        let is_alone = !needed[..last].contains(&true);
        let kind = if is_alone && self.is_plain_lk(self.theorem()) { Kind::Lk } else { Kind::Silk };

        let first = if self.has_open_link(&needed) { Version::Two } else { Version::One };
        match self.encode(&needed, kind, first) {
            Err(error) if error.kind() == ErrorKind::Unsupported => {
                Ok(self.encode(&needed, kind, Version::Two)?)
            }
            outcome => Ok(outcome?),
        }
    }

    /// Version 1 gives up at the first identity.
    fn encode(&self, needed: &[bool], kind: Kind, version: Version) -> io::Result<Vec<u8>> {
        let mut encoder = Encoder::with_version(Vec::new(), kind, version);
        self.write_groups(needed, &mut encoder)?;
        Ok(encoder.finish()?.0)
    }

    /// Starts a certificate with the needed groups. Returns the number that each has there.
    pub(crate) fn write_groups<Sink: StepSink>(
        &self,
        needed: &[bool],
        sink: &mut Sink,
    ) -> Taken<Sink, Vec<u32>> {
        let mut writer = CertificateWriter { proof: self, sink, numbers: Vec::new(), shelved: 0 };
        let mut written = 0;
        for (group, &is_needed) in self.groups.iter().zip(needed) {
            writer.numbers.push(written);
            if is_needed {
                writer.group(group)?;
                written += 1;
            }
        }
        Ok(writer.numbers)
    }

    fn has_open_link(&self, needed: &[bool]) -> bool {
        let groups = self.groups.iter().zip(needed).filter(|(_, is_needed)| **is_needed);
        let roots = groups.flat_map(|(group, _)| group.body.roots());
        let is_open = |id| match self.node(id) {
            Node::Leaf(Leaf::Link(_, by) | Leaf::SelfLink(by)) => {
                by.indices.iter().any(|&index| self.terms.open_part(index).is_some())
            }
            _ => false,
        };
        self.terms.uses_open_links && roots.flat_map(|root| self.nodes_under(root)).any(is_open)
    }

    /// Whether a group that links to no other is a lemma in which no parameter occurs.
    fn is_plain_lk(&self, group: &Group) -> bool {
        let Body::Lemma(root) = group.body else { return false };
        let used = self.nodes_under(root).into_iter().flat_map(|id| self.node(id).terms());
        !self.terms.subterms(used).iter().any(|&t| matches!(self.terms.head(t), Head::Parameter(_)))
    }
}

impl<Sink: StepSink> CertificateWriter<'_, Sink> {
    fn group(&mut self, group: &Group) -> Taken<Sink> {
        let statement = group.statement.clone();
        self.shelved = 0;
        match group.body {
            Body::Lemma(root) => {
                self.case(root, false)?;
                self.step(Step::ClBc(Box::new(Base::Plain(statement))))?;
                self.step(Step::ClLke)?;
            }
            Body::Schema { base, step } => {
                self.case(base, false)?;
                self.step(Step::ClBc(Box::new(Base::Invariant(statement))))?;
                self.case(step, true)?;
                self.step(Step::ClSc)?;
            }
        }
        let Label { name, parameters } = &group.label;
        if !name.is_empty() {
            let named = parameters.iter().take_while(|name| !name.is_empty());
            let parameters = named.map(|name| fitted_name(name)).collect();
            self.sink.name_group(&Label { name: fitted_name(name), parameters })?;
        }
        Ok(())
    }

    fn case(&mut self, root: NodeId, is_step_case: bool) -> Taken<Sink> {
        let first_place = self.shelved;
        for (position, next) in self.proof.moves(root).into_iter().enumerate() {
            match next {
                Move::Infer(id) => match self.proof.node(id) {
                    Node::Leaf(leaf) => self.leaf(leaf, is_step_case, position == 0),
                    Node::Unary(rule, _) | Node::Binary(rule, ..) => self.step(Step::Rho(*rule)),
                },
                Move::Shelve => {
                    self.shelved += 1;
                    self.step(Step::Shelve)
                }
                Move::Copy(place) => self.step(Step::Copy(first_place + place)),
                Move::Unshelve(place) => self.step(Step::Unshelve(first_place + place)),
            }?;
        }
        Ok(())
    }

    fn leaf(&mut self, leaf: &Leaf, is_step_case: bool, is_first: bool) -> Taken<Sink> {
        let leaf = match leaf {
            Leaf::Link(target, by) => Leaf::Link(self.numbers[*target as usize], by.clone()),
            other => other.clone(),
        };
        if is_step_case && !is_first {
            self.step(Step::Br)?;
        }
        self.step(match (is_step_case, is_first) {
            (true, _) => Step::AxL(leaf),
            (false, true) => Step::Ax1R(leaf),
            (false, false) => Step::Ax2R(leaf),
        })
    }

    fn step(&mut self, step: Step) -> Taken<Sink> {
        self.sink.put(&self.proof.terms, step)
    }
}
