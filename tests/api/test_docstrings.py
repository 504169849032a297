"""Every public name has an example, which runs with the names that docs/python.md sets up."""

import doctest
import inspect

import numpy as np
import pandas as pd
import pytest

from macroterm import api

NAMES = {name: getattr(api, name) for name in api.__all__ if name != "__version__"}
for kind in (api.Fit, api.Race, api.View):
    members = vars(kind).items()
    NAMES |= {f"{kind.__name__}.{name}": item for name, item in members if name[0] != "_"}


@pytest.fixture(scope="module")
def view(data):
    return api.view(data, first_origin="2012-01", pool={"members": ["random_walk", "expectations"]})


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.slow
def test_the_example_runs(name, data, fit, view, tmp_path):
    text = inspect.getdoc(NAMES[name])
    if inspect.isfunction(NAMES[name]):
        arguments = inspect.signature(NAMES[name]).parameters.keys() - {"self"}
        assert [each for each in arguments if each not in text.partition("Parameters")[2]] == []
    given = {"api": api, "np": np, "pd": pd, "data": data, "fit": fit, "folder": tmp_path}
    given["view"] = view
    result = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, given, name, None, 0)
    )
    assert result.attempted
    assert not result.failed
