//! What counts as equality. To the kernel, `=` and `=nat` are predicates like any other.

use silk_certs::{EQUALS_IND, EQUALS_NAT};
use silk_kernel::{Role, Sort, Symbol};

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
