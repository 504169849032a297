"""Which jobs the race needs, and what they depend on."""

import shutil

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
        leniency=leniency_of(CONFIG.race, model),
        has_premia=registered.has_term_premia,
    )


def team_spec(wildcards):
    return spec(
        "forecast_origins",
        entrants=[entrant(m) for m in CONFIG.race.model_names if team_of(m) == wildcards.team],
        sample=CONFIG.sample_of(CONFIG.race),
        first_origin=CONFIG.race.first_origin,
        request=REQUEST,
        warm_up=CONFIG.race.warm_up,
        warmed_up=["random_walk", *CONFIG.race.pool_recipe.members] if CONFIG.race.warm_up else [],
        premium_draws=CONFIG.race.premium_draws,
        seed=CONFIG.seed,
    )


def is_compared(model):
    """On today's data too: a model that may use macro data, and the rest of the pool."""
    registered = CONFIG.race.registered(model)
    return registered is None or registered.needs == "macro" or model in CONFIG.race.pool_recipe.members


def revised_spec(wildcards):
    return spec(
        "forecast_revised",
        entrants=[
            entrant(model)
            for model in filter(is_compared, CONFIG.race.model_names)
            if team_of(model) == wildcards.team
        ],
        sample=CONFIG.sample_of(CONFIG.race),
        first_origin=CONFIG.race.first_origin,
        request=REQUEST,
    )


def forget_blocks_if_forced():
    """A user who forces the race wants new fits, for a reason that no hash can see."""
    if workflow.dag_settings.forceall or "forecast_origins" in workflow.dag_settings.forcerun:
        for part in ("race", "revised"):
            shutil.rmtree(f"{WORK}/{part}/blocks", ignore_errors=True)
