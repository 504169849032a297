"""Term premia of every model that has them, from a fit to the whole sample."""


include: "premia_helpers.smk"


rule gather_term_premia:
    localrule: True
    input:
        premia=race_files("_premia.json"),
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
