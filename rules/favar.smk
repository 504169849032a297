"""The no-arbitrage factor-augmented VAR. It takes seconds, so it is one job."""


rule study_favar:
    input:
        **panels_of(CONFIG.favar),
    output:
        findings=findings_of("favar"),
    params:
        spec(
            "study_favar",
            study=CONFIG.favar,
            sample=CONFIG.sample_of(CONFIG.favar),
            seed=CONFIG.seed,
        ),
    log:
        log_of("study_favar"),
    priority: 2
    resources:
        **needs(mem_mb=700, minutes=5),
    conda:
        ENVIRONMENT
    script:
        "../scripts/study_favar.py"
