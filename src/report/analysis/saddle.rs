//! What an estimate says of a saddle point that has no closed form.

use std::sync::Arc;

use super::Fact;
use crate::analysis::Term;
use crate::report::document::Line;
use crate::report::formula::{Formula, Sign};

/// It goes with the JSON, whose formulas have no word for a real part.
pub const REAL_PART: &str =
    "the saddle point r is complex, and the counts are estimated by the real part of the formula";

/// The term with `c(r)` for the corrections at its saddle point, and the lines that define `r` and `c(r)`.
pub fn abbreviated(term: &Term) -> (Term, Vec<Fact>) {
    let (mut term, mut facts) = (term.clone(), Vec::new());
    for (saddle, _) in &mut term.scale.saddles {
        let place = if saddle.is_complex { ", with the complex " } else { ", with " };
        let near = Line::from(place).and(Formula::name("r")).and(" near ").and(saddle.near.clone());
        facts.push(("saddle point", Line::from(saddle.condition()).and(near)));
        let Some(short) = saddle.abbreviated.clone() else { continue };
        let rest = Formula::Apply("c".to_owned(), vec![Formula::name("r")]);
        let corrections = Formula::sum(short.corrections.into_iter().chain([Formula::Dots]));
        facts.push(("corrections", rest.clone().related(Sign::Equal, corrections).into()));
        for (place, (name, value)) in short.names.into_iter().enumerate() {
            facts.push((if place == 0 { "where" } else { "" }, Formula::Name(name).related(Sign::Equal, value).into()));
        }
        Arc::make_mut(saddle).amplitude = Formula::sum([short.first, rest]);
    }
    (term, facts)
}

pub fn is_complex(term: &Term) -> bool {
    term.scale.saddles.iter().any(|(saddle, _)| saddle.is_complex)
}
