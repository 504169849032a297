"""Speed beside a peer or a plain baseline. Run `make bench`."""

import os

# Every benchmark runs on one thread. BLAS reads these when numpy is first imported.
os.environ.update(
    dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
)
