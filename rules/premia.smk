"""Term premia of every model that has them."""

# The survey's premium goes with the published ones.
OUTSIDE = (*CONFIG.published_premia, "survey_bills") if CONFIG.published_premia else ()
EXTRA_PANELS["race"] = [macro_panel(name) for name in OUTSIDE]


rule gather_term_premia:
    localrule: True
    input:
        premia=race_files("_premia.json"),
        real_yields=from_surveys("real_yields"),
        findings=studies_with_race_premia,
    output:
        premia=f"{RESULTS}/term_premia.parquet",
        shadow_rates=f"{RESULTS}/shadow_rates.parquet",
        components=f"{RESULTS}/components.parquet",
        trends=f"{RESULTS}/trends.parquet",
        policy_path=f"{RESULTS}/policy_path.csv",
    params:
        spec("gather_term_premia"),
    log:
        log_of("gather_term_premia"),
    priority: 4
    conda:
        ENVIRONMENT
    script:
        "../scripts/gather_term_premia.py"
