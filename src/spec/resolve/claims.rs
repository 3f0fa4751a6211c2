//! Claims: what each is about, and what it states.

use super::expressions::LeftMarks;
use super::formulas::{Allowed, Formulas};
use super::scope::{Entity, Namespace};
use super::{Resolver, all};
use crate::error::Diagnostic;
use crate::limits;
use crate::spec::claims::{Claim, Formula, FormulaKind, Moment, Sizes, Statement};
use crate::spec::definitions::ParameterId;
use crate::spec::mistakes::beyond_limit;
use crate::spec::syntax::{self, Arithmetic, Form, Name};
use crate::spec::vocabulary::{LAWS, Topic};

impl Resolver<'_> {
    pub(super) fn claim(&mut self, written: &syntax::Claim, marks: &LeftMarks) -> Option<Claim> {
        let is_undefined = |name: &str| self.scope.get(Namespace::Series, name).and_then(Entity::subject).is_none();
        let is_default = written.left.is_some() && written.arguments[0].is("a") && is_undefined("a");
        let subject = match (&written.within, written.topic) {
            (Some(whole), _) => self.subject(whole),
            _ if is_default => self.spec.default_subject,
            (None, Topic::Count | Topic::Series | Topic::Radius) => self.subject(&written.arguments[0]),
            (None, Topic::Density | Topic::Law | Topic::Mean | Topic::Variance | Topic::Covariance) => {
                self.spec.default_subject
            }
        };
        let statement = self.statement(written, marks)?;
        let stated = written.values.first()?.span.to(&written.values.last()?.span);
        let (span, is_refutation) = (written.span.clone(), written.is_refutation);
        Some(Claim { span, stated, is_refutation, subject: subject?, statement })
    }

    fn statement(&mut self, written: &syntax::Claim, marks: &LeftMarks) -> Option<Statement> {
        let (first, value) = (&written.arguments[0], &written.values[0]);
        Some(match written.topic {
            Topic::Count => self.of_counts(written)?,
            Topic::Series => Statement::Series(self.expression(value, marks, false)?),
            Topic::Radius => Statement::Radius(self.formula(written, value, Allowed::Constants)?),
            Topic::Density => {
                let (part, value) = (self.subject(first), self.formula(written, value, Allowed::Constants));
                Statement::Density { part: part?, value: value? }
            }
            Topic::Law => {
                let (parameter, name) = (self.parameter(first), self.law(value));
                Statement::Law { parameter: parameter?, name: name?.to_owned() }
            }
            Topic::Mean | Topic::Variance | Topic::Covariance => {
                let parameters = all(written.arguments.iter().map(|name| self.parameter(name)));
                let formula = self.formula(written, value, Allowed::Expansion)?;
                let moment = match (written.topic, &parameters?[..]) {
                    (_, [p, q]) => Moment::Covariance(*p, *q),
                    (Topic::Mean, parameters) => Moment::Mean(parameters[0]),
                    (_, parameters) => Moment::Variance(parameters[0]),
                };
                Statement::Moment { moment, formula }
            }
        })
    }

    fn parameter(&mut self, name: &Name) -> Option<ParameterId> {
        self.find(name, Namespace::Parameters, "rule, parameter or mark", Entity::parameter)
    }

    fn law(&mut self, written: &Arithmetic) -> Option<&'static str> {
        // A name with a hyphen is read as a difference.
        let word = |part: &Arithmetic| match &part.form {
            Form::Name(name) => name.text.clone(),
            Form::Negation(inner) => {
                if let Form::Name(name) = &inner.form {
                    format!("-{}", name.text)
                } else {
                    "?".into()
                }
            }
            _ => "?".into(),
        };
        let name = &if let Form::Sum(parts) = &written.form { parts.iter().map(word).collect() } else { word(written) };
        LAWS.find(name).or_else(|| {
            let message = format!("expected the name of a law: {}", LAWS.usual().collect::<Vec<_>>().join(", "));
            self.mistakes.fail(Diagnostic::at(&written.span, message).with_nearest(name, LAWS.usual()))
        })
    }

    fn of_counts(&mut self, claim: &syntax::Claim) -> Option<Statement> {
        let (value, mut sizes, counts) = (&claim.values[0], claim.sizes, Allowed::Counts(&claim.arguments[0].text));
        let mut is_list = claim.is_list;
        if let Some(written) = &claim.left {
            let left = self.formula(claim, written, counts)?;
            let size = if let FormulaKind::Count(size) = &left.kind { Some(&size.kind) } else { None };
            let is_plain = claim.is_asymptotic || is_list;
            match size {
                Some(FormulaKind::Size) if is_plain || !applies(value, &claim.arguments[0].text) => {}
                Some(FormulaKind::Integer(size)) if !claim.is_asymptotic => {
                    let first = size.to_u32().filter(|size| *size <= limits::EXPONENT);
                    let first = first.or_else(|| {
                        self.mistakes.fail(beyond_limit(&left.span, "a size in a claim", limits::EXPONENT))
                    })?;
                    (sizes, is_list) = (Sizes { first: first as usize, step: 1 }, true);
                }
                _ if is_plain => {
                    let message =
                        format!("before `~` or a list, the left side is `{}(n)` alone", claim.arguments[0].text);
                    return self
                        .mistakes
                        .fail(Diagnostic::at(&left.span, message).with_help("move the rest to the right side"));
                }
                _ => {
                    return Some(Statement::Recurrence {
                        difference: Formula::difference(left, self.formula(claim, value, counts)?),
                        sizes,
                    });
                }
            }
        }
        if is_list {
            let values = all(claim.values.iter().map(|value| self.formula(claim, value, Allowed::Constants)))?;
            return Some(Statement::CountList { values, sizes });
        }
        let formula = self.formula(claim, value, Allowed::Expansion)?;
        Some(match claim.is_asymptotic || formula.has_remainder() {
            true => Statement::CountAsymptotic { formula, sizes },
            false => Statement::CountFormula { formula, sizes },
        })
    }

    fn formula(&mut self, claim: &syntax::Claim, written: &Arithmetic, allowed: Allowed) -> Option<Formula> {
        self.mistakes.note(Formulas::new(allowed, &claim.names).formula(written))
    }
}

fn applies(written: &Arithmetic, name: &str) -> bool {
    matches!(&written.form, Form::Call(call) if call.name.text == name)
        || written.form.operands().iter().any(|it| applies(it, name))
}
