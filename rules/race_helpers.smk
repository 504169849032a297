"""Which jobs a model in the race needs, and what they depend on."""


def is_benchmark(model):
    """These take a second or two, so they are not split, and share one job on a cluster."""
    registered = CONFIG.race.registered(model)
    return registered is not None and registered.section == "benchmarks"


def batches_of(model):
    return origin_batches(1 if is_benchmark(model) else CONFIG.race.batches)


def forecaster_spec(script, *race_keys):
    def of_model(wildcards):
        target, settings = CONFIG.forecaster(wildcards.model)
        return spec(
            script,
            also=[target.rpartition(":")[0]],
            target=target,
            settings=settings,
            sample=CONFIG.sample_of(CONFIG.race),
            **CONFIG.race.model_dump(include=set(race_keys)),
        )

    return of_model
