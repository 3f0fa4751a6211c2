//! Questions to a checked specification: names given on the command line, and how sorts nest.

use super::definitions::{
    Alternative, Class, Condition, Expression, ParameterId, Reduction, SortId, Spec, Subject, TermSet,
};
use crate::error::{Diagnostic, Error, Result, abridged, listed};

impl Spec {
    /// The sort, class or equation of that name; with none, the default one.
    pub fn subject(&self, name: Option<&str>) -> Result<Subject> {
        let Some(name) = name else {
            return self.default_subject.ok_or_else(|| Error::input("no sort, class or equation is defined"));
        };
        let sorts = (0..self.sorts.len()).map(|id| Subject::Terms(TermSet::Sort(id)));
        let classes = (0..self.classes.len()).map(|id| Subject::Terms(TermSet::Class(id)));
        let subjects: Vec<_> = sorts.chain(classes).chain((0..self.equations.len()).map(Subject::Equation)).collect();
        let names: Vec<_> = subjects.iter().map(|subject| self.name_of(*subject)).collect();
        Ok(subjects[position("sort, class or equation", name, &names)?])
    }

    /// The rule, `param` or mark of that name.
    pub fn parameter(&self, name: &str) -> Result<ParameterId> {
        let names: Vec<_> = self.parameters.iter().map(|parameter| parameter.name.as_str()).collect();
        position("parameter", name, &names)
    }

    /// The parameters of these names, each once.
    pub fn parameters_named(&self, names: &[String]) -> Result<Vec<ParameterId>> {
        let firsts = names.iter().enumerate().filter(|(place, name)| !names[..*place].contains(name));
        firsts.map(|(_, name)| self.parameter(name)).collect()
    }

    pub fn name_of(&self, subject: Subject) -> &str {
        match subject {
            Subject::Terms(TermSet::Sort(id)) => &self.sorts[id].name,
            Subject::Terms(TermSet::Class(id)) => &self.classes[id].name,
            Subject::Equation(id) => &self.equations[id].name,
        }
    }

    /// `None` for a sort or a class.
    pub fn right_side(&self, subject: Subject) -> Option<&Expression> {
        match subject {
            Subject::Equation(id) => Some(&self.equations[id].right),
            Subject::Terms(_) => None,
        }
    }

    /// The sort from which a set's terms are drawn.
    pub fn sort_of(&self, mut set: TermSet) -> SortId {
        loop {
            match set {
                TermSet::Sort(id) => return id,
                TermSet::Class(id) => set = self.classes[id].within,
            }
        }
    }

    /// The classes of the form `normalising` among a set and those that it is cut from.
    pub fn reductions(&self, set: TermSet) -> impl Iterator<Item = (&Class, &Reduction)> {
        let class = |set| if let TermSet::Class(id) = set { Some(&self.classes[id]) } else { None };
        let classes = std::iter::successors(class(set), move |inner| class(inner.within));
        classes.filter_map(|it| {
            if let Condition::Normalising(reduction) = &it.condition { Some((it, reduction)) } else { None }
        })
    }

    /// An alternative's size, and the sorts of its parts.
    pub fn parts<'a>(&'a self, alternative: &'a Alternative) -> (u32, &'a [SortId]) {
        match alternative {
            Alternative::Constructor(id) => (self.constructors[*id].size, &self.constructors[*id].arguments),
            Alternative::Inclusion(included) => (0, std::slice::from_ref(included)),
        }
    }

    /// Whether every term of `inner` is a term of `outer`.
    pub fn includes(&self, outer: SortId, inner: SortId) -> bool {
        self.sorts[outer].subsorts.binary_search(&inner).is_ok()
    }
}

/// Finds a name that an option gave, or says which names of that kind there are.
pub fn position(kind: &str, name: &str, names: &[&str]) -> Result<usize> {
    names.iter().position(|known| *known == name).ok_or_else(|| {
        let help = format!("the file defines {}", if names.is_empty() { "none".into() } else { listed(names, 12) });
        let message = format!("there is no {kind} named `{}`", abridged(name));
        Diagnostic::new(message).with_help(help).with_nearest(name, names.iter().copied()).into()
    })
}
