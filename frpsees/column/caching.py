"""Caches for the equations, since a search for a jacket asks the same of them many times."""

import gc
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import wraps
from operator import attrgetter
from typing import Any, TypeVar, cast

from frpsees.column.column import Column

Function = TypeVar("Function", bound=Callable[..., Any])
_MOST_RESULTS = 1024  # of one function


def remembered_by(*tables: str) -> Callable[[Function], Function]:
    """A decorator that keeps the results of a pure function, which must not be changed.

    Args:
        *tables: All that the function reads of a column. Columns alike in them count as the same.
    """
    read = attrgetter(*tables)

    def decorate(function: Function) -> Function:
        results: dict[Hashable, Any] = {}

        @wraps(function)
        def cached(*given: Any, **named: Any) -> Any:
            arguments = (*given, *named, *named.values()) if named else given
            key = tuple([read(each) if type(each) is Column else each for each in arguments])
            found = results.get(key)
            if found is None:
                if len(results) >= _MOST_RESULTS:
                    results.clear()
                found = results[key] = function(*given, **named)
            return found

        return cast(Function, cached)

    return decorate


_OF_A_SECTION = "units", "section", "concrete", "bars", "ties", "jacket", "load"
# By every table that a design equation reads; and likewise for one that is the same in any span.
remembered = remembered_by(*_OF_A_SECTION, "member")
remembered_in_any_span = remembered_by(*_OF_A_SECTION)


@contextmanager
def without_collection() -> Iterator[None]:
    """Put off the search for cycles of garbage, which would go through every kept step many times.

    The checks make next to none. The collector is left as it was found.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
