"""What the python-flint scripts share: their arguments, their ring and their output.

`SIZE` prints the counts up to that size. `SIZE PRIME` prints their residues, which is quick even
where the counts are out of reach.
"""

import os
import sys
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import flint

flint.ctx.threads = os.cpu_count() or 1

# An fmpz_poly or an nmod_poly, and one of its coefficients.
Series = Any
Number = Any


class Job:
    def __init__(self, arguments: Sequence[str]) -> None:
        self.terms = int(arguments[0]) + 1
        self.prime = int(arguments[1]) if len(arguments) > 1 else None

    def series(self, coefficients: Sequence[Number]) -> Series:
        if self.prime is None:
            return flint.fmpz_poly(coefficients)
        return flint.nmod_poly(coefficients, self.prime)

    def steps(self) -> list[tuple[int, int]]:
        """The number of right terms before and after each step of Newton's iteration."""
        lengths = [self.terms]
        while lengths[0] > 1:
            lengths.insert(0, (lengths[0] + 1) // 2)
        return list(pairwise(lengths))

    def print(self, counts: Series | Sequence[Number]) -> None:
        sys.stdout.writelines(f"{size} {counts[size]}\n" for size in range(self.terms))


def refined_inverse(inverse: Series, series: Series, terms: int) -> Series:
    """The inverse of a series to so many terms, from one that has half of them right."""
    known = (terms + 1) // 2
    inverse = inverse.truncate(known)
    error = series.mul_low(inverse, terms).right_shift(known)
    return inverse - inverse.mul_low(error, terms - known).left_shift(known)


def inverse(job: Job, series: Series) -> Series:
    """Of a series that starts with 1."""
    found = job.series([1])
    for _, terms in job.steps():
        found = refined_inverse(found, series, terms)
    return found
