//! Asymptotics and limit laws.

use std::fmt;

use serde_json::json;

use super::error::{Result, within};
use super::{Format, Number, Specification};
use crate::analysis::{self, Findings, LimitDistribution, Radius};
use crate::number::Real;
use crate::report::{self, JSON_DIGITS, Layout, Precision, TEXT_DIGITS};
use crate::{limits, threads};

/// What fits a screen.
const TABLE_ROWS: usize = 20;
const COUNTS_WIDTH: usize = 1000;

/// What [`Specification::analyse`] computes. Start from the default and set fields.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct AnalysisOptions {
    /// Significant digits of each number: 30 by default.
    pub digits: u32,
    /// Terms of each expansion, the leading one included: 1 by default.
    pub terms: usize,
    /// The names of the parameters to analyse. By default `None`, which means all.
    pub parameters: Option<Vec<String>>,
    /// How many counts to show. By default 16, and fewer if they are very long.
    pub counts: Option<usize>,
    /// Whether to find the covariances. By default only for up to 12 parameters.
    pub covariances: Option<bool>,
    /// Whether to fit a formula to exact counts where no theorem gives their asymptotics. Off by default.
    pub extrapolate: bool,
}

impl Default for AnalysisOptions {
    fn default() -> Self {
        Self { digits: JSON_DIGITS, terms: 1, parameters: None, counts: None, covariances: None, extrapolate: false }
    }
}

/// The counts' asymptotics and the parameters' limit laws. It displays as `gfa analyse` prints it.
#[derive(Debug, Clone)]
pub struct Analysis {
    pub(super) findings: Findings,
    pub(super) layout: Layout,
}

/// A discrete limit law. It displays as `gfa distribution --limit` prints it.
#[derive(Debug, Clone)]
pub struct LimitLaw {
    class: String,
    parameter: String,
    law: LimitDistribution,
    digits: Option<u32>,
}

/// `constant * n^exponent * log(n)^log_power`
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// In a moment, 0 says that the moment tends to 0.
    pub constant: Number,
    /// A rational number.
    pub exponent: Number,
    /// The power of `log(n)`.
    pub log_power: i32,
}

/// On one residue, the coefficient of `z^n` is asymptotic to `growth^n * leading * (1 + sum of corrections)`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expansion {
    /// The expansion holds for `n = residue mod period`.
    pub residue: usize,
    /// The same in all expansions of a class.
    pub period: usize,
    /// The exponential rate.
    pub growth: Number,
    /// The rest of the leading term.
    pub leading: Term,
    /// The largest comes first.
    pub corrections: Vec<Term>,
}

/// A parameter of a uniformly random object of size `n`, as `n` grows.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// That of the rule, `param` or mark.
    pub name: String,
    /// `gaussian`, `discrete`, `degenerate`, `rayleigh`, another law's name, or `unknown`.
    pub law: String,
    /// Why it is `unknown`, if more can be said than that no theorem applies.
    pub law_why: Option<String>,
    /// `None` if it is undecided, or if only `mean_formula` can hold it.
    pub mean: Option<Term>,
    /// Likewise.
    pub variance: Option<Term>,
    /// Up to [`AnalysisOptions::terms`] terms that add up to the mean, the leading one first.
    pub mean_terms: Vec<Term>,
    /// Likewise.
    pub variance_terms: Vec<Term>,
    /// All terms of the mean, if one of them is no [`Term`].
    pub mean_formula: Option<report::MomentFormula>,
    /// Likewise.
    pub variance_formula: Option<report::MomentFormula>,
}

impl Specification {
    /// Finds the radius, the asymptotics of the counts and the parameters' limit laws. What cannot be decided is no
    /// error: it is listed in [`Analysis::undecided`].
    pub fn analyse(&self, options: &AnalysisOptions) -> Result<Analysis> {
        let digits = within(options.digits, 1..=limits::DIGITS, "digits")?;
        let request = analysis::Options {
            counts: within(options.counts.unwrap_or(report::COUNTS), 0..=limits::SIZE, "counts")?,
            digits: digits.max(JSON_DIGITS),
            terms: within(options.terms, 1..=limits::TERMS, "terms")?,
            parameters: self.parameters(options.parameters.as_deref())?,
            covariances: options.covariances,
        };
        let mut findings = threads::during("analysing", || analysis::analyse(&self.spec, self.subject, &request))?;
        match options.extrapolate {
            true => threads::during("extrapolating", || findings.extrapolate(&self.spec, self.subject, &request))?,
            false => findings.suggest_extrapolation(),
        }
        // What was asked for by name or by number is never cut.
        let rows = TABLE_ROWS.max(options.parameters.as_ref().map_or(0, Vec::len));
        let counts_width = if options.counts.is_some() { usize::MAX } else { COUNTS_WIDTH };
        Ok(Analysis { findings, layout: Layout { digits, rows, counts_width } })
    }

    /// The probabilities of so many values from 0, if the parameter's limit law is discrete. With `digits`, none is
    /// displayed as a fraction.
    pub fn limit_law(&self, parameter: &str, values: usize, digits: Option<u32>) -> Result<LimitLaw> {
        let (id, values) = (self.spec.parameter(parameter)?, within(values, 1..=limits::LAW_VALUES, "values")?);
        let known = within(digits.unwrap_or(JSON_DIGITS), 1..=limits::DIGITS, "digits")?.max(JSON_DIGITS);
        let find = || analysis::limit_distribution(&self.spec, self.subject, id, values, known);
        let law = threads::during("analysing", find)?;
        Ok(LimitLaw { class: self.name().to_owned(), parameter: parameter.to_owned(), law, digits })
    }
}

impl Analysis {
    /// Of a class of which not even the counts are known.
    pub(super) fn none(of: &Specification, why: &str, options: &AnalysisOptions) -> Self {
        let undecided = vec![analysis::Undecided { what: "analysis".to_owned(), why: why.to_owned() }];
        let findings = Findings { class: of.name().to_owned(), undecided, ..Findings::default() };
        Self { findings, layout: Layout { digits: options.digits, rows: TABLE_ROWS, counts_width: COUNTS_WIDTH } }
    }

    /// The radius of convergence. `None` if the series has no singularity, or if that is undecided.
    pub fn radius(&self) -> Option<Number> {
        match self.findings.radius.as_ref()? {
            Radius::Finite(radius) => Some(self.number(radius)),
            Radius::Infinite => None,
        }
    }

    /// An expansion for each residue whose counts are not eventually 0. `None` if they are undecided, or of another form.
    pub fn asymptotics(&self) -> Option<Vec<Expansion>> {
        let found = self.findings.asymptotics.as_ref()?;
        let expansion = |entry: &analysis::Residue| {
            entry.series.leading()?;
            let terms: Vec<Term> = entry.series.terms.iter().map(|term| self.term(term)).collect::<Option<_>>()?;
            Some(Expansion {
                residue: entry.residue,
                period: found.period,
                growth: self.number(&entry.factor.scale.growth),
                leading: self.term(&entry.factor)?,
                corrections: terms[1..].to_vec(),
            })
        };
        found.residues.iter().map(expansion).collect()
    }

    /// A formula for the counts on each residue where they are not eventually 0, whatever form it has. `None` if their
    /// behaviour is undecided, and not conjectured either.
    pub fn estimates(&self) -> Option<Vec<report::Estimate>> {
        report::estimates(&self.findings, self.layout.digits)
    }

    /// The parameters that were analysed.
    pub fn parameters(&self) -> Vec<Parameter> {
        let parameter = |found: &analysis::ParameterFindings| Parameter {
            name: found.name.clone(),
            law: report::law_name(found.law).to_owned(),
            law_why: found.law_why.map(str::to_owned),
            mean: found.mean.as_ref().and_then(|term| self.term(term)),
            variance: found.variance.as_ref().and_then(|term| self.term(term)),
            mean_terms: found.terms()[0].iter().map_while(|term| self.term(term)).collect(),
            variance_terms: found.terms()[1].iter().map_while(|term| self.term(term)).collect(),
            mean_formula: report::moment_formula(found.terms()[0], self.precision()),
            variance_formula: report::moment_formula(found.terms()[1], self.precision()),
        };
        self.findings.parameters.iter().map(parameter).collect()
    }

    /// The covariance per unit of size of each jointly Gaussian pair of parameters.
    pub fn covariances(&self) -> Vec<(String, String, Number)> {
        let name = |index: &usize| self.findings.parameters[*index].name.clone();
        self.findings.covariances.iter().map(|(a, b, value)| (name(a), name(b), self.number(value))).collect()
    }

    /// Each thing that could not be decided, with the reason.
    pub fn undecided(&self) -> Vec<String> {
        self.findings.undecided.iter().map(|entry| format!("{}: {}", entry.what, entry.why)).collect()
    }

    /// The same in a few lines, one for each reason.
    pub fn reasons(&self) -> Vec<String> {
        report::reasons(&self.findings.undecided)
    }

    /// All of it, in the form of `gfa analyse --format json`.
    pub fn to_json(&self) -> String {
        self.render(Format::Json).trim_end().to_owned()
    }

    /// As `gfa analyse` prints it. Only text cuts a long table short.
    pub fn render(&self, format: Format) -> String {
        let layout = if format == Format::Text { self.layout } else { Layout { rows: usize::MAX, ..self.layout } };
        let json = || report::analysis_json(&self.findings, layout.digits.max(JSON_DIGITS));
        format.render(|| report::analysis_document(&self.findings, layout), json)
    }

    fn precision(&self) -> Precision {
        Precision { digits: self.layout.digits, is_rigorous: self.findings.is_rigorous }
    }

    fn number(&self, value: &Real) -> Number {
        self.precision().number(value)
    }

    fn term(&self, term: &analysis::Term) -> Option<Term> {
        let exponent = self.number(&Real::rational(&term.scale.exponent, term.constant.bits()));
        Some(Term { constant: self.number(&term.constant), exponent, log_power: term.whole_log_power()? })
    }
}

impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Format::Text))
    }
}

impl LimitLaw {
    /// Of the values 0, 1, and so on.
    pub fn probabilities(&self) -> Vec<Number> {
        let precision = Precision { digits: self.digits.unwrap_or(JSON_DIGITS), is_rigorous: self.law.is_rigorous };
        self.law.probabilities.iter().map(|value| precision.number(value)).collect()
    }

    /// The probability of all further values.
    pub fn tail(&self) -> f64 {
        1.0 - self.law.probabilities.iter().map(Real::to_f64).sum::<f64>()
    }

    /// In the form of `gfa distribution --limit --format json`.
    pub fn to_json(&self) -> String {
        let precision =
            Precision { digits: self.digits.unwrap_or(0).max(JSON_DIGITS), is_rigorous: self.law.is_rigorous };
        let row = |(value, probability)| json!({ "value": value, "probability": precision.json(probability) });
        let rows: Vec<_> = self.law.probabilities.iter().enumerate().map(row).collect();
        format!("{:#}", json!({ "class": self.class, "parameter": self.parameter, "size": null, "distribution": rows }))
    }
}

impl fmt::Display for LimitLaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.law.probabilities.iter().enumerate().try_for_each(|(value, probability)| match probability.as_rational() {
            Some(fraction) if self.digits.is_none() => writeln!(f, "{value} {fraction}"),
            _ => writeln!(f, "{value} {}", probability.decimal(self.digits.unwrap_or(TEXT_DIGITS))),
        })
    }
}
