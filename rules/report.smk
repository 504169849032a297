"""Each study's folder of tables and figures, and the page that gathers them."""


rule publish_study:
    localrule: True
    input:
        findings=findings_of("{study}"),
    output:
        folder=report(
            directory(f"{RESULTS}/{{study}}"),
            patterns=["{name}.png", "{name}.csv"],
            category="{study}",
        ),
    params:
        lambda wildcards: spec(
            "publish_study",
            own_models=list(CONFIG.race.extra_models) if wildcards.study == "race" else [],
            recessions=CONFIG.recessions_of(getattr(CONFIG, wildcards.study)),
        ),
    log:
        log_of("publish_study", "{study}"),
    resources:
        **needs(mem_mb=600, minutes=5),
    conda:
        ENVIRONMENT
    script:
        "../scripts/publish_study.py"


rule write_report:
    localrule: True
    input:
        findings=[findings_of(study) for study in CONFIG.studies],
        folders=[f"{RESULTS}/{part}" for part in (*CONFIG.studies, *["race"] * CONFIG.race.enabled)],
        briefing=rules.write_outlook.output.body if CONFIG.race.enabled else [],
        race=rules.summarise_race.output.sections if CONFIG.race.enabled else [],
        fits=rules.gather_forecasts.output.fits if CONFIG.race.enabled else [],
        scorecard=rules.score_replication.output.scorecard if CONFIG.scorecard else [],
        claims=rules.score_replication.output.claims if CONFIG.scorecard else [],
        provenance=rules.record_provenance.output.provenance,
        templates=TEMPLATES,
    output:
        page=report(f"{RESULTS}/report.html", category="report"),
    params:
        spec(
            "write_report",
            studies=CONFIG.studies,
            market=CONFIG.market_of(CONFIG.race),
            recessions={
                part: CONFIG.recessions_of(getattr(CONFIG, part)) for part in ("race", *CONFIG.studies)
            },
        ),
    log:
        log_of("write_report"),
    resources:
        **needs(mem_mb=700, minutes=5),
    conda:
        ENVIRONMENT
    script:
        "../scripts/write_report.py"


rule report:
    input:
        rules.write_report.output,
