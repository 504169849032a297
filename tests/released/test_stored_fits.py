"""Every kind of fitted model that a release stored opens, and gives its numbers.

Nothing is searched for again, so the tolerance is that of a closed form.
"""

import json

import pandas as pd
import pytest

from macroterm import api
from tests.released.frozen import CLOSED_FORM, assert_same, frozen

# How each frozen number is read from a fit.
READINGS = {
    "converged": lambda fit: fit.status.converged,
    "loglik": lambda fit: fit.status.loglik,
    "params": lambda fit: fit.params.to_frame(),
    "factors": lambda fit: fit.factors,
    "forecast": lambda fit: fit.forecast([1, 12], [3, 24, 120]),
    "responses": lambda fit: fit.impulse_responses(12, [24, 120])[fit.factors.columns[0]],
    "expected_short_rate": lambda fit: fit.term_premia([24, 120]).expected_short_rate,
    "term_premium": lambda fit: fit.term_premia([24, 120]).term_premium,
}


def test_every_stored_fit_opens_and_gives_its_numbers(released):
    stored, opened = frozen(released, "stored_fits.json"), set()
    root = released / "results" if released.name == "format_1" else released
    for key, expected in stored.items():
        file, _, name = key.partition(":")
        fit = api.load_fit(root / file, name or None)
        opened.add(root / file)
        if "yield_loadings" in expected:  # of a canonical model of format 1, without its data
            loadings = expected["yield_loadings"].to_numpy()
            assert fit.estimates.curve.loadings[:3] == pytest.approx(loadings[:3])
            assert fit.params.notna().all()
            assert fit.impulse_responses(2).notna().all(axis=None)
            expected = {reading: expected[reading] for reading in ("converged", "loglik")}
        if key == "macro_risks/model.json":  # format 1 kept the fitted maturities only
            expected["term_premium"] = expected["term_premium"][["120"]]
        for reading, value in expected.items():
            found = READINGS[reading](fit)
            if isinstance(value, pd.DataFrame):
                found = found.rename(index=str).loc[value.index]
            assert_same(found, value, CLOSED_FORM, f"{key}: {reading}")
    files = [*released.glob("results/*/*.json"), *released.glob("saved/*.json")]
    assert opened == {file for file in files if file.parent.name != "ledger"}


def test_a_file_of_several_models_says_what_it_has(released):
    file = released / "results" / "canonical" / "models.json"
    with pytest.raises(api.InputError, match=r"several models.*GM3_g\.TS"):
        api.load_fit(file)
    with pytest.raises(api.InputError, match="without its data"):
        api.load_fit(file, "canonical").forecast([1], [12])


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda content: content["record"].update(novelty=1), "field 'novelty'.*upgrade"),
        (lambda content: content["record"]["var"].pop("feedback"), "lacks the field 'feedback'"),
        (lambda content: content["record"].update(states=3), "damaged"),
        (lambda content: content.update(format=99), "format 99.*upgrade"),
        (lambda content: content.update(record={"a": 1}), "no fitted model"),
        (lambda content: content.clear(), "not a record"),
    ],
)
def test_a_file_that_cannot_be_opened_whole_is_refused(released, tmp_path, spoil, message):
    content = json.loads((released / "results" / "favar" / "favar.json").read_text())
    spoil(content)
    (tmp_path / "fit.json").write_text(json.dumps(content))
    with pytest.raises(api.InputError, match=message):
        api.load_fit(tmp_path / "fit.json")
