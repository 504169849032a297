"""The macro-yields study: fits to the whole sample, recursive forecasts and a bootstrap."""

MACRO_YIELDS = CONFIG.macro_yields
MACRO_YIELDS_VARIANTS = {"model", "both_loadings", "nominal_consumption", "sensitivity"}


rule examine_macro_yields:
    input:
        **panels_of(MACRO_YIELDS),
    output:
        in_sample=f"{WORK}/macro_yields/in_sample.json",
    params:
        spec(
            "examine_macro_yields",
            study=MACRO_YIELDS.model_dump(
                include=MACRO_YIELDS_VARIANTS | {"production", "prices", "max_factors"}
            ),
            benchmarks=CONFIG.benchmarks,
            sample=CONFIG.sample_of(MACRO_YIELDS),
        ),
    log:
        log_of("examine_macro_yields"),
    priority: 5
    resources:
        **needs(mem_mb=700, minutes=10),
    conda:
        ENVIRONMENT
    script:
        "../scripts/examine_macro_yields.py"


rule forecast_macro_yields:
    input:
        **panels_of(MACRO_YIELDS),
    output:
        batch=f"{WORK}/macro_yields/forecasts/{{batch}}.json",
    params:
        lambda wildcards: spec(
            "forecast_macro_yields",
            race=shared_with_macro_yields_study(),
            study=MACRO_YIELDS.model_dump(
                include=MACRO_YIELDS_VARIANTS | {"start", "first_origin", "horizons"}
            ),
            benchmarks=CONFIG.benchmarks,
            sample=CONFIG.sample_of(MACRO_YIELDS),
        ),
    log:
        log_of("forecast_macro_yields", "{batch}"),
    priority: 15
    resources:
        **needs(mem_mb=700, minutes=20),
    conda:
        ENVIRONMENT
    script:
        "../scripts/forecast_macro_yields.py"


rule bootstrap_macro_yields:
    input:
        **panels_of(MACRO_YIELDS),
    output:
        draws=f"{WORK}/macro_yields/bootstrap/{{loadings,anchored|free}}_{{paths}}.json",
    params:
        lambda wildcards: spec(
            "bootstrap_macro_yields",
            model=MACRO_YIELDS.main_model.variant(loadings=wildcards.loadings),
            from_estimate=MACRO_YIELDS.bootstrap_from_estimate,
            sample=CONFIG.sample_of(MACRO_YIELDS),
            seed=CONFIG.seed,
        ),
    log:
        log_of("bootstrap_macro_yields", "{loadings}", "{paths}"),
    priority: 2
    resources:
        **needs(mem_mb=700, minutes=10),
    conda:
        ENVIRONMENT
    script:
        "../scripts/bootstrap_macro_yields.py"


rule summarise_macro_yields:
    input:
        in_sample=f"{WORK}/macro_yields/in_sample.json",
        batches=[
            f"{WORK}/macro_yields/forecasts/{batch}.json"
            for batch in origin_batches(MACRO_YIELDS.batches)
        ],
        draws=[
            f"{WORK}/macro_yields/bootstrap/{loadings}_{paths}.json"
            for loadings in MACRO_YIELDS.bootstrapped
            for paths in path_batches(MACRO_YIELDS.bootstrap_draws, MACRO_YIELDS.draws_per_job)
        ],
    output:
        findings=findings_of("macro_yields"),
    params:
        spec("summarise_macro_yields", study=MACRO_YIELDS, seed=CONFIG.seed),
    log:
        log_of("summarise_macro_yields"),
    priority: 2
    resources:
        **needs(mem_mb=700, minutes=5),
    conda:
        ENVIRONMENT
    script:
        "../scripts/summarise_macro_yields.py"
