"""The bands and the view, why the forecast moved, and what if. Only the first rule estimates."""

from dataclasses import replace

from macroterm.outlook import archive_index
from macroterm.settings.scenarios import SCENARIO_MODELS

POOL_MEMBERS = CONFIG.race.pool_recipe.members
ARCHIVE_TOKEN = archive_index.token(CONFIG.archive, Path(RESULTS))
CURVE_RECORD = f"{WORK}/sources/yields_{CONFIG.curve_of(CONFIG.race)}.json"


rule fit_latest:
    input:
        **panels_of(CONFIG.race),
        surveys=from_surveys("surveys"),
        vintages=VINTAGES,
        curve=CURVE_RECORD,
        race=race_files(".json"),  # so that a race which is forced to run takes this job along
    output:
        latest=f"{WORK}/outlook/latest.json",
    params:
        spec(
            "fit_latest",
            entrants=[
                entrant(model)
                for model in CONFIG.race.model_names
                if model in (*POOL_MEMBERS, *SCENARIO_MODELS)
            ],
            members=POOL_MEMBERS,
            sample=CONFIG.sample_of(CONFIG.race),
            first_origin=CONFIG.race.first_origin,
            warm_up=CONFIG.race.warm_up,
            archive=str(CONFIG.archive),
            entries=ARCHIVE_TOKEN,
            compare_with=CONFIG.compare_with and str(CONFIG.compare_with),
            request=REQUEST[:2],
        ),
    log:
        log_of("fit_latest"),
    priority: 4
    resources:
        **needs(mem_mb=700, minutes=5),
    conda:
        ENVIRONMENT
    script:
        "../scripts/fit_latest.py"


rule explain_outlook:
    localrule: True
    input:
        **panels_of(CONFIG.race),
        latest=rules.fit_latest.output.latest,
        fits=rules.gather_forecasts.output.fits,
        forecasts=rules.gather_forecasts.output.forecasts,
        warm_up=rules.gather_forecasts.output.warm_up,
        curve=CURVE_RECORD,
    output:
        view=f"{RESULTS}/view.parquet",
        paths=f"{RESULTS}/paths.parquet",
        returns=f"{RESULTS}/returns.csv",
        quantiles=f"{RESULTS}/quantiles.parquet",
        draws=f"{RESULTS}/draws.parquet",
        probabilities=f"{RESULTS}/probabilities.csv",
        scores=f"{RESULTS}/band_scores.csv",
        changes=f"{RESULTS}/changes.csv",
        archive_scores=f"{RESULTS}/archive_scores.csv",
        standing=f"{WORK}/outlook/standing.json",
        scenarios=f"{RESULTS}/scenarios.parquet",
        uncertainty=f"{WORK}/outlook/uncertainty.json",
        tables=f"{WORK}/outlook/view.json",
        releases=f"{WORK}/outlook/releases.json",
        outcomes=f"{WORK}/outlook/outcomes.json",
    params:
        spec(
            "explain_outlook",
            sample=CONFIG.sample_of(CONFIG.race),
            request=REQUEST[:2],
            pool=CONFIG.race.pool_recipe,
            settings=CONFIG.evaluation.model_dump(
                include={"bands", "headline_maturities", "scenario_baseline"}
            ),
            united_states=CONFIG.market_of(CONFIG.race).united_states,
            scenarios=CONFIG.scenarios,
            basis=[
                *(replace(entrant(m), retry="") for m in CONFIG.race.model_names if m in POOL_MEMBERS),
                CONFIG.sample_of(CONFIG.race).model_dump(exclude={"end"}),
                CONFIG.race.pool_recipe,
                REQUEST[:2],
            ],
            archive=str(CONFIG.archive),
            entries=ARCHIVE_TOKEN,
        ),
    log:
        log_of("explain_outlook"),
    priority: 4
    conda:
        ENVIRONMENT
    script:
        "../scripts/explain_outlook.py"
