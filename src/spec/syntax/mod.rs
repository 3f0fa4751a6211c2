//! The text of a specification, as a tree in which names are not yet resolved.

mod arithmetic;
mod bounds;
mod calls;
mod claims;
mod constants;
mod context;
mod cursor;
mod functions;
mod lexer;
mod measures;
mod operators;
mod outline;
mod reductions;
mod relations;
mod rules;
mod sequences;
mod statements;
mod symbols;
mod tree;
mod values;

pub use bounds::bound;
pub use constants::Constants;
pub use cursor::{Cursor, Parsed};
pub use lexer::{Bracket, Kind, tokens};
pub use outline::Outline;
pub use reductions::{Reduction, RuleChoice};
pub use relations::Shape;
pub use rules::name_rules;
pub use sequences::{Rule as SequenceRule, Sequence};
pub use tree::*;
pub use values::{Operand, Value};
