//! All that `gfa analyse` prints. What cannot be decided is recorded, and the rest goes on.

use itertools::Itertools;

use super::density::in_its_sort;
use super::findings::{Findings, Law, Options, ParameterFindings, Radius, Undecided};
use super::parameters::Parameters;
use super::truncation;
use crate::error::{Error, Result};
use crate::law::Moments;
use crate::spec::{ParameterId, Spec, Subject};
use crate::{count, model};

/// By default, covariances are given for at most this many parameters.
const MOST_COVARIANT: usize = 12;
/// In a class of steps each parameter, and each pair, needs all its cases anew. So there the default is lower, and
/// parameters are analysed unasked only while their number times the steps stays within the second bound.
const MOST_COVARIANT_IN_STEPS: usize = 3;
const MOST_STEPS: usize = 40;
/// Setting the counts in a report copies them, into strings that grow by doubling.
const COPIES: usize = 8;

pub fn analyse(spec: &Spec, subject: Subject, options: &Options) -> Result<Findings> {
    let counting = model::counting_now(spec, subject)?;
    let mut counts = count::collected(&counting, options.counts.saturating_sub(1), COPIES, &|_| ())?;
    counts.truncate(options.counts);
    let (class, labelled) = (spec.name_of(subject).to_string(), counting.labelled);
    let mut findings = Findings { class, labelled, counts, is_rigorous: true, ..Findings::default() };
    findings.remark = model::remark(spec, subject);
    let chosen = options.parameters.clone().unwrap_or_else(|| model::parameters_of(spec, subject));
    let (counts, closure) = match truncation::counts(&counting, options.terms, options.digits) {
        Ok(found) => found,
        Err(Error::Undecided(why)) => {
            findings.leave("radius".into(), &why);
            findings.density = in_its_sort(spec, subject, None, options.digits)?;
            findings.leave_all_that_follows(spec, &chosen, &why);
            return Ok(findings);
        }
        Err(error) => return Err(error),
    };
    findings.radius = Some(counts.behaviour.radius.clone().map_or(Radius::Infinite, Radius::Finite));
    findings.is_rigorous = counts.behaviour.is_rigorous;
    findings.asymptotics = counts.behaviour.asymptotics.clone().ok();
    findings.method = counts.solution.method_name();
    findings.check = counts.check;
    findings.density = in_its_sort(spec, subject, Some(&counts.behaviour), options.digits)?;
    let steps = match subject {
        Subject::Terms(terms) => spec.reductions(terms).map(|(_, reduction)| reduction.steps as usize).sum(),
        Subject::Equation(_) => 0,
    };
    match &counts.behaviour.asymptotics {
        Err(why) => findings.leave_all_that_follows(spec, &chosen, why),
        // In a finite class no parameter has a limit.
        Ok(asymptotics) if asymptotics.residues.is_empty() => {}
        Ok(_) if options.parameters.is_none() && steps * chosen.len() > MOST_STEPS => {
            let moments = Moments::undecided("in a class of so many steps each takes long, so name some with --param");
            chosen.iter().for_each(|&parameter| findings.add_parameter(&spec.parameters[parameter].name, &moments));
        }
        Ok(_) => {
            let is_costly = steps > 0 && chosen.len() > MOST_COVARIANT_IN_STEPS;
            let options =
                &Options { covariances: options.covariances.or(is_costly.then_some(false)), ..options.clone() };
            let parameters =
                Parameters::new(spec, subject, &counting, closure, options.digits).with_counts(&counts, chosen.len());
            findings.add_parameters(spec, parameters, &chosen, options)?;
        }
    }
    Ok(findings)
}

impl Findings {
    fn leave(&mut self, what: String, why: &str) {
        self.undecided.push(Undecided { what, why: why.into() });
    }

    fn leave_all_that_follows(&mut self, spec: &Spec, chosen: &[ParameterId], why: &str) {
        self.leave("asymptotics".into(), why);
        let moments = Moments::undecided("it needs the asymptotics of the counts");
        chosen.iter().for_each(|&parameter| self.add_parameter(&spec.parameters[parameter].name, &moments));
    }

    fn add_parameter(&mut self, name: &str, moments: &Moments) {
        for (moment, found) in [("mean", &moments.mean), ("variance", &moments.variance)] {
            if let Err(why) = found {
                self.leave(format!("{moment}({name})"), why);
            }
        }
        if let (Some(why), Ok(_)) = (&moments.withheld, &moments.variance) {
            self.leave(format!("law({name})"), why);
        }
        if let Some(why) = &moments.withheld_terms {
            self.leave(format!("further terms of {name}"), why);
        }
        self.is_rigorous &= moments.is_rigorous;
        let (mean, variance) = (moments.mean.clone().ok(), moments.variance.clone().ok());
        let (name, mean_terms, variance_terms) =
            (name.into(), moments.mean_terms.clone(), moments.variance_terms.clone());
        let (law, law_why) = (moments.law, moments.why_no_law());
        self.parameters.push(ParameterFindings { name, law, law_why, mean, variance, mean_terms, variance_terms });
    }

    fn add_parameters(
        &mut self,
        spec: &Spec,
        mut parameters: Parameters,
        chosen: &[ParameterId],
        options: &Options,
    ) -> Result<()> {
        let name = |index: usize| &spec.parameters[chosen[index]].name;
        parameters.terms = options.terms;
        let mut gaussian = Vec::new();
        for (index, moments) in parameters.moments(chosen)?.into_iter().enumerate() {
            self.add_parameter(name(index), &moments);
            if moments.law == Law::Gaussian && options.covariances.unwrap_or(chosen.len() <= MOST_COVARIANT) {
                gaussian.extend(moments.variance_rate.map(|rate| (index, rate)));
            }
        }
        parameters.terms = 1;
        let pairs: Vec<[_; 2]> = gaussian.iter().array_combinations().collect();
        let asked = Vec::from_iter(pairs.iter().map(|pair| pair.map(|(index, rate)| (chosen[*index], rate))));
        for (&[&(i, _), &(j, _)], found) in pairs.iter().zip(parameters.covariances(&asked)) {
            let what = || format!("covariance({}, {})", name(i), name(j));
            match found {
                Ok(Some(covariance)) if covariance.has_digits(options.digits) => {
                    self.covariances.push((i, j, covariance))
                }
                Ok(Some(_)) => self.leave(what(), "it cannot be told from 0, nor proved to be 0"),
                Ok(None) => {}
                Err(Error::Undecided(why)) => self.leave(what(), &why),
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}
