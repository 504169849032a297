"""Recursive forecasts of every model, on one curve."""


include: "race_helpers.smk"
include: "premia.smk"


MODELS = CONFIG.race.model_names


rule forecast_origins:
    input:
        **panels_of(CONFIG.race),
    output:
        batch=f"{WORK}/race/{{model}}/{{batch}}.json",
    params:
        forecaster_spec(
            "forecast_origins",
            "first_origin",
            "horizons",
            "maturities",
            "return_maturities",
            "lower_bound",
        ),
    log:
        log_of("forecast_origins", "{model}", "{batch}"),
    group:
        lambda wildcards: "benchmarks" if is_benchmark(wildcards.model) else None
    resources:
        **needs(mem_mb=600, minutes=5),
    conda:
        ENVIRONMENT
    script:
        "../scripts/forecast_origins.py"


rule gather_forecasts:
    localrule: True
    input:
        batches=[
            f"{WORK}/race/{model}/{batch}.json" for model in MODELS for batch in batches_of(model)
        ],
        premia=PREMIA,
    output:
        forecasts=f"{RESULTS}/forecasts.parquet",
        fits=f"{RESULTS}/fits.csv",
    params:
        spec("gather_forecasts", members=CONFIG.race.members),
    log:
        log_of("gather_forecasts"),
    resources:
        **needs(mem_mb=700, minutes=5),
    conda:
        ENVIRONMENT
    script:
        "../scripts/gather_forecasts.py"


rule forecasts:
    input:
        rules.gather_forecasts.output,
        rules.gather_term_premia.output,
        f"{RESULTS}/evaluation.csv",
