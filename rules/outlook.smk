"""The briefing. Nothing here waits for a study."""

from macroterm.layout import PACKAGE

TEMPLATES = sorted(map(str, (PACKAGE / "report" / "render" / "templates").iterdir()))
# What `load_outlook` reads for the pages' sections.
OUTLOOK_INPUTS = {
    **panels_of(CONFIG.race),
    "forecasts": rules.gather_forecasts.output.forecasts,
    "fits": rules.gather_forecasts.output.fits,
    "left_out": rules.gather_forecasts.output.left_out,
    "premia": rules.gather_term_premia.output.premia,
    "shadow_rates": rules.gather_term_premia.output.shadow_rates,
    "components": rules.gather_term_premia.output.components,
    "trends": rules.gather_term_premia.output.trends,
    "policy_path": rules.gather_term_premia.output.policy_path,
    "surveys": from_surveys("surveys"),
    "premia_by_origin": rules.gather_forecasts.output.premia_by_origin,
    "published": EXTRA_PANELS["race"],
    "uncertainty": rules.explain_outlook.output.uncertainty,
    "view": rules.explain_outlook.output.tables,
    "changes": rules.explain_outlook.output.changes,
    "standing": rules.explain_outlook.output.standing,
    "releases": rules.explain_outlook.output.releases,
    "outcomes": rules.explain_outlook.output.outcomes,
}
OUTLOOK_SETTINGS = {
    "sample": CONFIG.sample_of(CONFIG.race),
    "pool": CONFIG.race.pool_recipe,
    "settings": CONFIG.evaluation,
    "market": CONFIG.market_of(CONFIG.race),
    "published": CONFIG.published_premia,
    "unraced": {m: why for m, why in CONFIG.race.left_out.items() if m not in CONFIG.race.model_names},
    "own_models": list(CONFIG.race.extra_models),
}


rule write_outlook:
    localrule: True
    input:
        announced(f"{RESULTS}/outlook.html"),
        **OUTLOOK_INPUTS,
        vintages=VINTAGES,
        records=[
            f"{WORK}/sources/{Path(panel).stem}.json" for panel in panels_of(CONFIG.race).values()
        ],
        templates=TEMPLATES,
    output:
        page=report(f"{RESULTS}/outlook.html", category="report"),
        text=f"{RESULTS}/outlook.txt",
        workbook=f"{RESULTS}/outlook.xlsx",
        figures=published("figures"),
        body=f"{WORK}/outlook/briefing.html",
    params:
        spec(
            "write_outlook",
            **OUTLOOK_SETTINGS,
            recessions=CONFIG.recessions_of(CONFIG.race),
            race_curve=CONFIG.curve_of(CONFIG.race),
            config=CONFIG.model_dump(mode="json", include={"end", "data", "race"}),
        ),
    log:
        log_of("write_outlook"),
    priority: 3
    conda:
        ENVIRONMENT
    script:
        "../scripts/write_outlook.py"


rule outlook:
    input:
        rules.write_outlook.output,
        rules.explain_outlook.output,
        rules.gather_forecasts.output,
        rules.gather_term_premia.output,
