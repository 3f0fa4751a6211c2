//! Which series an expression reaches, and on which marks each of them depends.

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::Numbered;
use crate::spec::{Expression, ExpressionKind, ParameterId, Spec, Subject, TermSet};

#[derive(Debug)]
pub struct Dependencies {
    /// Breadth first.
    pub subjects: Numbered<Subject>,
    marks: Vec<Vec<ParameterId>>,
    /// Whether anything is put for a mark.
    pub replaces_marks: bool,
}

impl Dependencies {
    pub fn new(spec: &Spec, root: &Expression) -> Self {
        let mut subjects: Numbered<Subject> = named_series(root).collect();
        let (mut users, mut visited) = (BTreeMap::<usize, BTreeSet<usize>>::new(), 0);
        while let Some(&subject) = subjects.get_index(visited) {
            if let Subject::Equation(equation) = subject {
                for named in named_series(&spec.equations[equation].right) {
                    users.entry(subjects.insert_full(named).0).or_default().insert(visited);
                }
            }
            visited += 1;
        }

        let mut pending: BTreeSet<usize> = (0..subjects.len()).collect();
        let mut parts =
            subjects.iter().filter_map(|&subject| spec.right_side(subject)).chain([root]).flat_map(Expression::parts);
        let replaces_marks =
            parts.any(|part| matches!(&part.kind, ExpressionKind::Series { marks, .. } if !marks.is_empty()));
        let mut found = Self { marks: vec![Vec::new(); subjects.len()], subjects, replaces_marks };
        while let Some(index) = pending.pop_last() {
            let Subject::Equation(equation) = found.subjects[index] else { continue };
            let marks = found.marks_in(&spec.equations[equation].right);
            if marks != found.marks[index] {
                found.marks[index] = marks;
                pending.extend(users.get(&index).into_iter().flatten());
            }
        }
        found
    }

    /// In increasing order. A mark that is always replaced by a constant is not among them.
    pub fn marks(&self, subject: Subject) -> &[ParameterId] {
        self.subjects.get_index_of(&subject).map_or(&[], |index| &self.marks[index])
    }

    pub fn marks_in(&self, expression: &Expression) -> Vec<ParameterId> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![expression]);
        while let Some(next) = pending.pop() {
            match &next.kind {
                ExpressionKind::Mark(mark) => found.extend([mark]),
                ExpressionKind::Series { subject, z, marks } => {
                    pending.extend(z.as_deref());
                    for mark in self.marks(*subject) {
                        match replacement(marks, *mark) {
                            Some(value) => pending.push(value),
                            None => found.extend([mark]),
                        }
                    }
                }
                _ => pending.extend(next.operands()),
            }
        }
        found.into_iter().collect()
    }

    pub fn term_sets(&self) -> Vec<TermSet> {
        let terms = |subject: &Subject| if let Subject::Terms(terms) = *subject { Some(terms) } else { None };
        self.subjects.iter().filter_map(terms).collect()
    }
}

/// The parts of all the equations that the root reaches, and of the root, each in preorder.
pub fn needed_parts<'a>(spec: &'a Spec, root: &'a Expression) -> impl Iterator<Item = &'a Expression> {
    let subjects = Dependencies::new(spec, root).subjects.into_iter();
    subjects.filter_map(|subject| spec.right_side(subject)).chain([root]).flat_map(Expression::parts)
}

pub fn replacement(marks: &[(ParameterId, Expression)], mark: ParameterId) -> Option<&Expression> {
    marks.iter().find(|(replaced, _)| *replaced == mark).map(|(_, value)| value)
}

fn named_series(expression: &Expression) -> impl Iterator<Item = Subject> {
    expression
        .parts()
        .filter_map(|part| if let ExpressionKind::Series { subject, .. } = part.kind { Some(subject) } else { None })
}
