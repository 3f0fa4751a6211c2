//! The elementary functions that equations may apply to a series: a file for each, and a line in the table.

mod composite;
mod definition;
mod enclosure;
mod ring;
mod signs;
#[cfg(test)]
mod tests;

pub use self::composite::{COMPOSITES, composite};
pub use self::definition::{Definition, Singularities, Slope};
pub use self::ring::{Ring, Value};
pub use self::signs::{Shape, Trend};

/// Declares each function's module, and lists the function that it defines.
macro_rules! table {
    ($($module:ident,)*) => {
        $(mod $module;)*

        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[allow(non_camel_case_types, reason = "each is named as its module is")]
        pub enum Function { $($module,)* }

        pub static FUNCTIONS: &[Function] = &[$(Function::$module),*];

        impl std::ops::Deref for Function {
            type Target = Definition;

            fn deref(&self) -> &Definition {
                match self { $(Self::$module => &$module::DEFINITION,)* }
            }
        }
    };
}

table! {
    exp,
    log,
    sin,
    cos,
    tan,
    sinh,
    cosh,
    tanh,
    arcsin,
    arctan,
    arcsinh,
    arctanh,
    lambert,
}

/// These two are also named by the constructions, and by identities that only they satisfy.
pub const EXP: Function = Function::exp;
pub const LOG: Function = Function::log;
/// Equations take it as the solution of `w exp(w) = z`, and a saddle point is written with it.
pub const LAMBERT_W: Function = Function::lambert;
