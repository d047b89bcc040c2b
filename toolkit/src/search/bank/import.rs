//! From the kernel's terms to the bank's.

use hashbrown::HashMap;
use silk_kernel::{Head, Role, Symbol, Term};

use super::order::PrecedenceClass;
use super::{Bank, BankHead, Id, Meaning, Root};
use crate::terms::Terms;

impl Bank {
    /// Copies terms, and the definitions that they use. `unknowns` has what stands for some
    /// parameters and variables. For a schematic one, that is the z of z(t), or else all of it.
    pub(crate) fn import(
        &mut self,
        terms: &Terms,
        roots: &[Term],
        unknowns: &HashMap<Head, Id>,
    ) -> Vec<Id> {
        let mut defined = Vec::new();
        let copies = self.copy(terms, roots, unknowns, &mut defined);
        while let Some((symbol, number)) = defined.pop() {
            for equation in &terms.declaration(symbol).equations {
                let sides = [equation.left, equation.right];
                let sides = self.copy(terms, &sides, &HashMap::new(), &mut defined);
                self.functions[number as usize].equations.push((sides[0], sides[1]));
            }
        }
        copies
    }

    fn copy(
        &mut self,
        terms: &Terms,
        roots: &[Term],
        unknowns: &HashMap<Head, Id>,
        defined: &mut Vec<(Symbol, u32)>,
    ) -> Vec<Id> {
        let mut copies: HashMap<Term, Id> = HashMap::new();
        for term in terms.subterms(roots.iter().copied()) {
            self.budget.spend(8);
            let (head, children) = terms.view(term);
            let arguments: Vec<Id> = children.iter().map(|child| copies[child]).collect();
            let unknown = unknowns.get(&head).copied();
            let copy = match (head, unknown, &arguments[..]) {
                (_, Some(unknown), _) if self[unknown].kind != BankHead::Sequence => unknown,
                (Head::Slot(sort, number), ..) => self.variable(number, sort.into()),
                (Head::Plus(count), _, &[base]) => self.plus(base, count),
                (Head::Apply(symbol), _, &[index]) if terms.as_variable(term).is_some() => {
                    let sequence = unknown.unwrap_or_else(|| {
                        self.apply(Meaning::Sequence(symbol), BankHead::Sequence, &[])
                    });
                    self.apply(Meaning::Member, BankHead::Ind, &[sequence, index])
                }
                (Head::Apply(symbol), ..) => {
                    let number = self.import_symbol(terms, symbol, defined);
                    self.make(Root::Function(number), &arguments)
                }
                _ => self.apply(Meaning::Kernel(head), terms.sort(term).into(), &arguments),
            };
            copies.insert(term, copy);
        }
        roots.iter().map(|root| copies[root]).collect()
    }

    fn import_symbol(
        &mut self,
        terms: &Terms,
        symbol: Symbol,
        defined: &mut Vec<(Symbol, u32)>,
    ) -> u32 {
        let declaration = terms.declaration(symbol);
        let (kind, arity) = (declaration.sort.into(), declaration.arguments.len());
        let number = self.register(Meaning::Kernel(Head::Apply(symbol)), kind, arity);
        let function = &mut self.functions[number as usize];
        if declaration.role == Role::Defined && !function.is_defined {
            // With this rank and order, every equation makes a term smaller.
            let class = if kind == BankHead::Prop {
                PrecedenceClass::DefinedPredicate
            } else {
                PrecedenceClass::Defined
            };
            function.rank = (class, symbol.0);
            for place in declaration.order.iter().copied().chain(0..arity as u32) {
                if !function.order.contains(&place) {
                    function.order.push(place);
                }
            }
            (function.is_defined, function.is_total) = (true, declaration.total);
            defined.push((symbol, number));
        }
        number
    }
}
