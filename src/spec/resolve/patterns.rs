//! Patterns, checked against the sorts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::overlaps::Overlaps;
use super::scope::{Entity, Namespace};
use super::sorts::UNKNOWN_SORT;
use super::{Declared, Resolver, push};
use crate::error::{Diagnostic, abridged};
use crate::limits;
use crate::spec::definitions::{
    Class, ClassId, Condition, ConstructorId, Pattern, RuleId, SortId, TermSet, Variable, VariableId,
};
use crate::spec::mistakes::beyond_limit;
use crate::spec::syntax::{self, Name};

/// What checking needs to know of a pattern or a class.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// `UNKNOWN_SORT` for `_`.
    pub sort: SortId,
    /// Through the classes that it names.
    pub depth: usize,
    pub nodes: usize,
}

impl Shape {
    fn leaf(sort: SortId) -> Self {
        Self { sort, depth: 1, nodes: 1 }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Side<'a> {
    Left,
    /// With the variables of the left side, if that has no mistake.
    Right(Option<&'a FxHashSet<VariableId>>),
    /// Either side of an imported rule, whose variables are of this sort.
    Imported(SortId),
}

pub(super) struct Patterns<'a, 'b> {
    pub resolver: &'b mut Resolver<'a>,
    has_sound_sorts: bool,
    subsorts: Overlaps,
    pub supersorts: Overlaps,
    pub lefts: Vec<Option<(Pattern, Shape)>>,
    pub classes: Vec<Option<(Class, Shape)>>,
    implicit_variables: FxHashMap<&'a str, VariableId>,
}

impl<'a, 'b> Patterns<'a, 'b> {
    pub fn new(resolver: &'b mut Resolver<'a>, declared: &Declared, has_sound_sorts: bool) -> Self {
        Self {
            lefts: vec![None; declared.rules.len()],
            classes: vec![None; declared.classes.len()],
            has_sound_sorts,
            subsorts: Overlaps::of_subsorts(&resolver.spec.sorts),
            supersorts: Overlaps::of_supersorts(&resolver.spec.sorts),
            resolver,
            implicit_variables: FxHashMap::default(),
        }
    }

    pub fn fail<T>(&mut self, mistake: Diagnostic) -> Option<T> {
        self.resolver.mistakes.fail(mistake)
    }

    pub fn shape_of(&self, set: TermSet) -> Option<Shape> {
        match set {
            TermSet::Sort(sort) => Some(Shape::leaf(sort)),
            TermSet::Class(class) => self.classes[class].as_ref().map(|(_, shape)| *shape),
        }
    }

    pub fn means_all_rules(&self, written: &syntax::Pattern) -> bool {
        written.arguments.is_none() && self.resolver.scope.means_all_rules(&written.name)
    }

    /// What one pattern of a class or a parameter stands for.
    pub fn sought(&mut self, written: &'a syntax::Pattern) -> Option<Vec<(Pattern, Shape)>> {
        match self.lefts.len() {
            _ if !self.means_all_rules(written) => Some(vec![self.single(written)?]),
            0 => self.fail(Diagnostic::at(&written.name.span, "the file has no rule")),
            rules => (0..rules).map(|rule| self.left_side(&written.name, rule)).collect(),
        }
    }

    /// Only here is a rule's name as likely as a constant's.
    pub fn single(&mut self, written: &'a syntax::Pattern) -> Option<(Pattern, Shape)> {
        let name = &written.name;
        if written.arguments.is_none() && self.resolver.scope.is_rule_and_constant(&name.text) {
            let mistake =
                Diagnostic::at(&name.span, format!("this is ambiguous: {name} is both a rule and a constant"));
            let help = format!("write `{}()` for the constant, or the rule's left side for its redexes", name.text);
            return self.fail(mistake.with_help(help));
        }
        self.whole(written, Side::Left)
    }

    pub fn whole(&mut self, written: &'a syntax::Pattern, side: Side) -> Option<(Pattern, Shape)> {
        let (pattern, shape) = self.pattern(written, side)?;
        if shape.depth > limits::NESTING {
            return self.fail(beyond_limit(&written.name.span, "the nesting of classes and patterns", limits::NESTING));
        }
        Some((pattern, shape))
    }

    fn pattern(&mut self, written: &'a syntax::Pattern, side: Side) -> Option<(Pattern, Shape)> {
        let Some(arguments) = &written.arguments else { return self.bare(&written.name, side) };
        let constructor =
            self.resolver.find(&written.name, Namespace::Constructors, "constructor", Entity::constructor);
        // A plain loop keeps the frames of this recursion few.
        let mut parts = Vec::with_capacity(arguments.len());
        for argument in arguments {
            parts.push(self.pattern(argument, side));
        }
        self.application(&written.name, constructor?, arguments, parts)
    }

    fn application(
        &mut self,
        name: &Name,
        id: ConstructorId,
        written: &[syntax::Pattern],
        parts: Vec<Option<(Pattern, Shape)>>,
    ) -> Option<(Pattern, Shape)> {
        let constructor = &self.resolver.spec.constructors[id];
        let (arity, mut shape) = (constructor.arguments.len(), Shape::leaf(constructor.sort));
        if parts.len() != arity {
            let plural = if arity == 1 { "" } else { "s" };
            let message = format!("{name} takes {arity} argument{plural}, but has {} here", parts.len());
            let help = (!self.resolver.mistakes.is_full()).then(|| format!("it is declared at {}", constructor.span));
            return self.fail(Diagnostic { help, ..Diagnostic::at(&name.span, message) });
        }
        let mut arguments = Vec::with_capacity(arity);
        for (position, part) in parts.into_iter().enumerate() {
            let Some((argument, inner)) = part else { continue };
            let wanted = self.resolver.spec.constructors[id].arguments[position];
            if self.fits(&argument, inner.sort, wanted) {
                shape = Shape { depth: shape.depth.max(inner.depth + 1), nodes: shape.nodes + inner.nodes, ..shape };
                arguments.push(argument);
            } else {
                let [found, wanted] = [inner.sort, wanted].map(|sort| &self.resolver.spec.sorts[sort].name);
                let (culprit, place) = (&written[position].name, position + 1);
                let message =
                    format!("{culprit} is of sort `{found}`, but argument {place} of {name} is of sort `{wanted}`");
                self.resolver.mistakes.add(Diagnostic::at(&culprit.span, message));
            }
        }
        (arguments.len() == arity).then_some((Pattern::Apply(id, arguments), shape))
    }

    pub fn can_compare(&self, a: SortId, b: SortId) -> bool {
        self.has_sound_sorts && a != UNKNOWN_SORT && b != UNKNOWN_SORT
    }

    /// A sort or a class need only have some terms that may stand in the position.
    fn fits(&mut self, pattern: &Pattern, sort: SortId, wanted: SortId) -> bool {
        match pattern {
            _ if !self.can_compare(sort, wanted) => true,
            Pattern::Member(_) => self.subsorts.meet(sort, wanted),
            Pattern::Any | Pattern::Variable(_) | Pattern::Apply(..) => self.resolver.spec.includes(wanted, sort),
        }
    }

    fn bare(&mut self, name: &'a Name, side: Side) -> Option<(Pattern, Shape)> {
        if let Side::Imported(sort) = side {
            let variables = &mut self.resolver.spec.variables;
            let declare = || push(variables, Variable { name: name.text.clone(), sort });
            let id = *self.implicit_variables.entry(&name.text).or_insert_with(declare);
            return Some((Pattern::Variable(id), Shape::leaf(sort)));
        }
        let scope = &self.resolver.scope;
        let entity =
            scope.get(Namespace::Patterns, &name.text).or_else(|| scope.get(Namespace::Constructors, &name.text));
        match (entity, side) {
            (Some(Entity::Constant(id) | Entity::Function(id)), _) => self.application(name, id, &[], Vec::new()),
            (Some(Entity::Variable(id)), Side::Right(Some(bound))) if !bound.contains(&id) => self.fail(
                Diagnostic::at(&name.span, format!("the variable {name} does not occur in the rule's left side")),
            ),
            (Some(Entity::Variable(id)), _) => {
                Some((Pattern::Variable(id), Shape::leaf(self.resolver.spec.variables[id].sort)))
            }
            (None, _) if !name.is("_") => {
                let wanted = "constructor, variable, sort, class or rule";
                let help = match name.text.starts_with(|first: char| first.is_ascii_digit()) {
                    true => format!("a numeral is a constant like any other, as in `sort Nat = {} | ...`", name.text),
                    false if name.is_quoted && name.text.ends_with(']') => "no range of a sort has this index".into(),
                    false => format!("a variable must be declared, as in `var {}: Sort`", name.text),
                };
                self.resolver.report_unknown(name, |scope| {
                    scope.unknown(name, Namespace::Patterns, wanted, |_| true).or_help(help)
                });
                None
            }
            (_, Side::Right(_)) => {
                let message =
                    format!("{name} cannot stand in a rule's right side, which has only constructors and variables");
                self.fail(Diagnostic::at(&name.span, message))
            }
            (Some(Entity::Rule(rule, _)), _) => self.left_side(name, rule),
            (Some(Entity::Class(class)), _) if self.depends_on_steps(class) => {
                let mistake =
                    Diagnostic::at(&name.span, format!("a pattern cannot name {name}, which is defined by steps"));
                self.fail(mistake.with_help("a class may be cut from it, and `--class` measures parameters within it"))
            }
            (Some(entity), _) => entity.term_set().and_then(|set| Some((Pattern::Member(set), self.shape_of(set)?))),
            (None, _) => Some((Pattern::Any, Shape::leaf(UNKNOWN_SORT))),
        }
    }

    fn depends_on_steps(&self, id: ClassId) -> bool {
        self.classes[id].as_ref().is_some_and(|(class, _)| {
            matches!(class.condition, Condition::Normalising(_))
                || matches!(class.within, TermSet::Class(outer) if self.depends_on_steps(outer))
        })
    }

    /// A copy of a rule's left side that shares no variable with the pattern around it.
    fn left_side(&mut self, name: &Name, rule: RuleId) -> Option<(Pattern, Shape)> {
        let shape = self.lefts[rule].as_ref()?.1;
        // Each copy may be kept three times: as a left side, in its rule, and in the rule's parameter.
        if let Err(mistake) = self.resolver.copies.spend(3 * shape.nodes, || name.span.clone()) {
            return self.fail(mistake.with_help("a rule's name counts as its whole left side"));
        }
        let mut copy = self.lefts[rule].as_ref()?.0.clone();
        let (variables, mut fresh) = (&mut self.resolver.spec.variables, FxHashMap::default());
        for_each_variable(&mut copy, &mut |variable| {
            *variable = *fresh.entry(*variable).or_insert_with(|| {
                let twin = Variable { name: abridged(&variables[*variable].name), sort: variables[*variable].sort };
                push(variables, twin)
            });
        });
        Some((copy, shape))
    }
}

fn for_each_variable(pattern: &mut Pattern, visit: &mut impl FnMut(&mut VariableId)) {
    match pattern {
        Pattern::Variable(variable) => visit(variable),
        Pattern::Apply(_, arguments) => arguments.iter_mut().for_each(|argument| for_each_variable(argument, visit)),
        Pattern::Any | Pattern::Member(_) => {}
    }
}
