"""Downloads, and the curves and macro panels that everything else reads."""


include: "data_helpers.smk"


rule download_source:
    localrule: True
    input:
        announced(f"{RAW.as_posix()}/{{file}}"),
    output:
        file=f"{RAW.as_posix()}/{{file}}",
    wildcard_constraints:
        file=one_of(TO_DOWNLOAD),
    params:
        lambda wildcards: spec(
            "download_source",
            source=TO_DOWNLOAD[wildcards.file],
            downloads=CONFIG.data.downloads,
            notes=DOWNLOAD_NOTES,
            optional=TO_DOWNLOAD[wildcards.file][0] in OPTIONAL_SOURCES,
        ),
    log:
        log_of("download_source", "{file}"),
    priority: FIRST
    conda:
        ENVIRONMENT
    script:
        "../scripts/download_source.py"


rule build_yields:
    localrule: True
    input:
        generation,
        files=lambda wildcards: files_of("yields", wildcards.name),
        base=lambda wildcards: base_of("yields", wildcards.name),
    output:
        panel=curve("{name}"),
        record=f"{WORK}/sources/yields_{{name}}.json",
    wildcard_constraints:
        name=one_of(CONFIG.data.curve_names),
    params:
        lambda wildcards: panel_spec(
            "yields",
            wildcards.name,
            own=CONFIG.data.curves.get(wildcards.name),
            interpolate=wildcards.name in CONFIG.data.interpolate,
        ),
    log:
        log_of("build_yields", "{name}"),
    priority: FIRST
    conda:
        ENVIRONMENT
    script:
        "../scripts/build_yields.py"


rule build_macro:
    localrule: True
    input:
        generation,
        announced(macro_panel("{name}")),
        files=lambda wildcards: files_of("macro", wildcards.name),
        base=lambda wildcards: base_of("macro", wildcards.name),
    output:
        panel=macro_panel("{name}"),
        record=f"{WORK}/sources/macro_{{name}}.json",
    wildcard_constraints:
        name=one_of(sorted({*CONFIG.data.macro_names} - {*CONFIG.data.vintage_names})),
    params:
        lambda wildcards: panel_spec(
            "macro",
            wildcards.name,
            own=CONFIG.data.macro_panels.get(wildcards.name),
            optional=is_optional("macro", wildcards.name),
            missing=problems_of("macro", wildcards.name),
        ),
    log:
        log_of("build_macro", "{name}"),
    priority: FIRST
    conda:
        ENVIRONMENT
    script:
        "../scripts/build_macro.py"


rule build_vintages:
    localrule: True
    input:
        generation,
        files=lambda wildcards: files_of("macro", wildcards.name),
    output:
        vintages=vintage_store("{name}"),
        panel=macro_panel("{name}"),
        record=f"{WORK}/sources/macro_{{name}}.json",
    wildcard_constraints:
        name=one_of(CONFIG.data.vintage_names),
    params:
        lambda wildcards: panel_spec(
            "macro",
            wildcards.name,
            "build_vintages",
            own=CONFIG.data.macro_vintages.get(wildcards.name),
        ),
    log:
        log_of("build_vintages", "{name}"),
    priority: FIRST
    conda:
        ENVIRONMENT
    script:
        "../scripts/build_vintages.py"


rule build_surveys:
    localrule: True
    input:
        generation,
        announced(f"{RESULTS}/panels/surveys.parquet"),
        announced(f"{WORK}/race/real_yields.json"),
        files=survey_files,
    output:
        surveys=f"{RESULTS}/panels/surveys.parquet",
        real_yields=f"{WORK}/race/real_yields.json",
        record=f"{WORK}/sources/surveys.json",
    params:
        lambda wildcards: panel_spec(
            "surveys",
            CONFIG.data.surveys,
            missing={each.name: LOCATOR.problem(each) for each in inputs_of("surveys", CONFIG.data.surveys)},
        ),
    log:
        log_of("build_surveys"),
    priority: FIRST
    conda:
        ENVIRONMENT
    script:
        "../scripts/build_surveys.py"
