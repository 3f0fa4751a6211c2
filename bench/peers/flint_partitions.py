"""`SIZE [PRIME]`: partitions, as the inverse of Euler's pentagonal series by Newton's iteration.

This was faster than FLINT's own inverse of a series, and than the pentagonal recurrence in Python.
"""

import sys
from math import isqrt

from flint_tools import Job, inverse

if __name__ == "__main__":
    job = Job(sys.argv[1:])
    pentagonal, reach = [0] * job.terms, isqrt(job.terms) + 1
    for k in range(-reach, reach):
        if (power := k * (3 * k - 1) // 2) < job.terms:
            pentagonal[power] = -1 if k % 2 else 1
    job.print(inverse(job, job.series(pentagonal)))
