"""Treasury yields and macro data to forecasts, term premia, macro risks and a report."""


include: "rules/common.smk"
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
include: "rules/reruns.smk"
include: "rules/execution.smk"


rule all:
    default_target: True
    input:
        f"{RESULTS}/report.html",


onstart:
    forget_blocks_if_forced()
    begin_run()
