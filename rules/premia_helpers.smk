"""Which models and studies give term premia on the race's curve."""


def studies_with_race_premia():
    """macro_risks has no forecaster. Its own premia join the race's if they share the curve."""
    study = CONFIG.macro_risks
    shared = study.enabled and CONFIG.curve_of(study) == CONFIG.curve_of(CONFIG.race)
    return [findings_of("macro_risks")] if shared else []
