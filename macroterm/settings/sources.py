"""The table of public sources, and the sources behind each built-in panel."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Source:
    """One publisher's file.

    `layout` picks the reader. `file` is its name in data/raw and in `local_data`. `addresses` are
    tried in order: {year} and {month} stand for a vintage, and {end} for a year that rolls
    forward. From a .zip, the member of that name or vintage is taken, but the layout `archive`
    is kept whole, and `recent` gathers the later vintages in a zip file. A `current` source should
    reach the last few months.
    """

    title: str
    layout: str
    file: str
    addresses: tuple[str, ...] = ()
    sheet: str | None = None
    vintage: str | None = None
    current: bool = False
    bundled: bool = False


_BOARD = "https://www.federalreserve.gov/data/yield-curve-tables"
_FRED_MD = "https://www.stlouisfed.org/-/media/project/frbstl/stlouisfed/research/fred-md"
_SURVEY = (
    "https://www.philadelphiafed.org/-/media/frbp/assets/surveys-and-data/"
    "survey-of-professional-forecasters"
)
_VINTAGES = (
    f"{_FRED_MD}/monthly/{{year}}-rev-{{month}}-md.csv",
    f"{_FRED_MD}/monthly/{{year}}-{{month}}-md.csv",
    f"{_FRED_MD}/monthly/{{year}}-{{month}}.csv",
)
_ARCHIVE = f"{_FRED_MD}/historical-vintages-of-fred-md-2015-01-to-{{end}}-12.zip"
# The page that links to a file, by how the file's address begins.
_PAGES = {
    f"{_BOARD}/feds200628": "https://www.federalreserve.gov/data/nominal-yield-curve.htm",
    _BOARD: "https://www.federalreserve.gov/data/tips-yield-curve-and-inflation-compensation.htm",
    _FRED_MD: "https://www.stlouisfed.org/research/economists/mccracken/fred-databases",
    "https://fred.": "https://fred.stlouisfed.org/series/{name}",
    _SURVEY: "https://www.philadelphiafed.org/surveys-and-data/real-time-data-research/"
    "survey-of-professional-forecasters",
    "https://www.newyorkfed.": "https://www.newyorkfed.org/research/data_indicators/term-premia-tabs",
}


def page_of(name: str) -> str:
    """The publisher's page for a source, or else its file's folder. Empty without an address."""
    for address in SOURCES[name].addresses[:1]:
        pages = (page for start, page in _PAGES.items() if address.startswith(start))
        return next(pages, f"{address.rpartition('/')[0]}/").format(name=name)
    return ""


def fred_md_vintage(vintage: str) -> Source:
    """FRED-MD as it was published in the month `vintage`."""
    title = f"FRED-MD, vintage {vintage}"
    return Source(title, "fred_md", f"{vintage}.csv", (*_VINTAGES, _ARCHIVE), vintage=vintage)


def _fred(series: str) -> Source:
    address = f"https://fred.stlouisfed.org/graph/fredgraph.csv?id={series}"
    return Source(f"FRED series {series}", "fred", f"{series}.csv", (address,))


def _survey_mean(variable: str, words: str) -> Source:
    title, file = f"Survey of Professional Forecasters, mean {words}", f"mean_{variable}_level.xlsx"
    return Source(title, "table", file, (f"{_SURVEY}/data-files/files/{file}",))


SOURCES: dict[str, Source] = {
    "bundled_fred_md": Source(
        "FRED-MD, bundled vintage 2026-08", "fred_md", "2026-08-md.csv", bundled=True
    ),
    "bundled_GDPC1": replace(_fred("GDPC1"), addresses=(), bundled=True),
    "gsw": Source(
        "Gurkaynak-Sack-Wright nominal curve",
        "gsw",
        "feds200628.csv",
        (f"{_BOARD}/feds200628.csv",),
        current=True,
    ),
    "tips": Source(
        "Gurkaynak-Sack-Wright TIPS curve", "tips", "feds200805.csv", (f"{_BOARD}/feds200805.csv",)
    ),
    "fama_bliss": Source(
        "Unsmoothed Fama-Bliss yields, 1970-2009",
        "yields",
        "UnsmFB_70-09.txt",
        ("http://qed.econ.queensu.ca/jae/2014-v29.1/jungbacker-koopman-van_der_wel/jkv-data.zip",),
    ),
    "fama_bliss_fitted": Source(
        "Diebold and Li's Fama-Bliss yields, 1970-2000",
        "yields",
        "FBFITTED.txt",
        ("https://www.sas.upenn.edu/~fdiebold/papers/paper49/FBFITTED.txt",),
    ),
    "liu_wu": Source("Liu-Wu yields", "yields", "LW_monthly.xlsx"),
    "fred_md": Source(
        "FRED-MD, newest vintage",
        "fred_md",
        "current.csv",
        (*_VINTAGES, f"{_FRED_MD}/monthly/current.csv"),
        current=True,
    ),
    "fred_md_2016": fred_md_vintage("2016-02"),
    "fred_md_from_1999": Source(
        "FRED-MD, archive of the vintages from 1999",
        "archive",
        "historical_fred-md.zip",
        (f"{_FRED_MD}/historical_fred-md.zip",),
    ),
    "fred_md_from_2015": Source(
        "FRED-MD, archive of the vintages from 2015",
        "archive",
        "historical-vintages-of-fred-md.zip",
        (_ARCHIVE,),
    ),
    "fred_md_recent": Source(
        "FRED-MD, vintages after the archives",
        "recent",
        "recent-vintages-of-fred-md.zip",
        _VINTAGES,
        current=True,
    ),
    **{
        series: _fred(series)
        for series in ("GDPC1", "CPIAUCSL", "AHETPI", "DSPIC96", "HSN1F", "TCU", "THREEFYTP10")
    },
    "spf_growth": Source(
        "Survey of Professional Forecasters, median growth",
        "survey",
        "medianGrowth.xlsx",
        (f"{_SURVEY}/historical-data/medianGrowth.xlsx",),
    ),
    "spf_recession": Source(
        "Survey of Professional Forecasters, probability of a decline",
        "survey",
        "prob.xlsx",
        (f"{_SURVEY}/historical-data/prob.xlsx",),
        sheet="RECESS",
    ),
    "spf_tbill": _survey_mean("tbill", "bill rate"),
    "spf_bill10": _survey_mean("bill10", "bill rate over ten years"),
    "spf_cpi": _survey_mean("cpi", "inflation"),
    "spf_cpi10": _survey_mean("cpi10", "inflation over ten years"),
    "liquidity": Source(
        "Pastor-Stambaugh liquidity factors",
        "liquidity",
        "liq_data.txt",
        ("https://finance.wharton.upenn.edu/~stambaug/liq_data_1962_{end}.txt",),
    ),
    "acm": Source(
        "Adrian-Crump-Moench term premia",
        "acm",
        "ACMTermPremium.xls",
        (
            "https://www.newyorkfed.org/medialibrary/media/research/data_indicators/"
            "ACMTermPremium.xls",
        ),
        sheet="ACM Monthly",
    ),
}

CURVES: dict[str, tuple[str, ...]] = {
    "bundled": ("bundled_fred_md",),
    "gsw": ("gsw",),
    "gsw_extrapolated": ("gsw",),
    "fama_bliss": ("fama_bliss",),
    "fama_bliss_fitted": ("fama_bliss_fitted",),
    "liu_wu": ("liu_wu",),
    "tips": ("tips",),
}

NO_MACRO, FRED_MD_VINTAGES = "none", "fred_md_vintages"
MACRO_PANELS: dict[str, tuple[str, ...]] = {
    "bundled": ("bundled_fred_md",),
    "bundled_gdp": ("bundled_GDPC1",),
    "fred_md": ("fred_md",),
    "fred_md_2016": ("fred_md_2016", "AHETPI", "DSPIC96", "HSN1F", "TCU"),
    FRED_MD_VINTAGES: ("fred_md_from_1999", "fred_md_from_2015", "fred_md_recent"),
    "gdp": ("GDPC1", "CPIAUCSL"),
    "survey": ("spf_growth", "spf_recession"),
    "survey_bills": ("spf_bill10",),
    "liquidity": ("liquidity",),
    "acm": ("acm",),
    "kim_wright": ("THREEFYTP10",),
    NO_MACRO: (),
}

# Others' estimates, which only a chart shows. A run goes on without one that cannot be had.
OPTIONAL_PANELS = ("acm", "kim_wright", "survey_bills")
# What `data.surveys: spf` reads. It is optional too, and TIPS only split the premium in two.
SURVEY_SOURCES = ("spf_tbill", "spf_bill10", "spf_cpi", "spf_cpi10", "tips")
