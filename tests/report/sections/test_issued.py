from dataclasses import replace

import numpy as np
import pandas as pd

from macroterm.outlook.archive import SCORE_COLUMNS, Entry, Standing
from macroterm.report.sections.issued import issued_findings

DAY = pd.Timestamp("2004-01-15")
ROWS = [
    (DAY, 1, 3, 2.1, 2.3, 2.0, 2.0, 1.5, 2.5),
    (DAY, 1, 120, 4.7, 4.3, 4.0, 4.0, 4.1, 5.3),
    (DAY, 3, 120, 4.5, 4.3, 4.0, 4.0, np.nan, np.nan),
]


def test_errors_are_in_basis_points_and_a_missing_band_is_no_miss(race):
    scores = pd.DataFrame(ROWS, columns=SCORE_COLUMNS)
    standing = Standing(Entry("2004-06-30", "", "", []), True, "", scores, 1, 2)
    found = issued_findings(replace(race, standing=standing))
    np.testing.assert_allclose(found.tables[0].frame, [[2, 50, 30, 0, 50], [1, 50, 30, 0, np.nan]])
    for part in ("50 basis points", "30 for no change", "held 50%", "1 outlook archived"):
        assert part in found.summary[0]
    assert "2 months, which proves little" in found.summary[0]  # February and April
    assert "2 outlooks" in found.omitted[0].part
    assert not issued_findings(replace(race, standing=replace(standing, scores=scores[:0]))).summary
