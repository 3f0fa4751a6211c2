use super::*;
use crate::spec::{Formula, FormulaKind, Statement};

fn context(claim: &str) -> String {
    format!("{claim}\n{UPSILON}class Pure = Term avoiding Subst\nparam p = size\nmark u\nT = z u")
}

fn shown(formula: &Formula) -> String {
    match &formula.kind {
        FormulaKind::EulerGamma => "euler_gamma".into(),
        FormulaKind::Count(size) => format!("a({})", shown(size)),
        FormulaKind::Order { of, is_strict } => format!("{}({})", if *is_strict { "o" } else { "O" }, shown(of)),
        FormulaKind::Integer(value) => value.to_string(),
        FormulaKind::Decimal { value, unit } => format!("{value}±{unit}"),
        FormulaKind::Size => "n".into(),
        FormulaKind::Index(level) => format!("#{level}"),
        FormulaKind::Pi => "pi".into(),
        FormulaKind::E => "e".into(),
        FormulaKind::Negation(a) => list("-", [&**a], shown),
        FormulaKind::Sum(terms) => list("+", terms, shown),
        FormulaKind::Product(factors) => list("*", factors, shown),
        FormulaKind::Quotient(a, b) => list("/", [&**a, b], shown),
        FormulaKind::Power(a, b) => list("^", [&**a, b], shown),
        FormulaKind::Apply(function, a) => list(&format!("{function:?}"), [&**a], shown),
        FormulaKind::Binomial(a, b) => list("C", [&**a, b], shown),
        FormulaKind::Arithmetical(function, operands) => list(&function.name(), operands, shown),
        FormulaKind::Divisors => "|".into(),
        FormulaKind::Iterated { operation, from, to, body } => {
            list(&format!("{operation:?}"), [&**from, to, body], shown)
        }
    }
}

fn described(text: &str) -> String {
    let spec = parsed(&context(text));
    let claim = &spec.claims[0];
    assert_eq!((claim.span.text(), claim.is_refutation), (text, text.starts_with("refute")));
    let statement = match &claim.statement {
        Statement::CountList { values, sizes } => list(&format!("{}+{}k", sizes.first, sizes.step), values, shown),
        Statement::CountFormula { formula, sizes } => format!("{}+{}k = {}", sizes.first, sizes.step, shown(formula)),
        Statement::CountAsymptotic { formula, sizes } => {
            format!("{}+{}k ~ {}", sizes.first, sizes.step, shown(formula))
        }
        Statement::Series(right) => show(&spec, right),
        Statement::Radius(value) => shown(value),
        Statement::Density { part, value } => format!("{} {}", spec.name_of(*part), shown(value)),
        Statement::Law { parameter, name } => format!("{parameter} {name}"),
        Statement::Recurrence { difference, sizes } => format!("0 = {} {sizes:?}", shown(difference)),
        Statement::Moment { moment, formula } => format!("{moment:?} {}", shown(formula)),
    };
    format!("{}: {statement}", spec.name_of(claim.subject))
}

#[test]
fn every_form_of_claim_is_read() {
    for (text, expected) in [
        ("claim count(Term) = 0, 1,\n 2, ...", "Term: (0+1k 0 1 2)"),
        ("claim count(Term) = 1", "Term: 0+1k = 1"),
        ("claim count(T) = binomial(2n, n) / (n + 1) for n >= 1", "T: 1+1k = (/ (C (* 2 n) n) (+ n 1))"),
        ("claim count(T) = n! for n > 3, n = 0 mod 3", "T: 6+3k = (Factorial n)"),
        ("claim count(T) ~ 4^n / (sqrt(pi) n^(3/2)) for odd n", "T: 1+2k ~ (/ (^ 4 n) (* (Sqrt pi) (^ n (/ 3 2))))"),
        ("claim gf(Pure) = z/(1 - T)", "Pure: (/ z (+ 1 (- T)))"),
        ("claim radius(Pure) = 0.2500", "Pure: 1/4±1/10000"),
        ("claim radius(Pure) = 1.5e-3", "Pure: 3/2000±1/10000"),
        ("claim density(Pure in Term) = 0", "Term: Pure 0"),
        ("claim law(u in T) = Gaussian", "T: 1 gaussian"),
        ("claim mean(p) ~ 3/64 n", "Term: Mean(0) (/ (* 3 n) 64)"),
        ("refute variance(p in Pure) ∼ Γ(1/4) π 2ⁿ", "Pure: Variance(0) (* (Gamma (/ 1 4)) pi (^ 2 n))"),
        ("claim covariance(p, u) ~ -e n(n + 1)", "Term: Covariance(0, 1) (* (- e) n (+ n 1))"),
        ("claim count(T) = sum(product(j k, j, 1, k), k = 0..n)", "T: 0+1k = (Sum 0 n (Product 1 #0 (* #1 #0)))"),
    ] {
        assert_eq!(described(text), expected);
    }
}

#[test]
fn mistakes_in_claims_are_located() {
    for (text, part) in [
        ("claim maen(p) ~ n", "did you mean `mean`?"),
        ("claim mean(p) = n", "1:15 expected `~`"),
        ("claim mean(Pure) ~ n", "`Pure` is a class, not a rule, parameter or mark"),
        ("claim mean(p) ~ 3/64n", "ambiguous"),
        ("claim count(T) = 2^2n", "ambiguous"),
        ("claim count(T) = 0 1 2", "side by side"),
        ("claim count(T) = 0, n", "cannot depend on the size"),
        ("claim count(T) = binomail(n)", "did you mean `binomial`?"),
        ("claim count(T) = sum(k, k = 0..k)", "1:32 `k` has no meaning"),
        ("claim count(T) = 1 for n = 0 mod 0", "a modulus must be positive"),
        ("claim density(Pure) = 0", "expected `in`"),
        ("refute law(p) = gausian", "did you mean `gaussian`?"),
        ("claim gf(T) = z u", "every mark at 1"),
        ("claim radius(T) = 1 for n >= 1", "only a claim about counts"),
    ] {
        refused(&context(text), part);
    }
}
