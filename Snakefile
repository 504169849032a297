"""Treasury yields and macro data to forecasts, term premia, macro risks and a report."""


include: "rules/common.smk"
include: "rules/run.smk"
include: "rules/data.smk"
include: "rules/inflation_factor.smk"
include: "rules/macro_yields.smk"
include: "rules/favar.smk"
include: "rules/canonical.smk"
include: "rules/macro_risks.smk"
include: "rules/race.smk"
include: "rules/explain.smk"
include: "rules/outlook.smk"
include: "rules/evaluation.smk"
include: "rules/scorecard.smk"
include: "rules/report.smk"


rule all:
    default_target: True
    input:
        rules.report.input,


onstart:
    begin_run()


onsuccess:
    end_run()


onerror:
    end_failed_run()
