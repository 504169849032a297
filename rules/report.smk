"""Each study's folder of tables and figures, and the page that gathers them."""

STUDIES_AT_DEFAULTS = [s for s in STUDIES if getattr(CONFIG, s) == getattr(type(CONFIG)(), s)]


rule publish_study:
    localrule: True
    input:
        announced(findings_of("{study}")),
        findings=[findings_of("{study}")],
    output:
        record=published("{study}"),
    params:
        lambda wildcards: spec(
            "publish_study",
            folder=f"{RESULTS}/{wildcards.study}",
            at_defaults=wildcards.study in STUDIES_AT_DEFAULTS,
            own_models=list(CONFIG.race.extra_models) if wildcards.study == "race" else [],
            recessions=CONFIG.recessions_of(getattr(CONFIG, wildcards.study)),
        ),
    log:
        log_of("publish_study", "{study}"),
    priority: 3
    conda:
        ENVIRONMENT
    script:
        "../scripts/publish_study.py"


rule require_study:
    localrule: True
    input:
        findings=[findings_of("{study}")],
    output:
        touch(f"{WORK}/required/{{study}}"),
    params:
        spec("require_study"),
    log:
        log_of("require_study", "{study}"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/require_study.py"


# A study's folder as a target or as an input. The rule has no action, so Snakemake does not empty
# the folder first. Only --delete-all-output would, and a user's files would go with it.
if not any(word.startswith("--delete-a") for word in sys.argv):

    rule study_folder:
        localrule: True
        input:
            lambda wildcards: study_target(wildcards.study),
        output:
            report(
                directory(f"{RESULTS}/{{study}}"),
                patterns=["{name}.png", "{name}.csv"],
                category="{study}",
            ),
        wildcard_constraints:
            study=one_of([*STUDIES, "race"]),


for study in STUDIES:

    rule:
        name:
            study
        input:
            study_target(study),


rule write_report:
    localrule: True
    input:
        announced(f"{RESULTS}/report.html"),
        findings=[findings_of(study) for study in CONFIG.studies],
        folders=list(map(published, PARTS)),
        optional_panels=EXTRA_PANELS["race"] if CONFIG.race.enabled else [],
        left_out=rules.gather_forecasts.output.left_out if CONFIG.race.enabled else [],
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
    conda:
        ENVIRONMENT
    script:
        "../scripts/write_report.py"


rule report:
    input:
        rules.write_report.output,
        # Snakemake makes a deleted file again only if a target names it.
        rules.outlook.input if CONFIG.race.enabled else [],
        rules.forecasts.input if CONFIG.race.enabled else [],
        rules.score_replication.output if CONFIG.scorecard else [],
        rules.record_provenance.output,
        rules.panels.input,
        list(map(published, PARTS)),
