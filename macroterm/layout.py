"""Where the package and its workflow lie."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# A wheel has the Snakefile, config and bundled data inside the package, and a clone beside it.
WORKFLOW = PACKAGE / "_workflow" if (PACKAGE / "_workflow").is_dir() else PACKAGE.parent
SNAKEFILE = str(WORKFLOW / "Snakefile")
RAW = Path("data/raw")  # downloads, within the folder of a run
