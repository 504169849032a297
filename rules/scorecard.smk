"""The replication scorecard, and the record of what a run was made from."""


rule panels:
    input:
        panels_in_use(),
        from_surveys("surveys"),


rule score_replication:
    localrule: True
    input:
        findings=[findings_of(study) for study in CONFIG.studies],
        published=[f"{ROOT}/config/published/{study}.yaml" for study in CONFIG.studies],
    output:
        scorecard=f"{RESULTS}/replication.csv",
        claims=f"{RESULTS}/claims.csv",
    params:
        spec("score_replication", studies=CONFIG.studies),
    log:
        log_of("score_replication"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/score_replication.py"


rule record_provenance:
    localrule: True
    input:
        records=[
            *(f"{WORK}/sources/{Path(panel).stem}.json" for panel in panels_in_use()),
            *from_surveys("record"),
        ],
    output:
        provenance=f"{RESULTS}/provenance.json",
    params:
        spec(
            "record_provenance",
            config=CONFIG,
            race_curve=CONFIG.curve_of(CONFIG.race) if CONFIG.race.enabled else None,
        ),
    log:
        log_of("record_provenance"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/record_provenance.py"
