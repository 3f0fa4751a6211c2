//! What is made of patterns: rules, classes, parameters and the lines of functions.

use rustc_hash::FxHashSet;

use super::patterns::{Patterns, Shape, Side};
use super::scope::{Entity, Namespace};
use super::sorts::UNKNOWN_SORT;
use super::values::Place;
use super::{Declared, Resolver, all};
use crate::error::{Diagnostic, through};
use crate::limits;
use crate::spec::definitions::{Class, Condition, Measure, ParameterKind, Quantity, Rule, RuleId, Variable};
use crate::spec::functions::{Line, TermFunction};
use crate::spec::mistakes::beyond_limit;
use crate::spec::order::groups;
use crate::spec::patterns::{repeated_variable, variables_in};
use crate::spec::syntax::{self, Name};

pub(super) fn define<'a>(resolver: &mut Resolver<'a>, declared: &Declared<'a>, has_sound_sorts: bool) {
    for (name, sort) in &declared.variables {
        let sort = resolver.sort(sort).unwrap_or(UNKNOWN_SORT);
        resolver.spec.variables.push(Variable { name: name.text.clone(), sort });
    }
    let mut patterns = Patterns::new(resolver, declared, has_sound_sorts);
    patterns.define_left_sides_and_classes(declared);
    for (id, (rule, parameter)) in declared.rules.iter().enumerate() {
        if let Some(rule) = patterns.rule(rule, id) {
            let count = Measure { weight: 1, quantity: Quantity::Count(rule.left.clone()), outside: None };
            patterns.resolver.spec.parameters[*parameter].kind = ParameterKind::Measures(vec![count]);
            patterns.resolver.spec.rules.push(rule);
        }
    }
    for (measures, parameter) in &declared.params {
        if let Some(measures) = all(measures.iter().map(|measure| patterns.measure(measure))) {
            patterns.resolver.spec.parameters[*parameter].kind = ParameterKind::Measures(measures.concat());
        }
    }
    for written in &declared.functions {
        let lines = all(written.iter().map(|line| patterns.line(line))).unwrap_or_default();
        let Name { text: name, span, .. } = written[0].name.clone();
        patterns.resolver.spec.functions.push(TermFunction {
            name,
            span,
            lines,
            is_boolean: false,
            covered: Vec::new(),
        });
    }
    patterns.resolver.spec.classes = patterns.classes.into_iter().flatten().map(|(class, _)| class).collect();
}

impl<'a> Patterns<'a, '_> {
    /// These may name each other, so each is taken after those that it names. Rules are numbered before classes.
    fn define_left_sides_and_classes(&mut self, declared: &Declared<'a>) {
        let rules = declared.rules.len();
        let mut edges = Vec::new();
        let mut add = |user, name: &Name| match self.resolver.scope.get(Namespace::Patterns, &name.text) {
            Some(Entity::Rule(rule, _)) => edges.push((user, rule)),
            Some(Entity::Class(class)) => edges.push((user, rules + class)),
            _ => {}
        };
        for (id, (rule, _)) in declared.rules.iter().enumerate().filter(|(_, (rule, _))| rule.variable_sort.is_none()) {
            for_each_bare_name(&rule.left, &mut |name| add(id, name));
        }
        for (id, class) in declared.classes.iter().enumerate() {
            add(rules + id, &class.within);
            class.patterns.iter().for_each(|pattern| for_each_bare_name(pattern, &mut |name| add(rules + id, name)));
        }
        for (id, class) in declared.classes.iter().enumerate() {
            if class.patterns.iter().any(|pattern| self.means_all_rules(pattern)) {
                edges.extend((0..rules).map(|rule| (rules + id, rule)));
            }
        }
        let name = |id: usize| if id < rules { &declared.rules[id].0.name } else { &declared.classes[id - rules].name };
        for group in groups(rules + declared.classes.len(), edges) {
            let id = group.members[0];
            if group.is_recursive {
                let others = through(group.members[1..].iter().map(|other| name(*other).text.as_str()));
                let message = format!("{} is defined in terms of itself{others}", name(id));
                self.resolver.mistakes.add(Diagnostic::at(&name(id).span, message));
            } else if id < rules {
                let rule = declared.rules[id].0;
                self.lefts[id] = self.whole(&rule.left, self.imported(rule).unwrap_or(Side::Left));
            } else {
                self.classes[id - rules] = self.class(declared.classes[id - rules]);
            }
        }
    }

    fn imported(&self, rule: &syntax::Rule) -> Option<Side<'static>> {
        let sort = self.resolver.scope.get(Namespace::Series, rule.variable_sort?);
        Some(Side::Imported(sort.and_then(Entity::sort).unwrap_or(UNKNOWN_SORT)))
    }

    fn rule(&mut self, written: &'a syntax::Rule, id: RuleId) -> Option<Rule> {
        let bound = self.lefts[id].as_ref().filter(|_| written.variable_sort.is_none());
        let bound: Option<FxHashSet<_>> = bound.map(|(left, _)| variables_in(left).collect());
        let (right, after) =
            self.whole(&written.right, self.imported(written).unwrap_or(Side::Right(bound.as_ref())))?;
        let (left, before) = self.lefts[id].clone()?;
        if self.can_compare(before.sort, after.sort) && !self.supersorts.meet(before.sort, after.sort) {
            let [from, to] = [before, after].map(|side| &self.resolver.spec.sorts[side.sort].name);
            let message = format!("{} rewrites a term of sort `{from}` to one of sort `{to}`", written.name);
            return self.fail(Diagnostic::at(&written.right.name.span, message));
        }
        Some(Rule { name: written.name.text.clone(), span: written.name.span.clone(), left, right })
    }

    fn class(&mut self, written: &'a syntax::Class) -> Option<(Class, Shape)> {
        let within = self.resolver.term_set(&written.within);
        let condition = match &written.condition {
            syntax::Condition::Avoiding => Some(Condition::Avoiding),
            syntax::Condition::Containing => Some(Condition::Containing),
            syntax::Condition::Normalising(reduction) => {
                self.resolver.reduction(reduction, self.lefts.len()).map(Condition::Normalising)
            }
            syntax::Condition::Where(value) => self.resolver.value(value, Place::Condition).map(Condition::Where),
        };
        let patterns = all(written.patterns.iter().map(|pattern| self.sought(pattern)));
        let (within, (patterns, shapes)): (_, (Vec<_>, Vec<_>)) = (within?, patterns?.into_iter().flatten().unzip());
        let outer = self.shape_of(within)?;
        let depth = 1 + shapes.iter().map(|shape| shape.depth).fold(outer.depth, usize::max);
        let Name { text, span, .. } = written.name.clone();
        if depth > limits::NESTING {
            return self.fail(beyond_limit(&span, "the nesting of classes and patterns", limits::NESTING));
        }
        Some((Class { name: text, span, within, condition: condition?, patterns }, Shape { depth, ..outer }))
    }

    fn line(&mut self, written: &'a syntax::Line) -> Option<Line> {
        let (pattern, _) = self.whole(&written.pattern, Side::Left)?;
        if let Some(variable) = repeated_variable(&pattern) {
            let name = &self.resolver.spec.variables[variable].name;
            let mistake = Diagnostic::at(&written.pattern.name.span, format!("this pattern repeats `{name}`"));
            return self.fail(mistake.with_help("a function cannot compare subterms; give each its own variable"));
        }
        let value = self.resolver.value(&written.value, Place::Line(&Vec::from_iter(variables_in(&pattern))))?;
        Some(Line { pattern, value })
    }

    /// One for each pattern that it counts.
    fn measure(&mut self, written: &'a syntax::Measure) -> Option<Vec<Measure>> {
        let quantities = match &written.quantity {
            syntax::Quantity::Size => Some(vec![Quantity::Size]),
            syntax::Quantity::SizeAfter(rules) => {
                self.resolver.chosen_rules(rules, self.lefts.len()).map(|rules| vec![Quantity::SizeAfter(rules)])
            }
            syntax::Quantity::Count(counted) => {
                self.sought(counted).map(|all| all.into_iter().map(|(pattern, _)| Quantity::Count(pattern)).collect())
            }
            syntax::Quantity::Function(name) => {
                self.resolver.measured_function(name).map(|id| vec![Quantity::Function(id)])
            }
        };
        let outside = match &written.outside {
            Some(outside) => Some(self.single(outside)?.0),
            None => None,
        };
        let measure = |quantity| Measure { weight: written.weight, quantity, outside: outside.clone() };
        Some(quantities?.into_iter().map(measure).collect())
    }
}

fn for_each_bare_name(pattern: &syntax::Pattern, visit: &mut impl FnMut(&Name)) {
    match &pattern.arguments {
        Some(arguments) => arguments.iter().for_each(|argument| for_each_bare_name(argument, visit)),
        None => visit(&pattern.name),
    }
}
