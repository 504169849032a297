"""Term premia of every model that has them, from a fit to the whole sample."""


include: "premia_helpers.smk"


PREMIA = [
    f"{WORK}/race/{model}/term_premia.json"
    for model in CONFIG.race.model_names
    if may_have_premia(model)
]


rule estimate_term_premia:
    input:
        **panels_of(CONFIG.race),
    output:
        premia=f"{WORK}/race/{{model}}/term_premia.json",
    params:
        forecaster_spec("estimate_term_premia", "maturities"),
    log:
        log_of("estimate_term_premia", "{model}"),
    group:
        "premia"
    resources:
        **needs(mem_mb=600, minutes=2),
    conda:
        ENVIRONMENT
    script:
        "../scripts/estimate_term_premia.py"


rule gather_term_premia:
    localrule: True
    input:
        premia=PREMIA,
        findings=studies_with_race_premia(),
    output:
        premia=f"{RESULTS}/term_premia.parquet",
    params:
        spec("gather_term_premia"),
    log:
        log_of("gather_term_premia"),
    resources:
        **needs(mem_mb=400, minutes=5),
    conda:
        ENVIRONMENT
    script:
        "../scripts/gather_term_premia.py"
