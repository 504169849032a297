"""The inflation factor of Audrino, Corsi and Filipova: Monte Carlos and bond returns."""

INFLATION = CONFIG.inflation_factor


rule simulate_inflation_paths:
    input:
        generation,
    output:
        paths=f"{WORK}/inflation_factor/paths/{{paths}}.parquet",
    params:
        spec("simulate_inflation_paths", seed=CONFIG.seed, variants=CONFIG.scorecard),
    log:
        log_of("simulate_inflation_paths", "{paths}"),
    priority: 6
    resources:
        **needs(mem_mb=600, minutes=5 + INFLATION.paths_per_job // 500),
    conda:
        ENVIRONMENT
    script:
        "../scripts/simulate_inflation_paths.py"


rule apply_inflation_factor:
    input:
        **panels_of(INFLATION),
    output:
        application=f"{WORK}/inflation_factor/application.json",
    params:
        spec(
            "apply_inflation_factor",
            settings=INFLATION.model_dump(exclude={"enabled", "paths", "paths_per_job"}),
            sample=CONFIG.sample_of(INFLATION),
            seed=CONFIG.seed,
            variants=CONFIG.scorecard,
            united_states=CONFIG.market_of(INFLATION).united_states,
        ),
    log:
        log_of("apply_inflation_factor"),
    priority: 6
    resources:
        **needs(mem_mb=700, minutes=5),
    conda:
        ENVIRONMENT
    script:
        "../scripts/apply_inflation_factor.py"


rule summarise_inflation_factor:
    localrule: True
    input:
        application=rules.apply_inflation_factor.output.application,
        paths=[
            f"{WORK}/inflation_factor/paths/{paths}.parquet"
            for paths in path_batches(INFLATION.paths, INFLATION.paths_per_job)
        ],
    output:
        findings=findings_of("inflation_factor"),
    params:
        spec("summarise_inflation_factor"),
    log:
        log_of("summarise_inflation_factor"),
    priority: 6
    conda:
        ENVIRONMENT
    script:
        "../scripts/summarise_inflation_factor.py"
