//! Turns the fuzzer's bytes into a small specification whose syntax, names and sorts are right.
//!
//! Once the bytes run out every choice is the first, so the first of each list ends the recursion.

mod grammars;
mod printed;

use std::fmt;

use arbitrary::{Arbitrary, Result, Unstructured};

pub struct Generated {
    pub text: String,
    pub claims: usize,
    /// Of each expansion.
    pub terms: usize,
    pub extrapolates: bool,
}

/// The file itself, so that a finding can be tried with the ordinary binary.
impl fmt::Debug for Generated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let extrapolate = if self.extrapolates { " --extrapolate" } else { "" };
        write!(f, "# --terms {}{extrapolate}\n{}", self.terms, self.text)
    }
}

impl<'a> Arbitrary<'a> for Generated {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> Result<Self> {
        let (terms, extrapolates) = (bytes.int_in_range(1..=3)?, bytes.int_in_range(0..=7)? == 7);
        let mut writer = Writer { bytes, lines: Vec::new(), labelled: false, sets: Vec::new(), parameters: Vec::new() };
        match writer.bytes.int_in_range(0..=4)? {
            0 => writer.grammar()?,
            1 => writer.equations()?,
            2 => writer.relations()?,
            3 => writer.sequence()?,
            _ => writer.closed_form()?,
        }
        let claims = writer.bytes.int_in_range(0..=2)?;
        (0..claims).try_for_each(|_| writer.claim())?;
        Ok(Self { text: writer.lines.join("\n") + "\n", claims, terms, extrapolates })
    }
}

struct Writer<'a, 'b> {
    bytes: &'b mut Unstructured<'a>,
    lines: Vec<String>,
    labelled: bool,
    /// The sorts, classes and equations.
    sets: Vec<String>,
    parameters: Vec<String>,
}

impl Writer<'_, '_> {
    fn pick(&mut self, choices: &[&str]) -> Result<String> {
        Ok((*self.bytes.choose(choices)?).to_owned())
    }

    fn set(&mut self) -> Result<String> {
        self.bytes.choose(&self.sets).cloned()
    }

    fn several<T>(&mut self, least: usize, most: usize, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.bytes.int_in_range(least..=most)?).map(|_| item(self)).collect()
    }

    /// Fills each hole of a template, in which `#` stands for a part and `$` for a sort, class or equation.
    fn fill(&mut self, templates: &[&str], part: impl Fn(&mut Self) -> Result<String>) -> Result<String> {
        let template = self.bytes.choose(templates)?;
        let filled = |c| match c {
            '#' => part(self),
            '$' => self.set(),
            _ => Ok(c.to_string()),
        };
        template.chars().map(filled).collect()
    }

    fn equations(&mut self) -> Result<()> {
        self.labelled = self.bytes.arbitrary()?;
        self.lines.extend(self.labelled.then(|| "labelled".to_owned()));
        self.lines.push("mark u, v".to_owned());
        self.parameters = vec!["u".to_owned(), "v".to_owned()];
        self.sets = (0..self.bytes.int_in_range(1..=3)?).map(|index: u8| format!("E{index}")).collect();
        for name in self.sets.clone() {
            // Most shapes are well founded whatever fills them.
            let shapes = ["z + z #", "1 + z #", "z #", "z + z # + z #", "z + $^2 * #", "# + #", "#"];
            let right = self.fill(&shapes, |writer| writer.expression(3))?;
            self.lines.push(format!("{name}(z, u, v) = {right}"));
        }
        Ok(())
    }

    /// An implicit or differential equation, a family, or an equation with a catalytic variable.
    fn relations(&mut self) -> Result<()> {
        const SHAPES: [&str; 8] = [
            "E(z, u, v) + z # = #",
            "E(z, u, v)^2 = 1 + z #; E(0) = 1",
            "E(z, u, v)^2 = z^2 + z^3 #; E'(0) = 1",
            "diff(E(z, u, v)) = #; E(0) = 1",
            "E(z, u, v) = #; E(0) = 0; E'(0) = 1",
            "E(z, u, v) = L[0]; L[m] = m + z L[m + 1] * #",
            "E(z, u, v) = L[2]; L[0] = #; L[m + 1] = 1/(1 - z L[m] * #) for m < 4",
            "E(z, u, v) = 1 + z # + z (E - E(z, 1, v))/(u - 1)",
        ];
        self.lines.push("mark u, v".to_owned());
        (self.parameters, self.sets) = (vec!["u".to_owned(), "v".to_owned()], vec!["E".to_owned()]);
        let lines = self.fill(&SHAPES, |writer| writer.expression(2))?;
        self.lines.push(lines);
        Ok(())
    }

    fn expression(&mut self, depth: usize) -> Result<String> {
        const LEAVES: [&str; 12] = ["z", "$", "$", "$^2", "u", "v", "1", "2", "(1/3)", "z^2", "z^5", "0"];
        const ARITHMETIC: [&str; 6] = ["(# + #)", "(# * #)", "(# - #)", "(# / #)", "(#)^3", "(1/(1 - z #))"];
        const FUNCTIONS: [&str; 6] =
            ["exp(z #)", "log(1/(1 - z #))", "sqrt(1 - z #)", "(1 - z #)^(-1/3)", "log(#)", "sqrt(#)"];
        const SUBSTITUTIONS: [&str; 5] = ["$(z^2)", "$(z^2, u^2, v^2)", "$(z, 1, u)", "$(z^2 + z^3)", "$(z #, u, v)"];
        const OPERATORS: [&str; 12] = [
            "sin(z #)",
            "arctanh(z #)",
            "sec(z #)",
            "LambertW(z #)",
            "(1 + z)^(#)",
            "(z^2 diff(#))",
            "Integral(#)",
            "reversion(z + z^2 #)",
            "sum(z^k #/k, k = 1..3)",
            "sum(z^(k^2) #, k = 0..inf)",
            "sum($(z^k, u^k, v^k)/k, k = 2..inf)",
            "product((1 - z^k #)^-k, k = 1..inf)",
        ];
        let inner = |writer: &mut Self| writer.expression(depth - 1);
        match self.bytes.int_in_range(0..=if depth == 0 { 0 } else { 8 })? {
            0..=2 => self.fill(&LEAVES, inner),
            3 | 4 => self.fill(&ARITHMETIC, inner),
            5 => self.construction(depth),
            6 => self.fill(&FUNCTIONS, inner),
            7 => self.fill(&SUBSTITUTIONS, inner),
            _ => self.fill(&OPERATORS, inner),
        }
    }

    fn construction(&mut self, depth: usize) -> Result<String> {
        let name = self.pick(if self.labelled { &["Seq", "Set", "Cyc"] } else { &["Seq", "MSet", "PSet", "Cyc"] })?;
        let operand = self.fill(&["z #", "#"], |writer| writer.expression(depth - 1))?;
        let bound = self.pick(&["", "", "", ", >= 1", ", >= 2", ", = 2", ", = 3", ", <= 3", ", = 0"])?;
        Ok(format!("{name}({operand}{bound})"))
    }

    fn claim(&mut self) -> Result<()> {
        const OF_SETS: [&str; 13] = [
            "a(n) ~ # * r^n where r = #",
            "# * a(n) = # * a(n - 1) + # for n >= 1",
            "a(n + 2) = a(n + 1) + # * a(n)",
            "count($) = # * (1 + #/n + O(1/n^2))",
            "count($) = # + O(#)",
            "count($) = 0, 1, 2",
            "count($) = #",
            "count($) = # for n >= 2, n = 1 mod 2",
            "count($) ~ #",
            "gf($) = (1 - sqrt(1 - 4z))/2",
            "gf($) = z + z $^2",
            "radius($) = 1/4",
            "density($ in $) = 0.5",
        ];
        const OF_PARAMETERS: [&str; 5] = [
            "mean(% in $) ~ #",
            "mean(%) = # * n + # + O(1/n)",
            "variance(%) ~ #",
            "covariance(%, p) ~ #",
            "law(% in $) = gaussian",
        ];
        let has_parameter = !self.parameters.is_empty() && self.bytes.arbitrary()?;
        let mut claim = self.fill(if has_parameter { &OF_PARAMETERS } else { &OF_SETS }, |writer| writer.formula(3))?;
        if has_parameter {
            claim = claim.replace('%', self.bytes.choose(&self.parameters)?);
            claim = claim.replace(", p)", &format!(", {})", self.parameters[0]));
        }
        self.lines.push(format!("claim {claim}"));
        Ok(())
    }

    fn formula(&mut self, depth: usize) -> Result<String> {
        const LEAVES: [&str; 10] = ["n", "n", "1", "2", "4", "0", "(1/2)", "0.25", "pi", "1000000"];
        const OPERATIONS: [&str; 20] = [
            "cos(#)",
            "LambertW(#)",
            "zeta(#)",
            "((#)!!)",
            "sigma(#)",
            "gcd(#, #)",
            "sum(d * #, d | #)",
            "(# + #)",
            "(# - #)",
            "(# * #)",
            "(# / #)",
            "(#^#)",
            "sqrt(#)",
            "exp(#)",
            "log(#)",
            "gamma(#)",
            "floor(#)",
            "factorial(#)",
            "binomial(#, #)",
            "sum(k * #, k = # .. #)",
        ];
        let is_leaf = depth == 0 || !self.bytes.arbitrary()?;
        self.fill(if is_leaf { &LEAVES } else { &OPERATIONS }, |writer| writer.formula(depth - 1))
    }
}
