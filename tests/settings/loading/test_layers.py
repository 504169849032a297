import re

import pytest

from macroterm.errors import InputError
from macroterm.settings.config import Config, load_config
from macroterm.settings.loading.layers import layered, pairs_among


@pytest.fixture
def read(tmp_path):
    def read(*texts, pairs=(), encoding="utf-8"):
        files = [tmp_path / f"{number}.yaml" for number in range(len(texts))]
        for file, text in zip(files, texts, strict=True):
            file.write_bytes(text.encode(encoding))
        return load_config(layered(files, pairs))

    return read


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_a_file_is_read_in_any_encoding_of_windows(read, encoding):
    config = read("# März\r\nend: 2019-12\r\nresults_dir: Prévisions\r\n", encoding=encoding)
    assert (config.end, config.results_dir) == ("2019-12", "Prévisions")


def test_an_empty_section_or_file_keeps_what_lies_under_it(read):
    empty = "race:\n  # first_origin: 2010-01\ndata:\n  curves:\n  outliers:\n"
    assert read(empty, "# nothing") == Config()
    assert read("race: {first_origin: 2000-01}", empty).race.first_origin == "2000-01"
    assert read("end: 2019-12", "end:").end is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seed: 2\nrace:\n\tbatches: 1", "0.yaml, line 3: YAML allows no tab"),
        ("race: {batches: 1}\nseed: 2\nrace: {}", "line 3: `race` is also in line 1"),
        ("race:\n  batches: 1\n  batches: 2", "line 3: `batches` is also in line 2"),
        ('{"seed": 1, "seed": 2}', "`seed` stands twice"),
        ("seed: [1\nend: 2019-12", "0.yaml, line 2"),
        ("- seed", "should hold lines of `key: value`"),
    ],
)
def test_a_faulty_file_is_named_with_its_line(read, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(text)


def test_anchors_and_templates_still_work(read):
    config = read("favar: &a {start: 1985-01, end: 2000-01}\ncanonical: {<<: *a, end: 2003-12}")
    assert (config.canonical.start, config.canonical.end) == ("1985-01", "2003-12")
    assert read("__use_yte__: true\nseed: ?2 + 3").seed == 5


@pytest.mark.parametrize("name", ["2024_01", "2024-01-15", "1.10", "007", "no", "1e3"])
def test_text_stays_as_it_is_written(read, name):
    assert read(f"results_dir: {name}").results_dir == name
    assert read(pairs=[f"results_dir={name}"]).results_dir == name


def test_pairs_merge_in_order_with_dots_or_braces(read):
    words = "-n --config seed=010 race.first_origin=2000-01 --cores 2 -C race={batches:_3} "
    words += "--config=race.horizons=[1,12] -Cdata.outliers.threshold=null target"
    pairs = [pair.replace(":_", ": ") for pair in pairs_among(words.split())]
    config = read("seed: 3\nrace: {lower_bound: 0}", pairs=pairs)
    assert (config.seed, config.data.outliers.threshold) == (10, None)
    race = config.race
    assert (race.first_origin, race.batches, race.horizons) == ("2000-01", 3, (1, 12))
    assert race.lower_bound == 0


def test_a_word_that_is_no_pair_is_refused(read):
    with pytest.raises(InputError, match="a target, go before it"):
        read(pairs=["favar"])


def doubling(link):
    """Thirty anchors, each of which holds the one before it twice."""
    lines = [f"a{n}: &a{n} {link.replace('*', f'*a{n - 1}')}" for n in range(1, 31)]
    return "\n".join(["a0: &a0 {x: 1}", *lines])


@pytest.mark.parametrize(
    "text",
    [
        doubling("[*, *]"),
        doubling("{left: *, right: *}"),
        doubling("{<<: [*, *]}"),
        "__use_yte__: true\n" + doubling("[*, *]"),
        f"a: &a {'x' * 5000}\nb: [{'*a, ' * 500}]",
    ],
    ids=["lists", "mappings", "merges", "template", "text"],
)
def test_aliases_may_not_swell_a_config(read, text):
    with pytest.raises(InputError, match=r"0\.yaml, line \d+: with its aliases written out"):
        read(text)


def test_nor_may_they_swell_a_pair(read):
    with pytest.raises(InputError, match="--config race: with its aliases written out"):
        read(pairs=["race={" + doubling("[*, *]").replace("\n", ", ") + "}"])


def test_many_models_may_share_their_settings(read):
    first = "m0: &m {forecaster: favar, settings: {lags: 2, exclude: [A, B, C]}}"
    others = (f"m{n}: *m" for n in range(1, 300))
    race = read(f"race: {{extra_models: {{{', '.join([first, *others])}}}}}").race
    assert race.extra_models["m299"].settings["lags"] == 2


DEEP = {
    "json lists": '{"a": ' + "[" * 50_000 + "]" * 50_000 + "}",
    "json that Python can parse": '{"a": ' * 400 + "1" + "}" * 400,
    "yaml lists": "a: " + "[" * 50_000,
    "yaml indented": "".join(f"{' ' * n}a:\n" for n in range(400)),
    "yaml by aliases": "- &a0 1\n" + "".join(f"- &a{n + 1} [*a{n}]\n" for n in range(100)),
    "an alias within itself": "race: &a {extra_models: *a}",
}


@pytest.mark.parametrize("case", DEEP)
def test_deep_nesting_is_refused_briefly_in_a_file_and_in_a_pair(read, case):
    for texts, pairs in (([DEEP[case]], []), ([], [f"race={DEEP[case]}"])):
        with pytest.raises(InputError, match="nested more than 50 deep") as error:
            read(*texts, pairs=pairs)
        assert len(str(error.value)) < 300


def test_dots_nest_too(read):
    with pytest.raises(InputError, match="nested more than 50 deep"):
        read(pairs=["a." * 2000 + "a=1"])


def test_a_number_of_thousands_of_digits_is_bad_input(read):
    for texts, pairs in ((['{"seed": ' + "1" * 5000 + "}"], []), ([], ["seed=" + "1" * 5000])):
        with pytest.raises(InputError, match="digits"):
            read(*texts, pairs=pairs)
