"""Linear algebra on small matrices for use inside kernels, where LAPACK's overhead dominates.

Each function works in place on the leading `size` rows and columns, so one buffer serves matrices
of changing size.
"""

import math

from macroterm.arrays import Array
from macroterm.numerics.compiled import kernel


@kernel
def cholesky(matrix: Array, size: int) -> float:
    """Overwrite the lower triangle with its factor. Gives log det, or nan if not positive."""
    log_determinant = 0.0
    for column in range(size):
        for row in range(column, size):
            total = matrix[row, column]
            for inner in range(column):
                total -= matrix[row, inner] * matrix[column, inner]
            if row > column:
                matrix[row, column] = total / matrix[column, column]
            elif total > 0.0:
                matrix[row, row] = math.sqrt(total)
                log_determinant += math.log(total)
            else:
                return math.nan
    return log_determinant


@kernel
def cholesky_solve(factor: Array, vector: Array, size: int) -> None:
    """Overwrite `vector` with the solution of (factor factor') x = vector."""
    for row in range(size):
        total = vector[row]
        for inner in range(row):
            total -= factor[row, inner] * vector[inner]
        vector[row] = total / factor[row, row]
    for row in range(size - 1, -1, -1):
        total = vector[row]
        for inner in range(row + 1, size):
            total -= factor[inner, row] * vector[inner]
        vector[row] = total / factor[row, row]
