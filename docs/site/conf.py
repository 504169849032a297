"""Sphinx's settings for `make docs`. The pages stay where they are, so they also read on GitHub."""

import re
from pathlib import Path

from sphinx.application import Sphinx

from macroterm import __version__

project = "macroterm"
release = __version__
root_doc = "README"
include_patterns = ["*.md", "config/README.md", "data/README.md", "docs/**"]
exclude_patterns = [".*", "build", "results", "docs/site/contents.md", "docs/site/*.txt"]

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx-mathjax-offline",
    "sphinx_copybutton",
]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
myst_dmath_allow_space = myst_dmath_allow_digits = False  # as on GitHub, "$5 and $6" is no formula
highlight_language = "text"
default_role = "literal"
autodoc_member_order = "bysource"
autodoc_class_signature = "separated"
autodoc_default_options = {"exclude-members": "__init__, __new__, digest, of, require_months"}
autodoc_typehints = "none"  # they name internal classes
toc_object_entries_show_parents = "hide"
add_module_names = False
napoleon_use_ivar = True
napoleon_use_param = False

html_theme = "furo"
html_title = f"macroterm {release}"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_copy_source = html_show_copyright = html_use_index = html_domain_indices = False
html_show_search_summary = False  # a browser would not fetch them from a folder
copybutton_exclude = ".gp, .go"


def _add_contents(app: Sphinx, page: str, source: list[str]) -> None:
    if page == root_doc:
        contents = Path(app.confdir, "contents.md")
        app.env.note_dependency(contents)
        source[0] += "\n" + contents.read_text(encoding="utf-8")


def _unfold_parameters(*event: object) -> None:
    """Our docstrings say `name : meaning`, where napoleon would read the meaning as a type."""
    lines = event[-1]
    assert isinstance(lines, list)
    lines[:] = re.sub(r"(?m)^(\w+(?:, \w+)*) : ", r"\1\n    ", "\n".join(lines)).split("\n")


def setup(app: Sphinx) -> None:
    app.connect("source-read", _add_contents)
    app.connect("autodoc-process-docstring", _unfold_parameters, priority=100)
