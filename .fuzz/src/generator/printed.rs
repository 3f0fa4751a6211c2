//! What is pasted from a paper: recurrences, formulas in `n`, and equations in `x` with sums and products.

use arbitrary::Result;

use super::Writer;

impl Writer<'_, '_> {
    pub fn sequence(&mut self) -> Result<()> {
        const SHAPES: [&str; 12] = [
            "a(n) = #",
            "a(n) = # for n >= 2",
            "a(n) = # * a(n - 1); a(0) = 1",
            "# * a(n) = # * a(n - 1) + # * a(n - 2); a(0) = 1, a(1) = 3",
            "(n + 1) a(n + 1) = # * a(n) + # * a(n - 2) + #; a(0) = a(1) = a(2) = 1",
            "a(n) = Sum_{k=0..n} binomial(n, k) * #",
            "a(n) = Sum_{k=0..floor(n/2)} binomial(n - k, k) * #",
            "a(n) = product(# + k, k = 1..n)",
            "a(n) = Sum_{k|n} # for n >= 1",
            "a(n) = # * sum(a(k) a(n - 1 - k), k = 0..n - 1); a(0) = 1",
            "a(n) = a(floor(n/2)) + # * a(n - 1); a(0) = 1",
            "a(n) = # + #; F = a/(1 - z) + a(z^2)",
        ];
        self.universe()?;
        self.sets = vec!["a".to_owned()];
        let shape = *self.bytes.choose(&SHAPES)?;
        let letters: &[&str] = if shape.contains("_{k") || shape.contains("product") { &["n", "k"] } else { &["n"] };
        let line = self.fill(&[shape], |writer| writer.number(letters, 2))?;
        self.lines.push(line);
        Ok(())
    }

    pub fn closed_form(&mut self) -> Result<()> {
        const SHAPES: [&str; 9] = [
            "A(x) = #",
            "A(x) = # * #",
            "A(x) = 1 + x * #",
            "A(x) = 1 + x A(x)^(2/3) * #; A(0) = 1",
            "A'(x) = 1 + A(x)^2 + x * #; A(0) = 0",
            "A''(x) = A(x) * #; A(0) = 1; A'(0) = 1",
            "A(A(x)) = x + x^2 * #; A'(0) = 1",
            "A(x) = 1 + x A(x * #)",
            "A(x)^3 - A(x)^2 = x * #; A(0) = 1",
        ];
        self.universe()?;
        self.sets = vec!["A".to_owned()];
        let line = self.fill(&SHAPES, |writer| writer.series(2))?;
        self.lines.push(line);
        Ok(())
    }

    fn universe(&mut self) -> Result<()> {
        self.labelled = self.bytes.arbitrary()?;
        self.lines.extend(self.labelled.then(|| "labelled".to_owned()));
        Ok(())
    }

    fn series(&mut self, depth: usize) -> Result<String> {
        const LEAVES: [&str; 8] = ["1", "x", "(1 - x)", "(1 + 2x)", "(1 - x - x^2)", "exp(x)", "(1/2)", "(1 + x A(x))"];
        const OPERATIONS: [&str; 13] = [
            "(# + #)",
            "(# - #)",
            "(# * #)",
            "(# / #)",
            "exp(x * #)",
            "log(1 + x * #)",
            "(1 - x * #)^(2/5)",
            "tan(x * #)",
            "cosh(x * #)",
            "(1 + x)^(#)",
            "(d/dx (x * #))",
            "(Integral # dx)",
            "Series_Reversion(x - x^2 * #)",
        ];
        // Here a part is a number in the index.
        const ITERATED: [&str; 9] = [
            "(Sum_{k>=1} # * x^k)",
            "(Sum_{k>=1} # * x^k/(1 - x^k))",
            "(Sum_{k=-inf..inf} # * x^(k^2))",
            "exp(Sum_{k>=1} # * x^k/k)",
            "(Product_{k>=1} (1 - x^k)^(-#))",
            "(Product_{k>=1} (1 + x^(2k - 1))^(#))",
            "(Product_{k>=1} (1 + # * x^k))",
            "(Sum_{k>=0} x^(#))",
            "(Sum_{k>=0} x^k Product_{j=1..k} (1 + # * x^j))",
        ];
        match self.bytes.int_in_range(0..=if depth == 0 { 0 } else { 3 })? {
            0 => self.pick(&LEAVES),
            1 | 2 => self.fill(&OPERATIONS, |writer| writer.series(depth - 1)),
            _ => self.fill(&ITERATED, |writer| writer.number(&["k"], 2)),
        }
    }

    /// A formula in these letters whose values are mostly rational.
    fn number(&mut self, letters: &[&str], depth: usize) -> Result<String> {
        const OPERATIONS: [&str; 17] = [
            "(# + #)",
            "(# - #)",
            "(# * #)",
            "(#/(# + 1))",
            "(#^2)",
            "((-1)^#)",
            "(2^#)",
            "(#!)",
            "binomial(2 * #, #)",
            "floor(#/3)",
            "sigma(#)",
            "sigma(#, 2)",
            "phi(# + 1)",
            "gcd(#, #)",
            "mod(#, 3)",
            "Stirling2(#, #)",
            "sum(d^2, d | #)",
        ];
        match self.bytes.int_in_range(0..=if depth == 0 { 1 } else { 3 })? {
            0 => self.pick(letters),
            1 => self.pick(&["1", "2", "3", "(-1)", "(1/2)", "0", "50"]),
            _ => self.fill(&OPERATIONS, |writer| writer.number(letters, depth - 1)),
        }
    }
}
