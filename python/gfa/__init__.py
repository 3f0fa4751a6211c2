"""Exact counts, asymptotics and limit laws of grammars and calculi.

>>> import gfa
>>> spec = gfa.example("upsilon")
>>> spec.counts(5)
[0, 1, 2, 5, 14, 42]
>>> spec.analyse().parameters["Beta"].mean.constant.exact
'3/64'
"""

from . import bijection
from ._native import VERSION as __version__
from .analysis import Analysis, Estimate, MomentFormula, Monomial, Parameter
from .distribution import Distribution, LimitLaw
from .errors import Error, InternalError, Mistake, SpecError, Undecided
from .magic import load_ipython_extension, register_if_in_ipython
from .number import Number
from .reading import example, examples, load, parse
from .relations import Equations, Polynomial, Recurrence
from .specification import Specification
from .statistics import Comparison, Moments, Statistics
from .term import Term
from .verification import Verdict, Verification

__all__ = [
    "Analysis",
    "Comparison",
    "Distribution",
    "Equations",
    "Error",
    "Estimate",
    "InternalError",
    "LimitLaw",
    "Mistake",
    "MomentFormula",
    "Moments",
    "Monomial",
    "Number",
    "Parameter",
    "Polynomial",
    "Recurrence",
    "SpecError",
    "Specification",
    "Statistics",
    "Term",
    "Undecided",
    "Verdict",
    "Verification",
    "__version__",
    "bijection",
    "example",
    "examples",
    "load",
    "load_ipython_extension",
    "parse",
]

register_if_in_ipython()
