"""Which jobs the race needs, and what they depend on."""

from macroterm.settings.entrant import Entrant, leniency_of

# Starting a job costs as much as a year of most models, so the built-in ones share their jobs.
BUILT_IN = "built-in"
REQUEST = (CONFIG.race.horizons, CONFIG.race.maturities, CONFIG.race.return_maturities)
ON_VINTAGES = CONFIG.macro_of(CONFIG.race) in CONFIG.data.vintage_names
# As the input `vintages` of a rule, it makes `job.known()` work in real time.
VINTAGES = [vintage_store(CONFIG.macro_of(CONFIG.race))] * ON_VINTAGES
# Read once, before any job can write one: a new token must rerun the model's jobs in the next run.
RETRIES = {file.stem: file.read_text() for file in Path(WORK, "retries").glob("*.json")}


def team_of(model):
    """A user's class has jobs of its own, where it cannot disturb another model."""
    return BUILT_IN if CONFIG.race.registered(model) else model


def race_files(ending, part="race", models=CONFIG.race.model_names):
    teams = dict.fromkeys(map(team_of, models))
    batches = origin_batches(CONFIG.race.batches)
    return [f"{WORK}/{part}/batches/{team}/{batch}{ending}" for team in teams for batch in batches]


def entrant(model):
    (target, settings), registered = CONFIG.forecaster(model), CONFIG.race.registered(model)
    code = spec("forecast_origins", also=[target.rpartition(":")[0]])["code"]
    if registered is None:
        return Entrant(model, target, settings, code, retry=RETRIES.get(model, ""))
    return Entrant(
        model,
        target,
        settings,
        code,
        family=registered.section,
        needs_macro=registered.needs == "macro",
        needs_surveys=registered.needs_surveys,
        leniency=leniency_of(CONFIG.race, model),
        has_premia=registered.has_term_premia,
    )


def race_spec(script, team, models, **settings):
    return spec(
        script,
        entrants=[entrant(model) for model in models if team_of(model) == team],
        sample=CONFIG.sample_of(CONFIG.race),
        first_origin=CONFIG.race.first_origin,
        request=REQUEST,
        **settings,
    )


def team_spec(wildcards):
    return race_spec(
        "forecast_origins",
        wildcards.team,
        CONFIG.race.model_names,
        warm_up=CONFIG.race.warm_up,
        warmed_up=["random_walk", *CONFIG.race.pool_recipe.members] if CONFIG.race.warm_up else [],
        premium_draws=CONFIG.race.premium_draws,
        seed=CONFIG.seed,
    )


def shared_with_macro_yields_study():
    """The entrants and the request of the blocks that the study would repeat, if there are any."""
    study, race = CONFIG.macro_yields, CONFIG.race
    same_data = panels_of(study) == panels_of(race) and CONFIG.sample_of(study) == CONFIG.sample_of(race)
    if not same_data or ON_VINTAGES or CONFIG.has_surveys or study.main_model != study.model:
        return None
    models = [name for name in ("macro_yields", "only_yields") if name in race.model_names]
    return {"entrants": list(map(entrant, models)), "request": REQUEST} if models else None


def only_outlook_is_wanted():
    endings, targets = ("outlook", "outlook.html", "outlook.txt"), workflow.dag_settings.targets
    return bool(targets) and all(str(target).endswith(endings) for target in targets)


def studies_with_race_premia(wildcards):
    """macro_risks has no forecaster. Its own premia join the race's if they share the curve.

    The outlook waits for no study, so by itself it does without them.
    """
    study = CONFIG.macro_risks
    shared = study.enabled and CONFIG.curve_of(study) == CONFIG.curve_of(CONFIG.race)
    return [findings_of("macro_risks")] if shared and not only_outlook_is_wanted() else []
