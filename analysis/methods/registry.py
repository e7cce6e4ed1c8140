"""Every method. A line here brings a new one to the command, the pages, the API and the reports."""

from analysis.errors import InputError
from analysis.methods import aurea, aurea2020, breathing, eupnea, filterbank, fuzzy, offline, online, supervised
from analysis.methods.method import Method

METHODS: dict[str, Method] = {
    method.id: method
    for method in (
        eupnea.METHOD,
        offline.METHOD,
        online.METHOD,
        supervised.METHOD,
        aurea.METHOD,
        aurea2020.METHOD,
        breathing.METHOD,
        fuzzy.METHOD,
        filterbank.METHOD,
    )
}
"""The first that applies to a recording is the one that pages and reports lead with."""


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f"There is no method {name!r}. Choose from {', '.join(METHODS)}.")
    return METHODS[name]
