"""Bekaert, Engstrom and Ermolov: supply and demand risks, and the real and nominal curves."""

RISKS = CONFIG.macro_risks
RISKS_FIT = f"{WORK}/macro_risks/fit.json"
RISKS_MACRO = filter(None, [RISKS.gdp_panel(CONFIG.macro_of(RISKS)), RISKS.survey])
RISKS_PANELS = {
    "more_macro": [macro_panel(name) for name in RISKS_MACRO],
    "liquidity": [macro_panel(RISKS.liquidity)] if RISKS.liquidity else [],
    "real_yields": [curve(RISKS.real_yields)] if RISKS.real_yields else [],
}
EXTRA_PANELS["macro_risks"] = [file for files in RISKS_PANELS.values() for file in files]


rule fit_macro_risks:
    input:
        **panels_of(RISKS),
        **RISKS_PANELS,
    output:
        fit=RISKS_FIT,
    params:
        spec("fit_macro_risks", model=RISKS.model, sample=CONFIG.sample_of(RISKS), seed=CONFIG.seed),
    log:
        log_of("fit_macro_risks"),
    priority: 8
    resources:
        **needs(mem_mb=700, minutes=5),
    conda:
        ENVIRONMENT
    script:
        "../scripts/fit_macro_risks.py"


rule bootstrap_macro_risks:
    input:
        fit=RISKS_FIT,
    output:
        refits=f"{WORK}/macro_risks/paths/{{paths}}.json",
    params:
        spec("bootstrap_macro_risks", constant=RISKS.model.constant_shapes, seed=CONFIG.seed),
    log:
        log_of("bootstrap_macro_risks", "{paths}"),
    priority: 7
    resources:
        **needs(mem_mb=700, minutes=5 + RISKS.paths_per_job // 50),
    conda:
        ENVIRONMENT
    script:
        "../scripts/bootstrap_macro_risks.py"


rule vary_macro_risks:
    input:
        **panels_of(RISKS),
        **RISKS_PANELS,
    output:
        figures=f"{WORK}/macro_risks/variants.json",
    params:
        spec("vary_macro_risks", study=RISKS, sample=CONFIG.sample_of(RISKS), seed=CONFIG.seed),
    log:
        log_of("vary_macro_risks"),
    priority: 10
    resources:
        **needs(mem_mb=700, minutes=5),
    conda:
        ENVIRONMENT
    script:
        "../scripts/vary_macro_risks.py"


rule summarise_macro_risks:
    input:
        **panels_of(RISKS),
        fit=RISKS_FIT,
        refits=[
            f"{WORK}/macro_risks/paths/{paths}.json"
            for paths in path_batches(RISKS.paths, RISKS.paths_per_job)
        ],
        variants=[rules.vary_macro_risks.output.figures] if CONFIG.scorecard else [],
    output:
        findings=findings_of("macro_risks"),
    params:
        spec(
            "summarise_macro_risks",
            study=RISKS,
            sample=CONFIG.sample_of(RISKS),
            maturities=CONFIG.race.maturities,
            seed=CONFIG.seed,
        ),
    log:
        log_of("summarise_macro_risks"),
    priority: 6
    resources:
        **needs(mem_mb=700, minutes=5),
    conda:
        ENVIRONMENT
    script:
        "../scripts/summarise_macro_risks.py"
