"""The Python side of jocad, a simulator for cooperative edge caching.

This module has the types that a policy is given, and needs only the standard library.
`jocad.envs` has the Gymnasium environments, and `jocad.agents` turns their agents into policies.
"""

from ._views import Context, Held, Last, Lookup, Node, Offer, Period, Problem, Rows, Source

__all__ = [
    "Context",
    "Held",
    "Last",
    "Lookup",
    "Node",
    "Offer",
    "Period",
    "Problem",
    "Rows",
    "Source",
]
