//! Identities between sums and products, each side of which is counted in another way.

use crate::{assert_counts, assert_same, distribution};

#[test]
fn partitions_satisfy_the_identities_of_euler() {
    let partitions = [
        "MSet(Seq(z, >= 1))",
        "Product_{k>=1} 1/(1 - x^k)",
        "1/product(1 - x^k, k = 1..inf)",
        "1/Sum_{k=-inf..inf} (-1)^k x^(k(3k - 1)/2)",
        "Sum_{n>=0} x^(n^2)/Product_{k=1..n} (1 - x^k)^2",
        "Sum_{n=0}^{inf} x^n Product_{0<k<=n} 1/(1 - x^k)",
        "exp(Sum_{k>0} sigma(k) x^k/k)",
        "exp(sum(x^k/(k (1 - x^k)), k, 1, oo))",
        "Product_{k>=1} Sum_{j>=0} x^(j k)",
        "Product_{k>=1} (1 + x^k + x^(2k))/(1 - x^(3k))",
    ];
    assert_same(&partitions, 40);
    assert_counts(&partitions.map(|text| (text, "1 1 2 3 5 7 11 15 22 30")));
    assert_same(&["1/2 Product_{k>=0} (1 + x^k)", "Product_{k>=1} (1 - x^(2k - 1))^-1", "PSet(Seq(z, >= 1))"], 40);
}

#[test]
fn several_ranges_nest() {
    assert_same(&["Product_{k>=1} 1/(1 - x^k)^sigma(k, 0)", "Product_{i>=1, j>=1} 1/(1 - x^(i j))"], 30);
}

#[test]
fn what_two_truncations_leave_out_does_not_cancel() {
    let sums = "(Sum_{k>=0} x^k G^k - Sum_{k=0..40} x^k G^k - Sum_{k>=41} 2 x^k G^k)/x^41";
    assert_same(&["-G^41/(1 - x G); G = 1 + x", &format!("{sums}; G = 1 + x")], 5);
}

#[test]
fn an_infinite_sum_may_stand_in_an_implicit_equation() {
    assert_same(&["1 + x/(1 + x)", "1 + x = Sum_{n>=0} (A - 1)^n"], 8);
}

#[test]
fn weights_may_be_arithmetical() {
    assert_same(&["x", "Sum_{k>=1} mu(k) x^k/(1 - x^k)", "log(Product_{k>=1} (1 - x^k)^(-mu(k)/k))"], 40);
    assert_same(&["x/(1 - x)^2", "Sum_{k>=1} phi(k) x^k/(1 - x^k)", "Sum_{k>=0} k!/factorial(k) k x^k"], 40);
    assert_same(&["Sum_{k>=1} sigma(k, 2) x^k", "Sum_{k>=1} k^2 x^k/(1 - x^k)"], 40);
    assert_same(&["1/(1 - x)", "Product_{k>=0} (1 + x^(2^k))", "Sum_{k>=0} x^floor(k/3)/3"], 70);
    assert_same(&["1/(1 - x - x^2)", "Sum_{n>=0} x^n Sum_{k=0..n/2} binomial(n - k, k)"], 30);
    assert_counts(&[
        ("1/product(1 - k z, k = 1..5)", "1 15 140 1050"),
        ("sum(z, k = 3..2) + product(z, k = 1..0)", "1 0"),
    ]);
}

#[test]
fn terms_may_fall_in_order_before_they_rise() {
    assert_counts(&[
        ("Sum_{k>=0} x^((k - 1000)^2)", "1 2 0 0 2 0"),
        ("Sum_{k>=0} x^((k - 50)^2) exp(x)^0", "1 2 0 0 2"),
    ]);
}

#[test]
fn unknowns_may_stand_in_an_infinite_sum() {
    assert_same(
        &["T = z MSet(T)", "T(x) = x exp(Sum_{k>=1} T(x^k)/k)", "T(x) = x exp(Sum_{k>=0} T(x^(k + 1))/(k + 1))"],
        25,
    );
    assert_same(
        &[
            "T = z PSet(T)",
            "T(x) = x exp(Sum_{k>=1} (-1)^(k + 1) T(x^k)/k)",
            "T(x) = x/exp(Sum_{k>=1} (-1)^k T(x^k)/k)",
        ],
        25,
    );
    assert_same(&["Cyc(z + z^2)", "Sum_{k>=1} phi(k)/k log(1/(1 - x^k - x^(2k)))"], 25);
    assert_same(
        &["B(x) = 1/Product_{n>=1} (1 - x^n B(x^n))", "B(x) = Product_{n>=0} 1/(1 - x^(n + 1) B(x^(n + 1)))"],
        25,
    );
    assert_same(&["A = z + Seq(A, >= 2)", "A = x + Sum_{k>=2} A^k"], 15);
    assert_same(&["A = 1 + x A^2", "A = 1 + x Sum_{k>=0} (A - 1)^k (1 + 0k) (2 - A) A^2"], 12);
}

#[test]
fn marks_may_stand_in_an_infinite_product() {
    for text in ["mark u; Product_{k>=1} 1/(1 - u x^k)", "mark u; exp(Sum_{k>=1} u^k x^k/(k (1 - x^k)))"] {
        assert_eq!(distribution(text, 8), "1:1 2:4 3:5 4:5 5:3 6:2 7:1 8:1", "{text}");
    }
}

#[test]
fn an_index_may_run_over_divisors() {
    let lambert = ["Sum_{k>=1} k x^k/(1 + x^k)", "Sum_{n>=1} x^n Sum_{d|n} (-1)^(n/d + 1) d"];
    assert_same(&lambert, 30);
    let pairs = ["Product_{i>=1, j>=1} 1/(1 - x^(i j))", "Product_{k>=1} (1 - x^k)^-tau(k)"];
    assert_same(&[pairs[0], pairs[1], "product((1 - x^k)^-sum(1, d | k), k = 1..inf)"], 20);
    assert_same(&["Sum_{k>=1} k^2 x^k/(1 - x^k)", "Sum_{n>=1} sigma_2(n) x^n", "Sum_{n>=1, d|n} d^2 x^n"], 30);
    // The twelfth cyclotomic polynomial.
    assert_same(&["1 - x^2 + x^4", "Product_{d|12} (1 - x^d)^mu(12/d)"], 20);
}

#[test]
fn an_exponent_may_hold_fibonacci_numbers_of_negative_index() {
    // From the index -4 on they are -3, 2, -1, 1, 0, 1, 1, 2, 3.
    assert_counts(&[
        ("Sum_{k>=0} z^(Fibonacci(k - 4) + 3)", "1 0 1 1 3 2 1"),
        ("Product_{k>=0} (1 + z^(Fibonacci(k - 4) + 4))", "1 1 0 1"),
        ("Sum_{k>=0} z^(Fibonacci(k - 2) + 1)", "1 1 3 1"),
    ]);
    let poles = crate::common::gfa(&["count", "-e", "Sum_{k>=0} z^(Fibonacci(20 - k) + k + 100)", "--upto", "3"]);
    poles.refuses(&["not seen to converge"]);
}
