"""What revisions were worth: a race on vintages, run again on the newest one."""

REVISIONS = [f"{WORK}/revised/revisions.json"] * ON_VINTAGES


rule forecast_revised:
    input:
        **panels_of(CONFIG.race),
        surveys=from_surveys("surveys"),
    output:
        batch=f"{WORK}/revised/batches/{{team}}/{{batch}}.json",
    params:
        revised_spec,
    log:
        log_of("forecast_revised", "{team}", "{batch}"),
    priority: 20
    resources:
        **needs(mem_mb=900, minutes=15),
    conda:
        ENVIRONMENT
    script:
        "../scripts/forecast_revised.py"


rule compare_revisions:
    localrule: True
    input:
        **panels_of(CONFIG.race),
        forecasts=rules.gather_forecasts.output.forecasts,
        batches=race_files(".json", "revised", list(filter(is_compared, CONFIG.race.model_names))),
    output:
        revisions=f"{WORK}/revised/revisions.json",
    params:
        spec(
            "compare_revisions",
            sample=CONFIG.sample_of(CONFIG.race),
            request=REQUEST,
            pool=CONFIG.race.pool_recipe,
        ),
    log:
        log_of("compare_revisions"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/compare_revisions.py"
