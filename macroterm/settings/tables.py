"""How to read a user's own table. Whatever is left unset is detected, or refused if ambiguous."""

from typing import Annotated, Literal

from pydantic import AfterValidator, ConfigDict, Field

from macroterm.settings.base import Maturity, Name, Section, Transform

DateOrder = Literal["dmy", "mdy", "ymd"]
Units = Literal["percent", "decimal", "basis_points"]
MaturityUnit = Literal["days", "months", "years"]
Quotes = Literal[
    "continuous", "annual", "semiannual", "par_annual", "par_semiannual", "discount_factors"
]


def _encoding(name: str) -> str:
    try:
        "a".encode(name)
    except LookupError:
        raise ValueError("use the name of a text encoding, such as cp1250 or shift_jis") from None
    return name


class TableFile(Section):
    """A file of dated rows."""

    model_config = ConfigDict(coerce_numbers_to_str=True)

    file: str = Field(
        min_length=1,
        description="CSV or other delimited text (also in .gz or .zip), xlsx, xls, parquet or "
        "Stata, or a folder of such files. A relative path starts from the working directory, "
        "then from `local_data`.",
    )
    sheet: str | None = Field(None, description="The sheet, if several hold a table.")
    encoding: Annotated[str, AfterValidator(_encoding)] | None = Field(
        None, description="Encoding of a text file that is not UTF-8, UTF-16 or cp1252."
    )
    date_column: str | None = Field(None, description="Heading of the dates.")
    series_column: str | None = Field(
        None, description="Heading of the column that names each row's series in a long table."
    )
    value_column: str | None = Field(None, description="Heading of the values in a long table.")
    select: dict[str, str] = Field(
        {}, description="Read only the rows that have these values under these headings."
    )
    date_order: DateOrder | None = Field(None, description="How to read 01/02/2020.")
    decimal: Literal["point", "comma"] | None = Field(None, description="The decimal mark.")
    missing: tuple[str, ...] = Field(
        (), description="Marks of a missing value besides the usual ones, such as -99."
    )
    monthly: Literal["last", "mean"] = Field(
        "last", description="A month's value when it has several dates."
    )


class CurveFile(TableFile):
    """The user's own yield curve."""

    units: Units | None = Field(
        None, description="Unset means percent, and values that do not look like it are refused."
    )
    quotes: Quotes | None = Field(
        None,
        description="Compounding of zero-coupon yields, or par yields with yearly or half-yearly "
        "coupons, from which a zero curve is bootstrapped; or discount factors. Unset means "
        "what the headings or titles say, and otherwise continuous.",
    )
    maturity_unit: MaturityUnit | None = Field(
        None,
        description="Unit of maturities written as bare numbers; unset means months. For a "
        "curve's parameters, that of the decay times; unset means years.",
    )
    maturities: dict[str, Maturity] = Field(
        {}, description="The headings to use, each with its maturity in months."
    )
    short_end: Name | None = Field(
        None, description="Another curve, which supplies the maturities below this one's shortest."
    )


class MacroFile(TableFile):
    """The user's own macro series."""

    series: tuple[str, ...] = Field((), description="The series to read; by default all.")
    transforms: dict[str, Transform] = Field(
        {},
        description="Each series' transformation to stationarity. Models that take principal "
        "components of the whole panel use the series that have one.",
    )
    transformed: bool = Field(
        False,
        description="The series are growth rates or the like already, and no model transforms "
        "them again. It gives each the transformation `as_is`, unless `transforms` names it.",
    )
    extends: Name | None = Field(None, description="Another macro panel, to which these are added.")
