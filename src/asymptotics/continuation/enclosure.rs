//! What is known of a function on a disc that may have a singularity at its centre.
//!
//! The disc is `|t| <= 1`. Around a singularity, `X = radius t^ramification` and `L = log(1/X)`, with `|arg X| <= pi`.

use std::f64::consts::TAU;

use rug::Rational;

use super::model::Model;
use crate::number::{as_whole, power};

/// The relation between `t` and `L`.
#[derive(Debug, Clone, Copy)]
pub struct Chart {
    pub ramification: i64,
    /// `log(1/radius)`, which is the least modulus of `L`.
    pub least_logarithm: f64,
}

/// Each is analytic on the slit disc.
#[derive(Debug, Clone, Copy)]
pub enum Enclosure {
    Modelled(Modelled),
    NonZero,
    Any,
}

/// `t^valuation L^logs model`
#[derive(Debug, Clone, Copy)]
pub struct Modelled {
    pub valuation: i64,
    pub logs: f64,
    pub model: Model,
    /// Whether the function that the model holds is analytic at `t = 0`. If so, `logs` is 0.
    pub is_analytic: bool,
}

impl From<Model> for Enclosure {
    fn from(model: Model) -> Self {
        Self::Modelled(Modelled { valuation: 0, logs: 0.0, model, is_analytic: true })
    }
}

impl Modelled {
    /// The model of the same function over `t^valuation L^logs`, if that is bounded.
    fn over(&self, valuation: i64, logs: f64, chart: Chart) -> Option<Model> {
        let (powers, logs) = (usize::try_from(self.valuation - valuation).ok()?, self.logs - logs);
        let least = chart.least_logarithm;
        // With `s = -log|t|`, `|L|` is below `least + ramification s + 2 pi`, and `|t|^powers` is `exp(-powers s)`.
        let factor = match logs {
            0.0 => return Some(self.model.shifted(powers)),
            ..0.0 => least.powf(logs),
            _ if least * powers as f64 >= logs * chart.ramification as f64 => (least + TAU).powf(logs),
            _ => return None,
        };
        Some(Model::default().widened(1.001 * factor * self.model.bound()))
    }
}

impl Enclosure {
    pub fn modelled(&self) -> Option<&Modelled> {
        if let Self::Modelled(modelled) = self { Some(modelled) } else { None }
    }

    pub fn bounded(&self, chart: Chart) -> Option<Model> {
        self.modelled()?.over(0, 0.0, chart)
    }

    /// A function of it, if it is bounded.
    pub fn map_bounded(&self, chart: Chart, function: impl FnOnce(&Model) -> Option<Model>) -> Option<Self> {
        let (model, is_analytic) = (function(&self.bounded(chart)?)?, self.modelled()?.is_analytic);
        Some(Self::Modelled(Modelled { valuation: 0, logs: 0.0, model, is_analytic }))
    }

    /// Whether it has no zero but the centre.
    pub fn is_non_zero(&self) -> bool {
        matches!(self, Self::NonZero) || self.modelled().is_some_and(|own| own.model.is_unit())
    }

    /// For a function that is known to be `O(t^valuation)`.
    pub fn vanishing_to(self, valuation: i64) -> Self {
        match self {
            Self::Modelled(own) if own.is_analytic && valuation > own.valuation => Self::Modelled(Modelled {
                valuation,
                model: own.model.lowered((valuation - own.valuation) as usize),
                ..own
            }),
            _ => self,
        }
    }

    pub fn scaled(&self, factor: f64) -> Self {
        match *self {
            Self::Modelled(own) if factor != 1.0 => Self::Modelled(Modelled { model: own.model.scaled(factor), ..own }),
            _ => *self,
        }
    }

    pub fn add(&self, other: &Self, chart: Chart) -> Self {
        let (Some(a), Some(b)) = (self.modelled(), other.modelled()) else { return Self::Any };
        let (large, small) = if (a.valuation, b.logs) <= (b.valuation, a.logs) { (a, b) } else { (b, a) };
        let Some(model) = small.over(large.valuation, large.logs, chart) else { return Self::Any };
        Self::Modelled(Modelled { model: &large.model + &model, is_analytic: a.is_analytic && b.is_analytic, ..*large })
    }

    pub fn mul(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Modelled(a), Self::Modelled(b)) => Self::Modelled(Modelled {
                valuation: a.valuation.saturating_add(b.valuation).clamp(-1 << 40, 1 << 40),
                logs: a.logs + b.logs,
                model: &a.model * &b.model,
                is_analytic: a.is_analytic && b.is_analytic,
            }),
            _ if self.is_non_zero() && other.is_non_zero() => Self::NonZero,
            _ => Self::Any,
        }
    }

    pub fn exp(&self, chart: Chart) -> Self {
        self.map_bounded(chart, |model| Some(model.exp())).unwrap_or(Self::NonZero)
    }

    /// Unless the exponent is natural, the base has no zero and the constant term of its model has this argument.
    pub fn pow(&self, exponent: &Rational, argument: f64) -> Self {
        let raised = |base: &Self| power(Model::constant(1.0).into(), base, exponent.numer(), Self::mul);
        if exponent.is_integer() && *exponent > 0 {
            return raised(self);
        }
        let Some(own) = self.modelled() else { return Self::NonZero };
        if exponent.is_integer() {
            let model = own.model.inverse();
            return raised(&Self::Modelled(Modelled { valuation: -own.valuation, logs: -own.logs, model, ..*own }));
        }
        let valuation = exponent.clone() * own.valuation;
        let Some(valuation) = as_whole::<i64>(&valuation) else {
            return Self::NonZero;
        };
        let model = own.model.log(argument).scaled(exponent.to_f64()).exp();
        Self::Modelled(Modelled { valuation, logs: own.logs * exponent.to_f64(), model, ..*own })
    }

    /// Likewise. `log(t)` is `(least - L) / ramification`.
    pub fn log(&self, argument: f64, chart: Chart) -> Self {
        let Some(own) = self.modelled().filter(|own| own.logs == 0.0) else { return Self::Any };
        let regular = Modelled { valuation: 0, model: own.model.log(argument), ..*own };
        if own.valuation == 0 {
            return Self::Modelled(regular);
        }
        let slope = own.valuation as f64 / chart.ramification as f64;
        let model = &regular.model + &Model::constant(slope * chart.least_logarithm);
        let singular = Modelled { valuation: 0, logs: 1.0, model: Model::constant(-slope), is_analytic: false };
        Self::Modelled(Modelled { model, ..regular }).add(&Self::Modelled(singular), chart)
    }
}
