//! From a generated specification to its analysis and verdicts.

#![no_main]

use gfa_fuzz::Generated;

libfuzzer_sys::fuzz_target!(|generated: Generated| {
    let Some(specification) = gfa_fuzz::read("fuzz.spec", generated.text.as_bytes(), &Default::default()) else {
        return;
    };
    let mut options = gfa::AnalysisOptions::default();
    options.terms = generated.terms;
    options.extrapolate = generated.extrapolates;
    let report = match specification.analyse(&options) {
        Ok(analysis) => analysis.to_json(),
        Err(error) => error.to_string(),
    };
    assert!(!report.is_empty());
    if let Ok(verdicts) = specification.verify() {
        assert_eq!(verdicts.len(), generated.claims);
    }
});
