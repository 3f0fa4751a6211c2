"""`natural|free SIZE [PRIME]`: closed lambda terms, from the family L[m] = V[m] + z L[m+1] + z L[m]^2.

In the natural size V[m] is z + ... + z^m. Where variables are free of charge, it is m. Member m is
needed to SIZE - m, and is found by Newton's iteration. In the natural size it starts from member
m + 1, with which it agrees up to z^m.
"""

import sys

from flint_tools import Job, Series, inverse, refined_inverse


def member(job: Job, rest: Series, start: Series, over: Series, known: int, terms: int) -> tuple[Series, Series]:
    """Solves L = rest + z L^2, given its first terms and those of 1/(1 - 2z L). Gives both, refined."""
    series, over = start.truncate(known), over.truncate(known)
    while known < terms:
        gain = min(known, terms - known)
        residual = (rest.truncate(known + gain) + series.mul_low(series, known + gain - 1).left_shift(1)).right_shift(
            known
        )
        series += residual.mul_low(over, gain).left_shift(known)
        known += gain
        if known < terms:
            over = refined_inverse(over, 1 - 2 * series.left_shift(1), known)
    return series, over


def natural(job: Job) -> Series:
    # From this member on, no index is large enough to matter.
    last = job.terms // 2
    z, series = job.series([0, 1]), job.series([])
    plain = [series[0]] * (job.terms - last + 1)
    for n in range(1, len(plain)):
        plain[n] = 1 + plain[n - 1] + sum(plain[k] * plain[n - 1 - k] for k in range(1, n - 1))
    series = job.series(plain)
    over = inverse(job, 1 - 2 * z * series)
    for m in reversed(range(last)):
        series, over = member(job, job.series([0] + [1] * m) + z * series, series, over, m + 1, job.terms - m)
    return series


def free(job: Job) -> Series:
    series, one = job.series([]), job.series([1])
    for m in reversed(range(job.terms)):
        series, _ = member(job, m + series.left_shift(1), m * one, one, 1, job.terms - m)
    return series


if __name__ == "__main__":
    job = Job(sys.argv[2:])
    job.print(natural(job) if sys.argv[1] == "natural" else free(job))
