"""Copies the drawn reproduction into this folder, with pictures light enough for a clone."""

import shutil
from pathlib import Path

from PIL import Image

HERE = Path(__file__).parent
RESULTS = HERE.parents[1] / "results/reproduction"
WIDTH = 1500

if __name__ == "__main__":
    for name in "scorecard.json", "tables/states.csv", "tables/states.csv.json":
        shutil.copy(RESULTS / name, HERE)
    shutil.rmtree(HERE / "figures", ignore_errors=True)
    shutil.copytree(RESULTS / "figures", HERE / "figures", ignore=shutil.ignore_patterns("*.pdf"))
    for path in HERE.glob("figures/*.png"):
        image = Image.open(path).convert("RGB")
        image.thumbnail((WIDTH, 10 * WIDTH), Image.Resampling.LANCZOS)
        image.quantize().save(path, optimize=True)
