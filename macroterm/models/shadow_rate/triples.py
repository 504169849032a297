"""Vectors of three and 3 x 3 matrices as tuples, which compiled code keeps in registers."""

import math

from macroterm.arrays import Array
from macroterm.numerics.compiled import kernel

Vector = tuple[float, float, float]
Matrix = tuple[Vector, Vector, Vector]

ZERO = (0.0, 0.0, 0.0)
ZEROS = (ZERO, ZERO, ZERO)


@kernel
def row(table: Array, i: int) -> Vector:
    return table[i, 0], table[i, 1], table[i, 2]


@kernel
def rows(table: Array, i: int) -> Matrix:
    return row(table, i), row(table, i + 1), row(table, i + 2)


@kernel
def put_row(table: Array, i: int, u: Vector) -> None:
    table[i, 0], table[i, 1], table[i, 2] = u


@kernel
def put_rows(table: Array, i: int, a: Matrix) -> None:
    put_row(table, i, a[0])
    put_row(table, i + 1, a[1])
    put_row(table, i + 2, a[2])


@kernel
def dot(u: Vector, v: Vector) -> float:
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]


@kernel
def moved(u: Vector, weight: float, v: Vector) -> Vector:
    """u + weight v."""
    return u[0] + weight * v[0], u[1] + weight * v[1], u[2] + weight * v[2]


@kernel
def added(a: Matrix, weight: float, b: Matrix) -> Matrix:
    """a + weight b."""
    return moved(a[0], weight, b[0]), moved(a[1], weight, b[1]), moved(a[2], weight, b[2])


@kernel
def with_outer(a: Matrix, weight: float, u: Vector, v: Vector) -> Matrix:
    """a + weight u v'."""
    return (
        moved(a[0], weight * u[0], v),
        moved(a[1], weight * u[1], v),
        moved(a[2], weight * u[2], v),
    )


@kernel
def applied(a: Matrix, u: Vector) -> Vector:
    return dot(a[0], u), dot(a[1], u), dot(a[2], u)


@kernel
def transposed(a: Matrix) -> Matrix:
    return (a[0][0], a[1][0], a[2][0]), (a[0][1], a[1][1], a[2][1]), (a[0][2], a[1][2], a[2][2])


@kernel
def product(a: Matrix, b: Matrix) -> Matrix:
    columns = transposed(b)
    return applied(columns, a[0]), applied(columns, a[1]), applied(columns, a[2])


@kernel
def sandwiched(a: Matrix, b: Matrix) -> Matrix:
    """a b a' for a symmetric b, exactly symmetric itself."""
    left = product(a, b)
    xy, xz, yz = dot(left[0], a[1]), dot(left[0], a[2]), dot(left[1], a[2])
    return (dot(left[0], a[0]), xy, xz), (xy, dot(left[1], a[1]), yz), (xz, yz, dot(left[2], a[2]))


@kernel
def inverted(a: Matrix) -> tuple[Matrix, float]:
    """The inverse and the determinant of a symmetric matrix; NaN if it is not positive definite."""
    # By a = L D L', since cofactors lose the digits of a nearly singular matrix.
    first = 1.0 / a[0][0]
    l10, l20 = a[1][0] * first, a[2][0] * first
    d1 = a[1][1] - l10 * a[1][0]
    l21 = (a[2][1] - l20 * a[1][0]) / d1
    d2 = a[2][2] - l20 * a[2][0] - l21 * l21 * d1
    second, third = (-l10, 1.0, 0.0), (l10 * l21 - l20, -l21, 1.0)
    inverse = with_outer(((first, 0.0, 0.0), ZERO, ZERO), 1.0 / d1, second, second)
    positive = a[0][0] > 0.0 and d1 > 0.0 and d2 > 0.0
    return with_outer(inverse, 1.0 / d2, third, third), a[0][0] * d1 * d2 if positive else math.nan
