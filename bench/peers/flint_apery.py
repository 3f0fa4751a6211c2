"""`SIZE [PRIME]`: Apery's numbers, by their recurrence. Nearly all the time goes into printing them."""

import sys

from flint_tools import Job

if __name__ == "__main__":
    job = Job(sys.argv[1:])
    counts = job.series([1, 5]).coeffs()
    for n in range(1, job.terms - 1):
        counts.append(((34 * n**3 + 51 * n**2 + 27 * n + 5) * counts[n] - n**3 * counts[n - 1]) / (n + 1) ** 3)
    job.print(counts)
