from dataclasses import fields

import pandas as pd

from macroterm.exhibits import Findings
from macroterm.studies.parts import merged


def test_merging_keeps_every_field_of_every_part_in_order():
    def part(mark):
        frame = pd.DataFrame({"model": [mark]})
        kinds = {tuple: (mark,), dict: {mark: 1.0}, type(None): frame}
        empty = vars(Findings())
        return Findings(**{name: kinds.get(type(value), "") for name, value in empty.items()})

    whole = merged([part("a"), Findings(), part("b")], "Title", "Citation")
    assert (whole.title, whole.citation) == ("Title", "Citation")
    assert whole.gist == ("a",)
    for field in (field for field in fields(Findings)[2:] if field.name != "gist"):
        value = getattr(whole, field.name)
        assert list(value["model"] if isinstance(value, pd.DataFrame) else value) == ["a", "b"]
