import re
import shutil
from pathlib import Path

MANUAL = Path(__file__).parents[3] / "docs" / "analysis.md"


def test_the_python_examples_of_the_manual_run(written, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(written / "plain", "run.dump")
    blocks = re.findall(r"```python\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    exec("\n".join(block for block in blocks if "ovito" not in block), {})
    assert "roughness" in capsys.readouterr().out
    assert {"step0.png", "step40.png", "run.mp4"} <= {path.name for path in tmp_path.iterdir()}
