"""Which studies add their term premia to the race's."""


def only_outlook_is_wanted():
    files = [f"{RESULTS}/outlook.html", f"{RESULTS}/outlook.txt"]
    targets = {os.path.abspath(target) for target in workflow.dag_settings.targets}
    return bool(targets) and targets <= {os.path.abspath(name) for name in ("outlook", *files)}


def studies_with_race_premia(wildcards):
    """macro_risks has no forecaster. Its own premia join the race's if they share the curve.

    The outlook waits for no study, so by itself it does without them.
    """
    study = CONFIG.macro_risks
    shared = study.enabled and CONFIG.curve_of(study) == CONFIG.curve_of(CONFIG.race)
    return [findings_of("macro_risks")] if shared and not only_outlook_is_wanted() else []
