from matplotlib import style as matplotlib_style
from matplotlib.backends.backend_agg import FigureCanvasAgg

from macroterm.report.render import style
from macroterm.report.render.charts import build_figure
from macroterm.settings.register import REGISTER


def test_every_model_has_a_name_and_a_colour_of_its_own():
    pens = style.pens([*REGISTER, "mine", "yours"], own_models=["mine", "yours"])
    assert len({pen.colour for pen in pens.values()}) == len(pens)
    assert style.pens(["yours"], own_models=["mine", "yours"])["yours"] == pens["yours"]


def test_headings_and_legends_stay_on_the_figure_and_apart(study):
    with matplotlib_style.context(style.PARAMETERS):
        figure = build_figure(study.charts[0])
        FigureCanvasAgg(figure).draw()
        boxes = [item.get_window_extent() for item in [*figure.texts, *figure.legends]]
        boxes += [axes.yaxis.get_tightbbox() for axes in figure.axes]
    for number, box in enumerate(boxes):
        assert figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max)
        assert not box.count_overlaps([*boxes[:number], *(axes.bbox for axes in figure.axes)])
