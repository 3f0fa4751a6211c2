"""`bell|surjections|zigzag SIZE [PRIME]`: counts from their exponential generating functions.

Series over the rationals were faster than triangles of sums, and than one call for each count, except
for `tan + sec`, whose counts are FLINT's Euler and Bernoulli numbers.
"""

import sys
from itertools import accumulate
from operator import mul

import flint
from flint_tools import Job, Number, Series, inverse


def exactly(name: str, terms: int) -> list[Number]:
    if name == "zigzag":
        return [abs(tangent(n + 1) if n % 2 else flint.fmpz.euler_number(n)) for n in range(terms)]
    flint.ctx.cap = terms
    exp = flint.fmpq_series([0, 1]).exp()
    series = (exp - 1).exp() if name == "bell" else 1 / (2 - exp)
    numerators, denominator, counts = series.numer(), series.denom(), []
    # The quotient of the denominator and n! shrinks, so each count takes one division.
    rest = flint.fmpq(denominator)
    for n in range(terms):
        rest /= max(n, 1)
        counts.append(numerators[n] * rest.q // rest.p)
    return counts


def tangent(n: int) -> Number:
    return (flint.fmpq.bernoulli(n, True) * (4**n - 2**n) / n).p


def modulo(name: str, job: Job) -> list[Number]:
    factorials = list(accumulate(range(1, job.terms), mul, initial=job.series([1])[0]))
    exp = [1 / factorial for factorial in factorials]

    def wave(parity: int) -> Series:
        return job.series([(n % 2 == parity) * (-1) ** (n // 2) * it for n, it in enumerate(exp)])

    if name == "zigzag":
        series = (1 + wave(1)).mul_low(inverse(job, wave(0)), job.terms)
    elif name == "surjections":
        series = inverse(job, 2 - job.series(exp))
    else:
        series = job.series([1])
        for _, terms in job.steps():
            slope = series.derivative().mul_low(series.inverse_series_trunc(terms), terms - 1)
            series = series.mul_low(job.series(exp[:terms]) - slope.integral(), terms)
    return [series[n] * factorial for n, factorial in enumerate(factorials)]


if __name__ == "__main__":
    name, job = sys.argv[1], Job(sys.argv[2:])
    job.print(modulo(name, job) if job.prime else exactly(name, job.terms))
