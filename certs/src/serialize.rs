//! Records as serde types. In bincode's standard configuration, they are the bytes of the format.

use serde::ser::{Serialize, SerializeTuple, Serializer};

use crate::format::with_records;
use crate::{Record, Value};

/// The type that holds a field of the table of records.
macro_rules! stored {
    ($life:lifetime, [$item:ident]) => { &$life [stored!($life, $item)] };
    ($life:lifetime, [$($part:ident),*]) => { &$life [($(stored!($life, $part)),*)] };
    ($life:lifetime, Name) => { &$life str };
    ($life:lifetime, Term) => { u32 };
    ($life:lifetime, Symbol) => { u32 };
    ($life:lifetime, $number:ident) => { u64 };
}

macro_rules! typed_record {
    ($($op:ident $name:literal ($($field:tt),*),)*) => {
        /// A record that has the fields of its op. The index of its variant is its code.
        #[derive(serde::Serialize)]
        pub(crate) enum TypedRecord<'a> { $($op($(stored!('a, $field)),*),)* }
    };
}

with_records!(typed_record);

/// Values side by side. The table of records says how many, so no length is stored.
struct Fields<'a>(&'a [Value]);

impl Serialize for Fields<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(self.0.len())?;
        self.0.iter().try_for_each(|value| tuple.serialize_element(value))?;
        tuple.end()
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Value::Number(number) => serializer.serialize_u64(*number),
            Value::Name(bytes) => serializer.serialize_bytes(bytes),
            Value::List(items) => serializer.collect_seq(items.iter().map(|item| Fields(item))),
        }
    }
}

impl Serialize for Record {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.op as u32, Fields(&self.values)).serialize(serializer)
    }
}
