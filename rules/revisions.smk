"""What revisions were worth: a race on vintages, run again on the newest one."""

REVISIONS = [f"{WORK}/revised/revisions.json"] * ON_VINTAGES
# A model that may use macro data, and the rest of the pool.
COMPARED = [
    model
    for model in CONFIG.race.model_names
    if not (entry := CONFIG.race.registered(model))
    or entry.needs == "macro"
    or model in CONFIG.race.pool_recipe.members
]


rule forecast_revised:
    input:
        **panels_of(CONFIG.race),
        surveys=from_surveys("surveys"),
    output:
        batch=f"{WORK}/revised/batches/{{team}}/{{batch}}.json",
    params:
        lambda wildcards: race_spec("forecast_revised", wildcards.team, COMPARED),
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
        batches=race_files(".json", "revised", COMPARED),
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
