//! Equations, with the marks on their left sides.

use super::expressions::LeftMarks;
use super::scope::{Entity, Namespace};
use super::unknowns::Definition;
use super::{Resolver, all};
use crate::error::Diagnostic;
use crate::limits;
use crate::spec::definitions::{Equation, Expression, ParameterId, Subject};
use crate::spec::mistakes::beyond_limit;
use crate::spec::syntax::{Arithmetic, Shape};

impl<'a> Resolver<'a> {
    pub(super) fn define_equations(&mut self, equations: &[Definition<'a>]) -> Vec<Option<Vec<ParameterId>>> {
        let marks: Vec<_> = equations.iter().map(|equation| self.left_marks(equation)).collect();
        let declared = self.spec.parameters.iter().filter(|parameter| parameter.is_mark()).count();
        if let Some(first_beyond) = limits::MARKED_EQUATIONS.checked_div(declared).and_then(|most| equations.get(most))
        {
            let what = "the number of equations times that of marks";
            self.mistakes.add(beyond_limit(&first_beyond.name.span, what, limits::MARKED_EQUATIONS));
        }
        let ids = || 0..equations.len();
        self.families = ids().filter(|&id| matches!(equations[id].lines[0].1, Shape::Members(_))).collect();
        let implicit: Vec<_> = ids().filter(|&id| equations[id].is_implicit).collect();
        if let Some(&id) = implicit.get(limits::IMPLICIT_UNKNOWNS) {
            self.mistakes.add(beyond_limit(&equations[id].name.span, "implicit equations", limits::IMPLICIT_UNKNOWNS));
            return marks;
        }
        for series in equations {
            if let Some(right) = self.expressions(&marks, true).definition(series, &implicit) {
                self.spec.equations.push(Equation {
                    name: series.name.text.clone(),
                    span: series.name.span.clone(),
                    right,
                });
            }
        }
        if let Some(Subject::Equation(id)) = self.spec.default_subject {
            self.spec.default_subject = self.spec.add_member(&equations[id].name.text).or(self.spec.default_subject);
        }
        marks
    }

    fn left_marks(&mut self, equation: &Definition<'a>) -> Option<Vec<ParameterId>> {
        let mut seen = rustc_hash::FxHashSet::default();
        all(equation.marks.iter().map(|&name| match self.scope.get(Namespace::Series, &name.text) {
            Some(Entity::Mark(mark)) if seen.insert(mark) => Some(mark),
            Some(Entity::Mark(_)) => self.mistakes.fail(Diagnostic::at(&name.span, format!("{name} is listed twice"))),
            _ => {
                self.report_unknown(name, |scope| {
                    let mistake = scope.unknown(name, Namespace::Series, "mark", |entity| entity.mark().is_some());
                    mistake.or_help(format!("declare it with `mark {}`", name.text))
                });
                self.scope.excuse(&name.text);
                None
            }
        }))
    }

    pub(super) fn expression(
        &mut self,
        written: &Arithmetic,
        marks: &LeftMarks,
        allows_marks: bool,
    ) -> Option<Expression> {
        self.expressions(marks, allows_marks).expression(written)
    }
}

pub(super) fn mentions_z(written: &Arithmetic) -> bool {
    written.form.is_word("z") || written.form.operands().iter().any(mentions_z)
}
