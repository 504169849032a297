import pandas as pd

from macroterm.panels.labels import labels


def test_labels_share_neither_a_name_nor_a_type():
    labels([12, 24]).name = "maturity"
    for names in ([12, 24], [12.0, 24.0], ["a", "b"], []):
        pd.testing.assert_index_equal(labels(names), pd.Index(names), exact=True)
