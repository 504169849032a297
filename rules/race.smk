"""Recursive forecasts of every model, on one curve."""


include: "race_helpers.smk"
include: "premia.smk"


rule forecast_origins:
    input:
        **panels_of(CONFIG.race),
        surveys=from_surveys("surveys"),
        vintages=VINTAGES,
    output:
        batch=f"{WORK}/race/batches/{{team}}/{{batch}}.json",
        premia=f"{WORK}/race/batches/{{team}}/{{batch}}_premia.json",
        warm_up=f"{WORK}/race/batches/{{team}}/{{batch}}_warm_up.json",
    wildcard_constraints:
        batch=r"\d+of\d+",
    params:
        team_spec,
    log:
        log_of("forecast_origins", "{team}", "{batch}"),
    priority: 25
    resources:
        **needs(mem_mb=900, minutes=15),
    conda:
        ENVIRONMENT
    script:
        "../scripts/forecast_origins.py"


rule gather_forecasts:
    localrule: True
    input:
        announced(f"{WORK}/race/left_out.json"),
        **panels_of(CONFIG.race),
        batches=race_files(".json"),
        premia=race_files("_premia.json"),
        warm_up=race_files("_warm_up.json"),
    output:
        forecasts=f"{RESULTS}/forecasts.parquet",
        fits=f"{RESULTS}/fits.csv",
        premia_by_origin=f"{RESULTS}/term_premia_by_origin.parquet",
        warm_up=f"{WORK}/race/warm_up.parquet",
        left_out=f"{WORK}/race/left_out.json",
    params:
        spec(
            "gather_forecasts",
            sample=CONFIG.sample_of(CONFIG.race),
            request=REQUEST,
            members=CONFIG.race.members,
            pool=CONFIG.race.pool_recipe,
            optional=[m for m in CONFIG.race.model_names if leniency_of(CONFIG.race, m) != "none"],
        ),
    log:
        log_of("gather_forecasts"),
    priority: 4
    conda:
        ENVIRONMENT
    script:
        "../scripts/gather_forecasts.py"


include: "revisions.smk"


rule forecasts:
    input:
        rules.gather_forecasts.output,
        rules.gather_term_premia.output,
        f"{RESULTS}/evaluation.csv",
