"""Every kind of fitted model that the first release stored opens, and gives its numbers."""

import json

import pytest

from macroterm import api
from tests.released.frozen import assert_same, corrected_premium, frozen


def test_every_stored_fit_opens_and_gives_its_numbers(released):
    stored = frozen(released / "stored_fits.json")
    files = {key.partition(":")[0] for key in stored}
    assert files == {f"{f.parent.name}/{f.name}" for f in (released / "results").glob("*/*.json")}
    for key, expected in stored.items():
        file, _, name = key.partition(":")
        fit = api.load_fit(released / "results" / file, name or None)
        assert_same(fit.status.loglik, expected["loglik"], key)
        assert fit.status.converged == expected["converged"]
        if name:  # the canonical study stores its models without their data
            loadings = expected["yield_loadings"]
            assert fit.estimates.curve.loadings[:3] == pytest.approx(loadings.to_numpy()[:3])
            assert fit.params.notna().all()
            assert fit.impulse_responses(2).notna().all(axis=None)
            continue
        factors = fit.factors.rename(index=str).loc[expected["factors"].index]
        assert_same(factors, expected["factors"], key)
        if "forecast" in expected:
            assert_same(fit.forecast([1, 12], [3, 24, 120]), expected["forecast"], key)
        if "term_premium" in expected:
            premia, rates = fit.term_premia([24, 120]), expected["expected_short_rate"]
            found = premia.expected_short_rate.rename(index=str).loc[rates.index]
            assert_same(found, rates, key)
            found = premia.term_premium.rename(index=str).loc[rates.index]
            if file.startswith("macro_risks"):  # its record has the fitted maturities only
                found, rates = found[[120]], rates[["120"]]
            assert_same(found, corrected_premium(rates, released), key)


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
        (lambda content: content.update(format=2), "format 2.*upgrade"),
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
