from dataclasses import replace

import numpy as np
import pytest

from macroterm.panels.calendar import months
from macroterm.report.render.charts import WIDTH, Size, build_figure
from macroterm.report.sections import forecast


def test_the_fan_continues_the_observed_yield(race):
    panel, origin = forecast.fan_chart(race).panels[0], race.yields.index[-1]
    assert panel.series.index.equals(months(origin - 47, origin + 12))
    starts = [*panel.series.loc[origin], *(band.lower[origin] for band in panel.bands)]
    bill = 400 * np.expm1(race.yields.loc[origin, 3] / 400)
    assert starts == pytest.approx([bill] * 5)


def test_the_label_of_the_last_horizon_stays_in_the_picture(race):
    chart = forecast.fan_chart(race)
    figure = build_figure(replace(chart, panels=chart.panels[:1]), size=Size(WIDTH / 3, 1.75))
    [label] = figure.axes[0].texts
    assert label.get_window_extent().x1 <= figure.bbox.x1
    on_floor = replace(chart.panels[0], series=chart.panels[0].series.clip(lower=0), bands=())
    on_floor.series.iloc[-1] = 0
    axes = build_figure(replace(chart, panels=(on_floor,)), size=Size(WIDTH / 3, 1.75)).axes[0]
    assert axes.texts[0].get_window_extent().y0 > axes.bbox.y0


def test_no_event_is_called_impossible(race):
    never = race.view.probabilities.assign(probability=0.0)
    last = forecast.odds(replace(race, view=replace(race.view, probabilities=never)))
    assert last[-1].figure == "<1%"
    assert last[-1].detail.endswith("a chance of <1%.")


def test_a_missing_member_is_named_with_its_reason(pooled, race):
    lacking = pooled(race, "random_walk", "trend_cycle", "expectations")
    omitted = forecast.forecast_findings(
        replace(lacking, left_out={"trend_cycle": "No prices."})
    ).omitted
    assert [(item.part, item.reason) for item in omitted] == [
        ("Trend and cycle (in the pool)", "No prices."),
        ("Expectations (in the pool)", "Not among `race.models`."),
    ]
