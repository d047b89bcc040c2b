//! What an editor asks about a text: its errors, its names, and the proofs that search finds.
//!
//! ```
//! use silk_toolkit::Options;
//! use silk_toolkit::editor::{Buffer, ColumnUnit, Memory, Position};
//!
//! let text = "pred A  pred B\nlemma wrong : A |- B by ax";
//! let buffer = Buffer::new(text, None, ColumnUnit::Utf16, &Options::default());
//! let problems = buffer.problems(&Memory::default());
//! assert_eq!(problems[0].range.start, Position { line: 1, column: 21 });
//! assert!(buffer.hover(Position { line: 1, column: 14 }).unwrap().1.contains("pred A"));
//! ```

mod buffer;
mod completion;
mod cursor;
mod hover;
mod names;
mod positions;
mod problems;
mod replacement;

pub use buffer::{Buffer, Site};
pub use completion::Completion;
pub use names::{NameKind, OutlineEntry};
pub use positions::{ColumnUnit, Position};
pub use problems::Problem;
pub use replacement::Edit;

pub use crate::read::silk::Memory;
