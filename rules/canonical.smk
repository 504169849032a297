"""The canonical macro-finance model against its factor-VAR (Joslin, Le and Singleton)."""


rule study_canonical:
    input:
        **panels_of(CONFIG.canonical),
    output:
        findings=findings_of("canonical"),
    params:
        spec(
            "study_canonical",
            settings=CONFIG.canonical.model_dump(include={"model", "higher_lags"}),
            sample=CONFIG.sample_of(CONFIG.canonical),
            seed=CONFIG.seed,
        ),
    log:
        log_of("study_canonical"),
    priority: 2
    resources:
        **needs(mem_mb=600, minutes=5),
    conda:
        ENVIRONMENT
    script:
        "../scripts/study_canonical.py"
