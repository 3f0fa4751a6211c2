//! The member of an infinite family from which the levels of its truncations are counted.
//!
//! Two levels that agree say nothing of members whose equations differ from theirs. So the levels start beyond every
//! number at which the equations can change: the bounds of the lines, and the numbers that meet an index.

use super::dependencies::needed_parts;
use crate::error::{Error, Result};
use crate::spec::{Expression, ExpressionKind, SeriesOperator, Spec};

/// A truncation that starts later would be too large to analyse.
const LATEST_START: i64 = 2_000;

pub fn first_member(spec: &Spec, root: &Expression) -> Result<i64> {
    let mut start = 0;
    for part in needed_parts(spec, root) {
        let own = match &part.kind {
            ExpressionKind::Operator(SeriesOperator::Family(lines), _) => {
                let has_end = |bound: &i64| bound.unsigned_abs() < 1 << 60;
                lines.iter().flat_map(|line| [Some(line.first), line.last]).flatten().filter(has_end).max().unwrap_or(0)
            }
            ExpressionKind::Operator(SeriesOperator::Member, operands) => operands[1].largest_number(),
            ExpressionKind::Operator(SeriesOperator::Arithmetical(function), _)
                if function.is_irregular() && part.holds_any_index() =>
            {
                return Err(may_jump(part));
            }
            ExpressionKind::Operator(SeriesOperator::Iterated(..), operands)
                if matches!(operands[1].operator(), Some((SeriesOperator::Divisors, _)))
                    && operands[2].holds_any_index() =>
            {
                return Err(may_jump(part));
            }
            _ if part.holds_any_index() && !part.parts().any(|it| matches!(it.kind, ExpressionKind::Series { .. })) => {
                part.largest_number()
            }
            _ => 0,
        };
        start = start.max(own);
    }
    if start > LATEST_START {
        return Err(Error::undecided(format!("the family's equations may still change beyond member {LATEST_START}")));
    }
    Ok(start)
}

fn may_jump(part: &Expression) -> Error {
    Error::undecided(format!("`{}` may jump at any member of the family", part.span.text()))
}
