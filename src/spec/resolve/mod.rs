//! From statements to a checked [`Spec`]. All names are declared first, so the order of statements does not matter.
//!
//! What has a mistake resolves to `None`, and whatever depends on it is passed over in silence: each mistake is
//! reported once.

mod claims;
mod coverage;
mod equations;
mod exponents;
mod expressions;
mod formulas;
mod functions;
mod hints;
mod operators;
mod overlaps;
mod patterns;
mod reductions;
mod scope;
mod sequences;
mod sorts;
mod terms;
mod unknowns;
mod values;

use self::scope::{Entity, Namespace, Scope};
use super::definitions::{Parameter, ParameterId, ParameterKind, Spec, Subject, TermSet};
use super::mistakes::{Budget, Mistakes};
use super::syntax::{self, File, Name, Statement};
use crate::error::Diagnostic;

/// The statements that define something, each list in the order of the ids.
#[derive(Default)]
struct Declared<'a> {
    sorts: Vec<(&'a syntax::Sort, &'a File)>,
    variables: Vec<(&'a Name, &'a Name)>,
    rules: Vec<(&'a syntax::Rule, ParameterId)>,
    classes: Vec<&'a syntax::Class>,
    functions: Vec<Vec<&'a syntax::Line>>,
    params: Vec<(&'a [syntax::Measure], ParameterId)>,
    equations: unknowns::Definitions<'a>,
}

struct Resolver<'a> {
    spec: Spec,
    scope: Scope<'a>,
    mistakes: &'a mut Mistakes,
    /// For what is written once and copied to each place that names it.
    copies: Budget,
    /// Whether anything has a size. If not, a name without a definition is likely meant as the variable.
    has_variable: bool,
    /// The equations that define families.
    families: rustc_hash::FxHashSet<usize>,
}

/// The last file is the one asked for. The result means nothing unless `mistakes` stays empty.
pub fn resolve<'a>(files: &'a [File], labelled: bool, mistakes: &'a mut Mistakes) -> Spec {
    let (spec, scope, copies, families) = Default::default();
    let mut resolver = Resolver { spec, scope, mistakes, copies, has_variable: true, families };
    let mut declared = Declared::default();
    let mut defaults: Vec<Option<Subject>> = Vec::new();
    for file in files {
        let own =
            file.statements.iter().fold(None, |first, next| first.or(resolver.declare(next, file, &mut declared)));
        defaults.push(own.or_else(|| file.uses.iter().find_map(|used| defaults[*used])));
    }
    resolver.find_unknowns(&mut declared.equations);
    resolver.spec.default_subject = defaults.pop().flatten();
    resolver.choose_universe(files, labelled);
    let has_sound_sorts = resolver.define_sorts(&declared);
    terms::define(&mut resolver, &declared, has_sound_sorts);
    if resolver.mistakes.is_empty() {
        functions::check(&mut resolver.spec, resolver.mistakes);
    }
    let mut lines = declared.equations.series.iter().flat_map(|series| &series.lines);
    resolver.has_variable = !declared.sorts.is_empty() || lines.any(|line| equations::mentions_z(&line.0.right));
    let marks = resolver.define_equations(&declared.equations.series);
    for statement in files.last().into_iter().flat_map(|file| &file.statements) {
        if let Statement::Claim(claim) = statement {
            let claim = resolver.claim(claim, &marks);
            resolver.spec.claims.extend(claim);
        }
    }
    resolver.spec
}

/// Appends, and gives the position.
fn push<T>(list: &mut Vec<T>, item: T) -> usize {
    list.push(item);
    list.len() - 1
}

/// Unlike `collect`, this goes on past a `None`, so that every item's mistakes are found.
fn all<T>(items: impl IntoIterator<Item = Option<T>>) -> Option<Vec<T>> {
    items.into_iter().collect::<Vec<_>>().into_iter().collect()
}

impl<'a> Resolver<'a> {
    /// Enters the names that a statement defines, and gives its series if it has one.
    fn declare(&mut self, statement: &'a Statement, file: &'a File, declared: &mut Declared<'a>) -> Option<Subject> {
        let (name, entity) = match statement {
            Statement::Sort(sort) => (&sort.name, Entity::Sort(push(&mut declared.sorts, (sort, file)))),
            Statement::Class(class) => (&class.name, Entity::Class(push(&mut declared.classes, class))),
            Statement::Equation(it) => {
                return self.declare_equation((it, &syntax::Shape::Explicit), file, &mut declared.equations);
            }
            Statement::Relation(it) => return self.declare_equation((&it.0, &it.1), file, &mut declared.equations),
            Statement::Rule(rule) => {
                let parameter = self.add_parameter(&rule.name, ParameterKind::Measures(Vec::new()));
                (&rule.name, Entity::Rule(push(&mut declared.rules, (rule, parameter)), parameter))
            }
            Statement::Param { name, measures } => {
                let parameter = self.add_parameter(name, ParameterKind::Measures(Vec::new()));
                declared.params.push((measures, parameter));
                (name, Entity::Param(parameter))
            }
            Statement::Variables { names, sort } => {
                names.iter().for_each(|name| self.declare_variable(name, sort, file, declared));
                return None;
            }
            Statement::Line(line) => {
                self.declare_line(line, file, declared);
                return None;
            }
            Statement::Marks(names) => {
                names.iter().for_each(|name| self.declare_mark(name, file));
                return None;
            }
            Statement::Broken(names) => {
                names.iter().for_each(|name| self.scope.excuse(name));
                return None;
            }
            Statement::Use { .. } | Statement::Universe { .. } | Statement::Constants | Statement::Claim(_) => {
                return None;
            }
        };
        self.scope.declare(name, entity, file, self.mistakes);
        entity.subject()
    }

    fn add_parameter(&mut self, name: &Name, kind: ParameterKind) -> ParameterId {
        push(&mut self.spec.parameters, Parameter { name: name.text.clone(), span: name.span.clone(), kind })
    }

    /// A file may repeat another's declaration of a variable or a mark, so that each stands on its own.
    fn declare_variable(&mut self, name: &'a Name, sort: &'a Name, file: &File, declared: &mut Declared<'a>) {
        let earlier = self.scope.in_other_file(Namespace::Patterns, name);
        if !matches!(earlier, Some(Entity::Variable(id)) if declared.variables[id].1.text == sort.text) {
            let variable = Entity::Variable(push(&mut declared.variables, (name, sort)));
            self.scope.declare(name, variable, file, self.mistakes);
        }
    }

    fn declare_mark(&mut self, name: &'a Name, file: &File) {
        if !matches!(self.scope.in_other_file(Namespace::Series, name), Some(Entity::Mark(_))) {
            let mark = Entity::Mark(self.add_parameter(name, ParameterKind::Mark));
            self.scope.declare(name, mark, file, self.mistakes);
        }
    }

    fn choose_universe(&mut self, files: &[File], labelled: bool) {
        let stated = |wanted| {
            files.iter().flat_map(|file| &file.statements).find_map(|statement| match statement {
                Statement::Universe { is_labelled, span } if *is_labelled == wanted => Some(span),
                _ => None,
            })
        };
        self.spec.labelled = labelled || stated(true).is_some();
        if let (true, Some(span)) = (self.spec.labelled, stated(false)) {
            let cause = stated(true).map_or("--labelled".to_owned(), |span| format!("`labelled` at {span}"));
            self.mistakes.add(Diagnostic::at(span, format!("this contradicts {cause}")));
        }
    }

    /// Looks a name up, and reports it unless `accept` takes what it stands for.
    fn find<T>(&mut self, name: &Name, space: Namespace, wanted: &str, accept: fn(Entity) -> Option<T>) -> Option<T> {
        let found = self.scope.get(space, &name.text).and_then(accept);
        if found.is_none() {
            self.report_unknown(name, |scope| scope.unknown(name, space, wanted, |entity| accept(entity).is_some()));
        }
        found
    }

    fn report_unknown(&mut self, name: &Name, explain: impl FnOnce(&Scope) -> Diagnostic) {
        if !self.scope.is_excused(&name.text) {
            let mistake = if self.mistakes.is_full() { Diagnostic::at(&name.span, "") } else { explain(&self.scope) };
            self.mistakes.add(mistake);
        }
    }

    fn subject(&mut self, name: &Name) -> Option<Subject> {
        let is_undefined = self.scope.get(Namespace::Series, &name.text).is_none();
        let member = is_undefined.then(|| self.spec.add_member(&name.text)).flatten();
        member.or_else(|| self.find(name, Namespace::Series, "sort, class or equation", Entity::subject))
    }

    fn term_set(&mut self, name: &Name) -> Option<TermSet> {
        self.find(name, Namespace::Series, "sort or class", Entity::term_set)
    }
}
