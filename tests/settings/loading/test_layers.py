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
