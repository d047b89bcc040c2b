//! What counts as equality. Either it is identity, which the kernel knows, or it is the ordinary
//! `=` and `=nat`, which to the kernel are predicates like any other.

use silk_certs::{EQUALS_IND, EQUALS_NAT};
use silk_kernel::{Error, Head, Role, Sort, Symbol, Term};

use super::Terms;
use crate::error::Result;

/// The name of the predicate that `s = t` stands for, where both terms have this sort.
pub(crate) fn equality_name(sort: Sort) -> &'static str {
    if sort == Sort::Nat { EQUALS_NAT } else { EQUALS_IND }
}

pub(crate) fn is_equality_name(name: &str) -> bool {
    [EQUALS_IND, EQUALS_NAT].contains(&name)
}

impl Terms {
    /// `s = t`, in the meaning that is in use.
    pub(crate) fn equation(&mut self, s: Term, t: Term) -> Result<Term> {
        if self.uses_identity {
            return self.identity(s, t);
        }
        let symbol = self.equality(self.sort(s))?;
        self.apply(symbol, &[s, t])
    }

    pub(crate) fn identity(&mut self, s: Term, t: Term) -> Result<Term> {
        self.make(Head::Equals(self.sort(s)), &[s, t])
    }

    /// The s and the t of an identity s = t.
    pub(crate) fn as_identity(&self, formula: Term) -> Option<[Term; 2]> {
        match self.view(formula) {
            (Head::Equals(_), &[s, t]) => Some([s, t]),
            _ => None,
        }
    }

    /// The side of the identity that =:l or =:r replaces, and then the one that stands in `new`.
    pub(crate) fn replacement(
        &mut self,
        new: Term,
        identity: Term,
        places: Term,
    ) -> Result<[Term; 2]> {
        let [s, t] = self.as_identity(identity).ok_or(Error::NotAnIdentity(identity))?;
        Ok(if new == self.store.instantiate(places, t)? { [s, t] } else { [t, s] })
    }

    /// The predicate `=` on a sort, which is declared when it is first asked for.
    pub(crate) fn equality(&mut self, sort: Sort) -> Result<Symbol> {
        match self.declared_equality(sort) {
            Some(symbol) => Ok(symbol),
            None => {
                self.declare(equality_name(sort), Role::Uninterpreted, &[sort, sort], Sort::Prop)
            }
        }
    }

    /// The symbol that has the name of `=` on a sort, however it was declared.
    pub(crate) fn declared_equality(&self, sort: Sort) -> Option<Symbol> {
        self.lookup(equality_name(sort))
    }

    /// Whether this is an uninterpreted predicate of two arguments with a name of equality.
    pub(crate) fn is_equality(&self, symbol: Symbol) -> bool {
        let declaration = self.declaration(symbol);
        is_equality_name(self.name(symbol))
            && (declaration.role, declaration.arguments.len(), declaration.sort)
                == (Role::Uninterpreted, 2, Sort::Prop)
    }

    /// Whether its arguments also have the sort that goes with its name. Only then does `s = t`
    /// read back as this symbol.
    pub(crate) fn is_infix_equality(&self, symbol: Symbol) -> bool {
        let arguments = &self.declaration(symbol).arguments;
        self.is_equality(symbol)
            && arguments[0] == arguments[1]
            && self.name(symbol) == equality_name(arguments[0])
    }
}
