"""Tests of the race's forecasts, and its tables and charts."""


rule evaluate_forecasts:
    input:
        forecasts=rules.gather_forecasts.output.forecasts,
    output:
        evaluation=report(f"{RESULTS}/evaluation.csv", category="race"),
    params:
        spec("evaluate_forecasts", tests=CONFIG.evaluation.tests, seed=CONFIG.seed),
    log:
        log_of("evaluate_forecasts"),
    priority: 4
    resources:
        **needs(mem_mb=700, minutes=10),
    conda:
        ENVIRONMENT
    script:
        "../scripts/evaluate_forecasts.py"


rule summarise_race:
    localrule: True
    input:
        **OUTLOOK_INPUTS,
        revisions=REVISIONS,
        evaluation=rules.evaluate_forecasts.output.evaluation,
        risks=[findings_of(s) for s in CONFIG.studies if s in ("inflation_factor", "macro_risks")],
    output:
        sections=f"{WORK}/race/sections.json",
        findings=findings_of("race"),
    params:
        spec("summarise_race", **OUTLOOK_SETTINGS),
    log:
        log_of("summarise_race"),
    priority: 4
    conda:
        ENVIRONMENT
    script:
        "../scripts/summarise_race.py"
