//! The stated limits. Input beyond one is refused with a message that names it.

/// Bytes in an input file, together with those that it uses.
pub const FILE_BYTES: usize = 64 << 20;
/// Files that make up one specification.
pub const FILES: usize = 1_000;
/// Names, numbers and signs in one specification, and again in what its rules' names and omitted marks stand for.
pub const TOKENS: usize = 5_000_000;
/// Mistakes reported at once.
pub const DIAGNOSTICS: usize = 20;
/// Depth of a pattern, counting the rules and classes that it names, and length of a chain of inclusions.
pub const NESTING: usize = 1_000;
/// Depth of the brackets, signs and exponents in an expression.
pub const BRACKETS: usize = 200;
/// Arguments of a constructor.
pub const ARITY: u32 = 1_000;
/// Pairs of sorts in which one includes the other, directly or not.
pub const INCLUSIONS: usize = 2_000_000;
/// The number of equations times that of marks.
pub const MARKED_EQUATIONS: usize = 10_000_000;
/// Operations in the equations of one subject, once their constructions are written out.
pub const OPERATIONS: usize = 500_000;
/// Digits of a number in a file, and of a product of numbers.
pub const NUMBER_DIGITS: usize = 1_000_000;
/// An exponent, a constructor's size, a bound on a number of components, or a size in a claim.
pub const EXPONENT: u32 = 100_000;
/// The product of exponents that apply one over another, as in `(1 + z^1000)^1000`.
pub const NESTED_EXPONENTS: u64 = 1_000_000;
/// A number in a function or a condition, without its sign.
pub const VALUE: u64 = 1_000_000_000_000;
/// Constants in one specification.
pub const CONSTANTS: usize = 1_000;
/// Bits of a constant's numerator or denominator.
pub const CONSTANT_BITS: u32 = 1_024;
/// Steps in `normalising in K steps`.
pub const STEPS: u32 = 100;
/// Moves in the case analysis of such a class.
pub const NARROWING: usize = 300_000_000;
/// The order of a derivative, or of a first term.
pub const DERIVATIVES: usize = 100;
/// The values that the indices of all sums and products take together.
pub const INDEX_VALUES: usize = 5_000_000;
/// An exponent that depends on an index, unless its base starts with 1.
pub const INDEXED_EXPONENT: u32 = 1 << 30;
/// Names, numbers, signs and whole brackets between `Integral` and `dx`.
pub const INTEGRAND_TOKENS: usize = 1_000;
/// Unknowns and operations of equations that iteration does not solve.
pub const IMPLICIT_UNKNOWNS: usize = 24;
pub const IMPLICIT_OPERATIONS: usize = 20_000;
/// The size to which equations are solved term by term, without and with a composition in them.
pub const UNDETERMINED_TERMS: usize = 2_000;
pub const COMPOSED_TERMS: usize = 400;
/// The size to which an equation with a catalytic variable is counted.
pub const CATALYTIC_TERMS: usize = 1_000;
/// States of one tree automaton.
pub const AUTOMATON_STATES: usize = 20_000;
/// Table entries of one tree automaton and of the grammar that is read from it.
pub const AUTOMATON_SIZE: usize = 8_000_000;
/// A bound in `Set`, `MSet`, `PSet` or `Cyc` for which each smaller number of components needs a term of its own.
pub const COMPONENTS: u32 = 500;
/// Significant digits of a printed constant.
pub const DIGITS: u32 = 100_000;
/// Size, and number of nodes, of a term that is listed, sampled or rewritten.
pub const TERM_SIZE: u64 = 50_000_000;
/// Bytes in one line of terms on standard input.
pub const TERM_BYTES: usize = 512 << 20;
/// A size given on the command line.
pub const SIZE: usize = 1_000_000_000;
/// Probabilities of a discrete limit law.
pub const LAW_VALUES: usize = 10_000;
/// Terms of an asymptotic expansion.
pub const TERMS: usize = 100;
/// Estimated bytes that a table of counts may need, and bytes of one list that grows with a term.
pub const COUNT_BYTES: u64 = 1_500 << 20;
/// Estimated bytes of counts that are printed one by one.
pub const PRINTED_BYTES: u64 = 10_000 << 20;
/// Bits of a number in a formula that defines counts.
pub const FORMULA_BITS: u64 = 1 << 26;
/// The work on such a formula over all sizes, where an operation on short numbers counts 100.
pub const FORMULA_WORK: u64 = 5_000_000_000;
/// Names after `where` that stand for one another in a chain, and the parts of a formula that all of them stand for.
pub const WHERE_DEPTH: usize = 20;
pub const WHERE_PARTS: usize = 100_000;
