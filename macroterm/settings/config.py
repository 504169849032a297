"""The whole config, and the checks that span its sections."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any, Self

from pydantic import Field, create_model, model_validator

from macroterm.files import suits_snakemake
from macroterm.settings.base import Month, Sample, Section, StudySection
from macroterm.settings.benchmarks import BenchmarkModel
from macroterm.settings.data import DataSettings
from macroterm.settings.evaluation import EvaluationSettings
from macroterm.settings.loading.problems import checked
from macroterm.settings.market import Market
from macroterm.settings.race import RaceSettings
from macroterm.settings.register import REGISTER, Entry, imported
from macroterm.settings.scenarios import Scenario
from macroterm.settings.studies.canonical import CanonicalStudy
from macroterm.settings.studies.favar import FavarStudy
from macroterm.settings.studies.inflation_factor import InflationFactorStudy
from macroterm.settings.studies.macro_risks import MacroRisksStudy
from macroterm.settings.studies.macro_yields import MacroYieldsStudy

STUDIES = ("inflation_factor", "macro_yields", "favar", "canonical", "macro_risks")

_OWN_SECTIONS: dict[str, Any] = {
    entry.section: (imported(entry.settings), imported(entry.settings)())
    for entry in REGISTER.values()
    if entry.settings
}
ModelSections = create_model(
    "ModelSections",
    __base__=Section,
    __doc__="Settings of the models that belong to none of the five studies.",
    **_OWN_SECTIONS,
)


class Config(Section):
    """Every key of the config. The defaults are those of the default preset."""

    results_dir: str = Field("results/bundled", min_length=1, description="Where results go.")
    archive_dir: str | None = Field(
        None,
        min_length=1,
        description="Where [issued outlooks](archive.md) are kept; by default `archive/` and the "
        "name of the results' folder.",
    )
    compare_with: date | None = Field(
        None,
        description="Date of the archived outlook that changes are measured from; by default the "
        "latest before the curve's date.",
    )
    seed: int = Field(1, ge=0, description="Root of every random stream.")
    local_data: str | None = Field(
        None,
        description="A folder, never written, in which a source's file is looked for by name "
        "before any download.",
    )
    offline: bool = Field(False, description="A missing file is an error, never a download.")
    end: Month | None = Field(None, description="Last month used; by default the last with yields.")
    scorecard: bool = Field(
        False,
        description="Compare the studies with their papers' published figures. It makes sense "
        "on the papers' own samples only.",
    )
    data: DataSettings = DataSettings()
    market: Market = Market()
    race: RaceSettings = RaceSettings()
    benchmarks: BenchmarkModel = BenchmarkModel()
    models: ModelSections = ModelSections()
    evaluation: EvaluationSettings = EvaluationSettings()
    scenarios: dict[str, Scenario] | None = Field(
        None,
        description="[Paths for some yields or macro series](scenarios.md), by a name of your "
        "choice. By default one example is shown, and `{}` shows none.",
    )
    inflation_factor: InflationFactorStudy = InflationFactorStudy()
    macro_yields: MacroYieldsStudy = MacroYieldsStudy()
    favar: FavarStudy = FavarStudy()
    canonical: CanonicalStudy = CanonicalStudy()
    macro_risks: MacroRisksStudy = MacroRisksStudy()

    @property
    def archive(self) -> Path:
        """The folder of the issued outlooks."""
        name = Path(self.results_dir).absolute().name
        return Path(self.archive_dir or f"archive/{name}").expanduser()

    @property
    def studies(self) -> tuple[str, ...]:
        """Names of the enabled studies."""
        return tuple(name for name in STUDIES if getattr(self, name).enabled)

    def curve_of(self, section: StudySection) -> str:
        """The name of the curve that the race or a study uses."""
        return section.yields or self.data.yields

    def macro_of(self, section: StudySection) -> str:
        """The name of the macro panel that the race or a study uses."""
        return section.macro or self.data.macro

    def market_of(self, section: StudySection) -> Market:
        """The market of the race or of a study, with `united_states` decided."""
        curve = self.curve_of(section)
        if curve not in self.data.curves and curve != self.curve_of(self.race):
            return Market(united_states=True)
        if self.market.united_states is not None:
            return self.market
        while curve in self.data.curves:
            curve = self.data.curves[curve].short_end or ""
        return self.market.model_copy(update={"united_states": bool(curve)})

    @property
    def published_premia(self) -> tuple[str, ...]:
        """Names of the published premia to show. A market outside the United States has none."""
        return () if self.market.united_states is False else self.evaluation.published_premia

    @property
    def has_surveys(self) -> bool:
        """Whether the race gets `data.surveys`. The US survey says nothing of another market."""
        foreign = self.data.surveys == "spf" and not self.market_of(self.race).united_states
        return self.race.enabled and self.data.surveys is not None and not foreign

    def recessions_of(self, section: StudySection) -> tuple[tuple[str, str], ...] | None:
        """The peaks and troughs to shade. None stands for the NBER's."""
        own = self.evaluation.recessions
        return own if own is not None or self.market_of(section).united_states else ()

    def sample_of(self, section: StudySection) -> Sample:
        """The sample of the race or a study. It ends at the earlier of its `end` and the run's."""
        return Sample(
            start=section.start,
            end=min(filter(None, (self.end, section.end)), default=None),
            macro_lag=self.data.macro_lag,
            outliers=self.data.outliers,
            vintage_delay=self.data.vintage_delay,
        )

    def settings_of(self, entry: Entry) -> Section:
        """The settings of one estimation of a built-in model."""
        section = getattr(self.models if entry.settings else self, entry.section)
        return getattr(section, "model", section)

    def forecaster(self, name: str) -> tuple[str, dict[str, Any]]:
        """The `module:Class` of a model in the race, and its settings."""
        extra, registered = self.race.extra_models.get(name), self.race.registered(name)
        if registered is None:
            assert extra
            return extra.forecaster, extra.settings
        settings = self.settings_of(registered)
        american = getattr(settings, "funds_rate", None) == "FEDFUNDS"
        if american and not self.market_of(self.race).united_states:
            settings = settings.model_copy(update={"funds_rate": None})
        if extra:
            merged = settings.model_dump() | extra.settings
            settings = checked(type(settings), merged, f"race.extra_models.{name}.settings")
        return registered.target, settings.model_dump(mode="json")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.local_data and not Path(self.local_data).is_dir():
            raise ValueError(f"`local_data` is {self.local_data!r}, which is not a folder")
        if not suits_snakemake(self.results_dir):
            raise ValueError(
                "`results_dir` cannot hold control characters, nor {, } or a <word>, which "
                "Snakemake takes for placeholders"
            )
        for name in ("race", *STUDIES):
            section = getattr(self, name)
            for key in ("yields", "real_yields"):
                _check_panel(f"{name}.{key}", getattr(section, key, None), self.data.curve_names)
            for key in ("macro", "gdp", "survey", "liquidity"):
                _check_panel(f"{name}.{key}", getattr(section, key, None), self.data.macro_names)
            if section.enabled and self.end and section.start and section.start > self.end:
                raise ValueError(f"`end` ({self.end}) is before `{name}.start` ({section.start})")
        last = self.sample_of(self.race).end
        if self.race.enabled and last and last < self.race.first_origin:
            raise ValueError(
                f"`end` ({last}) is before `race.first_origin` ({self.race.first_origin}): "
                "move either"
            )
        for name in self.race.extra_models:
            file = self.forecaster(name)[0].rpartition(":")[0]
            if file.endswith(".py") and not Path(file).is_file():
                raise ValueError(f"`race.extra_models.{name}.forecaster`: there is no file {file}")
        return self


def _check_panel(key: str, name: str | None, names: tuple[str, ...]) -> None:
    if name is not None and name not in names:
        raise ValueError(f"`{key}` is {name!r}: choose from {', '.join(names)}")


def load_config(values: Mapping[str, Any]) -> Config:
    """The merged settings as a `Config`, or an InputError with a line for each fault."""
    return checked(Config, _with_nulls(values))


def _with_nulls(value: Any) -> Any:
    """`value` with None for the text "null", which Snakemake's --config leaves in mappings."""
    if isinstance(value, Mapping):
        return {key: _with_nulls(item) for key, item in value.items()}
    return None if value == "null" else value
