//! Findings as JSON.

use serde_json::{Map, Value, json};

use super::{density_json, estimate, estimates, law_name, moment_formula, saddle};
use crate::analysis::{Findings, Radius, Residue, Term};
use crate::report::constant::Precision;

pub fn analysis_json(findings: &Findings, digits: u32) -> Value {
    let precision = Precision { digits, is_rigorous: findings.is_rigorous };
    let radius = match &findings.radius {
        Some(Radius::Finite(radius)) => precision.json(radius),
        Some(Radius::Infinite) | None => Value::Null,
    };
    let asymptotics = findings.asymptotics.as_ref();
    let residues: Option<Vec<Value>> =
        asymptotics.and_then(|found| found.residues.iter().map(|entry| residue(entry, precision)).collect());
    let check = findings.check.map(|check| {
        json!({ "size": check.size, "relative_error": check.relative_error, "converges_late": check.converges_late() })
    });
    let parameters = findings.parameters.iter().map(|parameter| {
        let [mean, variance] =
            [&parameter.mean, &parameter.variance].map(|moment| term_json(moment.as_ref()?, precision));
        let [mean_terms, variance_terms] =
            parameter.terms().map(|terms| Vec::from_iter(terms.iter().map_while(|term| term_json(term, precision))));
        let [mean_formula, variance_formula] =
            parameter.terms().map(|terms| moment_formula(terms, precision).as_ref().map(estimate::moment_json));
        let fields = json!({
            "law": law_name(parameter.law),
            "law_parameters": Vec::from_iter(parameter.law.parameters().iter().map(ToString::to_string)),
            "law_why": parameter.law_why,
            "mean": mean,
            "variance": variance,
            "mean_terms": mean_terms,
            "variance_terms": variance_terms,
            "mean_formula": mean_formula,
            "variance_formula": variance_formula,
        });
        (parameter.name.clone(), fields)
    });
    let undecided = findings.undecided.iter().map(|undecided| json!({ "what": undecided.what, "why": undecided.why }));
    let is_real_part = asymptotics.iter().flat_map(|found| &found.residues).any(|it| saddle::is_complex(&it.factor));
    json!({
        "class": findings.class,
        "labelled": findings.labelled,
        "counts": findings.counts,
        "radius": radius,
        "period": asymptotics.map(|found| found.period),
        "asymptotics": residues,
        "estimate": estimates(findings, digits).map(|all| Vec::from_iter(all.iter().map(estimate::json))),
        "check": check,
        "density": findings.density.as_ref().map(|density| density_json(density, digits)),
        "parameters": Map::from_iter(parameters),
        "covariances": covariances(findings, precision),
        "remarks": Vec::from_iter(findings.remark.as_deref().into_iter().chain(is_real_part.then_some(saddle::REAL_PART))),
        "undecided": Vec::from_iter(undecided),
    })
}

/// `None` if the term has a factor for which there is no field.
pub fn term_json(term: &Term, precision: Precision) -> Option<Value> {
    Some(json!({
        "constant": precision.json(&term.constant),
        "exponent": precision.rational_json(&term.scale.exponent),
        "log_power": term.whole_log_power()?,
    }))
}

/// Likewise.
pub fn residue(entry: &Residue, precision: Precision) -> Option<Value> {
    entry.series.leading()?;
    let (mut plain, mut logarithmic) = (Vec::new(), Vec::new());
    for term in entry.corrections() {
        let power = precision.rational_json(&term.scale.exponent.as_neg());
        let (log_power, coefficient) = (term.whole_log_power()?, precision.json(&term.constant));
        match log_power {
            0 => plain.push(json!({ "power": power, "coefficient": coefficient })),
            _ => logarithmic.push(json!({ "power": power, "log_power": log_power, "coefficient": coefficient })),
        }
    }
    Some(json!({
        "residue": entry.residue,
        "constant": precision.json(&entry.factor.constant),
        "growth": precision.json(&entry.factor.scale.growth),
        "exponent": precision.rational_json(&entry.factor.scale.exponent),
        "log_power": entry.factor.whole_log_power()?,
        "corrections": plain,
        "log_corrections": logarithmic,
    }))
}

/// Each pair stands under both of its names.
fn covariances(findings: &Findings, precision: Precision) -> Value {
    let mut table = json!({});
    for (first, second, value) in &findings.covariances {
        let [first, second] = [first, second].map(|index| findings.parameters[*index].name.as_str());
        let value = precision.json(value);
        table[first][second] = value.clone();
        table[second][first] = value;
    }
    table
}
