//! The constants of the format, and the layout of each record. `spec/format.md` is normative.

use silk_kernel::{Head, Role, Sort};

/// The first bytes of every certificate. No text file starts so, and a change of line ends shows.
pub const MAGIC: [u8; 8] = *b"\x89SiLK\r\n\x1a";
/// The newest format version that this crate reads and writes.
pub const VERSION: u64 = 2;
/// The last record. It tells a file that was cut short from one that was changed.
pub const END: [u8; 5] = *b"\0KLiS";

/// The sort that each code stands for.
pub const SORTS: [Sort; 3] = [Sort::Nat, Sort::Ind, Sort::Prop];
pub(crate) const ROLES: [Role; 3] = [Role::Uninterpreted, Role::Variable, Role::Defined];
pub(crate) const PLACES: [Placement; 3] = [Placement::Ax1R, Placement::Ax2R, Placement::AxL];
/// The kind that each code stands for.
pub const KINDS: [Kind; 2] = [Kind::Silk, Kind::Lk];

/// The code of a value in one of the tables above.
pub(crate) fn code<T: PartialEq>(table: &[T], value: T) -> u64 {
    table.iter().take_while(|&entry| *entry != value).count() as u64
}

/// A version of the format. Writers use the first whenever they can.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Version {
    /// SiLK and LK, with no identity and no open link.
    One = 1,
    /// With both.
    Two = 2,
}

impl Version {
    /// The version with this number.
    pub fn numbered(number: u64) -> Option<Version> {
        [Version::One, Version::Two].into_iter().find(|&version| version as u64 == number)
    }
}

/// The rule that places a leaf.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Placement {
    Ax1R,
    Ax2R,
    AxL,
}

/// The calculus of a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// All of SiLK.
    Silk,
    /// One group, with no link, no parameter and no step case.
    Lk,
}

impl Kind {
    /// `silk` or `lk`.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Silk => "silk",
            Kind::Lk => "lk",
        }
    }
}

/// What a field of a record holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Field {
    /// A number.
    Number,
    /// 0 for `nat`, 1 for `ind`, 2 for `prop`.
    Sort,
    /// 0 for uninterpreted, 1 for a variable, 2 for defined.
    Role,
    /// The rule that places a leaf: 0 for Ax₁:r, 1 for Ax₂:r, 2 for Ax:l.
    Place,
    /// The number of a symbol.
    Symbol,
    /// A term, as the number of term records between its own and this record.
    Term,
    /// A length, and so many bytes of UTF-8.
    Name,
    /// A length, and so many items, each made of these fields.
    List(&'static [Field]),
}

/// The words for the codes of a field in a dump, from code 0 on.
pub fn code_words(field: Field) -> &'static [&'static str] {
    match field {
        Field::Sort => &["nat", "ind", "prop"],
        Field::Role => &["uninterpreted", "variable", "defined"],
        Field::Place => &["ax1_r", "ax2_r", "ax_l"],
        _ => &[],
    }
}

/// Hands a macro the table of records: each with its name and its fields, a list in square
/// brackets. A record's code is its place, so a new one goes last. [`Op`], the types that are
/// written, and dumps all follow from it.
macro_rules! with_records {
    ($define:ident) => {
        $define! {
            End "end" (Number, Number, Number, Number),
            Declare "declare" (Name, Role, [Sort], Sort),
            Define "define" ([Term, Term], [Number]),
            Label "label" (Name, [Name]),

            Zero "zero" (),
            Plus "plus" (Number, Term),
            Parameter "parameter" (Number),
            Bound "bound" (Sort, Number),
            Slot "slot" (Sort, Number),
            Apply "apply" (Symbol, [Term]),
            True "true" (),
            False "false" (),
            Not "not" (Term),
            And "and" (Term, Term),
            Or "or" (Term, Term),
            Implies "implies" (Term, Term),
            Forall "forall" (Sort, Term),
            Exists "exists" (Sort, Term),

            Axiom "ax" (Place, Term),
            TrueAxiom "ax_true" (Place),
            FalseAxiom "ax_false" (Place),
            Link "link" (Place, Number, [Term], [Symbol, Term], [Symbol, Symbol]),
            SelfLink "self_link" (Place, [Term], [Symbol, Term], [Symbol, Symbol]),

            WeakenLeft "weaken_l" (Term),
            WeakenRight "weaken_r" (Term),
            ContractLeft "contract_l" (Term),
            ContractRight "contract_r" (Term),
            Cut "cut" (Term),
            NotLeft "not_l" (Term),
            NotRight "not_r" (Term),
            AndLeft "and_l" (Term),
            AndRight "and_r" (Term),
            OrLeft "or_l" (Term),
            OrRight "or_r" (Term),
            ImpliesLeft "implies_l" (Term),
            ImpliesRight "implies_r" (Term),
            ForallLeft "forall_l" (Term, Term),
            ForallRight "forall_r" (Term, Term),
            ExistsLeft "exists_l" (Term, Term),
            ExistsRight "exists_r" (Term, Term),
            RewriteLeft "rewrite_l" (Term, Term),
            RewriteRight "rewrite_r" (Term, Term),

            CcR "cc_r" (),
            CcL "cc_l" (),
            Br "br" (),
            ClBcPlain "cl_bc_plain" ([Term], [Term]),
            ClBc "cl_bc" ([Term], [Term]),
            ClLke "cl_lke" (),
            ClSc "cl_sc" (),
            Copy "copy" (Number),
            Shelve "shelve" (),
            Unshelve "unshelve" (Number),
            Focus "focus" (Number),

            Equals "equals" (Sort, Term, Term),
            Reflexivity "refl" (Place, Term),
            SubstituteLeft "subst_l" (Term, Term, Term),
            SubstituteRight "subst_r" (Term, Term, Term),
        }
    };
}
#[cfg(feature = "write")]
pub(crate) use with_records;

macro_rules! field {
    ([$($item:ident),*]) => { Field::List(&[$(Field::$item),*]) };
    ($field:ident) => { Field::$field };
}

macro_rules! ops {
    ($($op:ident $name:literal ($($field:tt),*),)*) => {
        /// The first byte of a record. Codes count from 0, in this order.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Op { $(#[doc = concat!("`", $name, "`")] $op,)* }

        impl Op {
            /// Every op, at the index of its code.
            pub const ALL: &[Op] = &[$(Op::$op),*];

            /// The op with this code.
            #[inline(always)]
            pub(crate) fn of_code(code: u64) -> Option<Op> {
                $(if code == Op::$op as u64 { return Some(Op::$op); })*
                None
            }

            /// Its name in `spec/format.md` and in dumps.
            pub fn name(self) -> &'static str {
                match self { $(Op::$op => $name,)* }
            }

            /// The fields that follow it.
            pub fn fields(self) -> &'static [Field] {
                match self { $(Op::$op => &[$(field!($field)),*],)* }
            }
        }
    };
}

with_records!(ops);

impl Op {
    /// Whether the record makes a term, and so takes the next term number.
    #[inline]
    pub fn makes_term(self) -> bool {
        (Op::Zero as u8..=Op::Exists as u8).contains(&(self as u8)) || self == Op::Equals
    }

    /// The record that makes a term with this head.
    #[inline(always)]
    pub(crate) fn of_head(head: Head) -> Op {
        match head {
            Head::Zero => Op::Zero,
            Head::Plus(_) => Op::Plus,
            Head::Parameter(_) => Op::Parameter,
            Head::Bound(..) => Op::Bound,
            Head::Slot(..) => Op::Slot,
            Head::Apply(_) => Op::Apply,
            Head::True => Op::True,
            Head::False => Op::False,
            Head::Not => Op::Not,
            Head::And => Op::And,
            Head::Or => Op::Or,
            Head::Implies => Op::Implies,
            Head::Forall(_) => Op::Forall,
            Head::Exists(_) => Op::Exists,
            Head::Equals(_) => Op::Equals,
            _ => unreachable!("this crate is pinned to one version of the kernel"),
        }
    }
}
