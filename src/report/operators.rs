//! The operators of equations as formulas, in spellings that gfa reads back.

use super::formulas::sequence_lines;
use super::specification::Typesetter;
use crate::formula::{Formula, Sign};
use crate::spec::{
    Arithmetical, EquationId, Expression, ExpressionKind, Members, Operation, Sequence, SeriesOperator, Subject,
};

/// A line of a specification, and the condition on its index.
pub type Line = (Formula, Option<String>);

impl Typesetter<'_> {
    /// All the lines that define a series by this right side.
    pub(super) fn lines(&self, id: EquationId, right: &Expression) -> Vec<Line> {
        let left = || self.series(Subject::Equation(id), None, &[]);
        match right.operator() {
            Some((SeriesOperator::Starting(terms), operands)) => {
                let name =
                    |order: usize| format!("{}{}", (self.spell)(&self.spec.equations[id].name), "'".repeat(order));
                let start = |order| Formula::Apply(name(order), vec![Formula::number(0)]);
                let terms =
                    terms.iter().map(|it| (start(it.order).related(Sign::Equal, Formula::rational(&it.value)), None));
                self.lines(id, &operands[0]).into_iter().chain(terms).collect()
            }
            Some((SeriesOperator::Given(given), _)) => {
                let name = (self.spell)(&self.spec.equations[id].name);
                Sequence::of(given).map_or_else(Vec::new, |sequence| sequence_lines(&name, sequence))
            }
            Some((SeriesOperator::Implicit, sides)) => {
                vec![(self.expression(&sides[0]).related(Sign::Equal, self.expression(&sides[1])), None)]
            }
            Some((SeriesOperator::Family(lines), rights)) => {
                let line = |(members, right): (&Members, &Expression)| {
                    let (index, condition) = self.members(members);
                    (indexed(left(), &index).related(Sign::Equal, self.expression(right)), condition)
                };
                lines.iter().zip(rights).map(line).collect()
            }
            _ => vec![(left().related(Sign::Equal, self.expression(right)), None)],
        }
    }

    fn members(&self, members: &Members) -> (Formula, Option<String>) {
        let Some((name, shift)) = &members.index else { return (Formula::number(members.first), None) };
        let name = (self.spell)(name);
        let condition = match (members.first - shift, members.last.map(|last| last - shift)) {
            (0, None) => None,
            (first, None) => Some(format!("{name} >= {first}")),
            (0, Some(last)) => Some(format!("{name} < {}", last + 1)),
            (first, Some(last)) => Some(format!("{first} <= {name} < {}", last + 1)),
        };
        (Formula::sum([Formula::name(&name), Formula::number(shift)]), condition)
    }

    pub(super) fn operator(&self, operator: &SeriesOperator, operands: &[Expression]) -> Formula {
        let of = |place: usize| self.expression(&operands[place]);
        let call = |name: &str| Formula::Function(name.to_owned(), (0..operands.len()).map(of).collect());
        match operator {
            SeriesOperator::Index(name) => Formula::name(&(self.spell)(name)),
            SeriesOperator::Infinity => Formula::name("inf"),
            SeriesOperator::Divisors => unreachable!("its range is written with its sum or product"),
            SeriesOperator::Raised => of(0).raised_to(of(1)),
            SeriesOperator::Arithmetical(Arithmetical::Factorial) => Formula::Factorial(Box::new(of(0))),
            SeriesOperator::Arithmetical(function) => call(&function.name()),
            SeriesOperator::Iterated(operation, index) => {
                let name = if *operation == Operation::Sum { "sum" } else { "product" };
                let index = Formula::name(&(self.spell)(index));
                let arguments = match operands[1].operator() {
                    Some((SeriesOperator::Divisors, _)) => vec![of(0), index.related(Sign::Divides, of(2))],
                    _ => vec![of(0), index, of(1), of(2)],
                };
                Formula::Function(name.to_owned(), arguments)
            }
            // A mark that was not asked for stays, since the derivative needs it.
            SeriesOperator::Derivative => call("diff"),
            SeriesOperator::Integral => call("Integral"),
            SeriesOperator::Reversion => call("reversion"),
            SeriesOperator::Member => indexed(of(0), &of(1)),
            SeriesOperator::Given(given) => Formula::name(given.sequence().what()),
            SeriesOperator::Family(_) | SeriesOperator::Implicit | SeriesOperator::Starting(_) => {
                unreachable!("they stand for a whole right side")
            }
        }
    }

    /// Whether the first unknown that the first equation names is not its own, so that it would not be read as the class.
    pub(super) fn hides_its_class(&self) -> bool {
        let is_implicit = |right: &Expression| {
            right.parts().take(2).any(|it| matches!(it.operator(), Some((SeriesOperator::Implicit, _))))
        };
        let unknown = |part: &Expression| match part.kind {
            ExpressionKind::Series { subject: Subject::Equation(id), .. } => {
                Some(id).filter(|&id| is_implicit(&self.spec.equations[id].right))
            }
            _ => None,
        };
        let first = &self.spec.equations[0].right;
        is_implicit(first) && first.parts().find_map(unknown) != Some(0)
    }
}

fn indexed(series: Formula, index: &Formula) -> Formula {
    match series {
        Formula::Apply(name, arguments) => Formula::Apply(format!("{name}[{index}]"), arguments),
        name => Formula::Name(format!("{name}[{index}]")),
    }
}
