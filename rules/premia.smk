"""Term premia of every model that has them, and what the pages say of them."""


include: "premia_helpers.smk"


# The survey's premium goes with the published ones.
OUTSIDE = (*CONFIG.published_premia, "survey_bills") if CONFIG.published_premia else ()
EXTRA_PANELS["race"] = [macro_panel(name) for name in OUTSIDE]


rule gather_term_premia:
    localrule: True
    input:
        premia=race_files("_premia.json"),
        findings=studies_with_race_premia,
    output:
        premia=f"{RESULTS}/term_premia.parquet",
        shadow_rates=f"{RESULTS}/shadow_rates.parquet",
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


rule summarise_premia:
    localrule: True
    input:
        **panels_of(CONFIG.race),
        premia=rules.gather_term_premia.output.premia,
        shadow_rates=rules.gather_term_premia.output.shadow_rates,
        by_origin=f"{RESULTS}/term_premia_by_origin.parquet",
        published=EXTRA_PANELS["race"],
    output:
        briefing=f"{WORK}/outlook/premium.json",
        section=f"{WORK}/race/premia.json",
    params:
        spec(
            "summarise_premia",
            sample=CONFIG.sample_of(CONFIG.race),
            market=CONFIG.market_of(CONFIG.race),
            asked=CONFIG.published_premia,
            own_models=list(CONFIG.race.extra_models),
        ),
    log:
        log_of("summarise_premia"),
    resources:
        **needs(mem_mb=500, minutes=5),
    conda:
        ENVIRONMENT
    script:
        "../scripts/summarise_premia.py"
