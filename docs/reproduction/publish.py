"""Copies a study's figures, tables and scorecard here: python publish.py RESULTS_FOLDER"""

import shutil
import sys
from pathlib import Path

from PIL import Image

HERE = Path(__file__).parent
WIDTH = 1500


def main(results: Path) -> None:
    for name in "scorecard.json", "tables/states.csv", "tables/states.csv.json":
        shutil.copy(results / name, HERE)
    shutil.rmtree(HERE / "figures", ignore_errors=True)
    (HERE / "figures").mkdir()
    for table in results.glob("figures/*.csv*"):
        shutil.copy(table, HERE / "figures")
    for figure in results.glob("figures/*.png"):
        # Smaller and with a palette, so that a clone stays light.
        image = Image.open(figure).convert("RGB")
        image.thumbnail((WIDTH, 10 * WIDTH), Image.Resampling.LANCZOS)
        image.quantize().save(HERE / "figures" / figure.name, optimize=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
