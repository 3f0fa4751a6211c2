//! Equations for generating functions, as one shared expression graph.

mod bound;
mod builder;
mod components;
mod equations;
mod finite;
mod formal;
mod graph;
mod layers;
mod multivariate;
mod residues;
mod rewriting;
mod ring;
mod support;
mod symbolic;
mod taylor;

pub use bound::{KnownBounds, OrderBound, OrderBounds, UniformGauge, Vanishing};
pub use builder::Builder;
pub use components::{Component, components, reachable};
pub use equations::{Perturbation, System};
pub use formal::{Binomials, Formal, Geometric, Given, Sequence};
pub use graph::{Class, Graph, MarkId, Node, NodeId, Polya, Structure, UnknownId};
pub use layers::{Layer, LayerKind, critical_operand, has_no_singularity};
pub use multivariate::{Monomial, Multivariate};
pub use residues::Residues;
pub use ring::Values;
pub use support::{Support, supports};
pub use symbolic::Symbolic;
pub use taylor::{Centre, Coefficients};
