import html
import json
import re
import shutil

import pytest

import ssi


@pytest.mark.parametrize("extension", ["step", "json", "step.gz", "stl", "obj"])
def test_a_model_comes_back_from_a_file_and_from_memory(drilled, tmp_path, extension):
    path = tmp_path / f"Stück 部品.{extension}"
    drilled.write(path)
    for copy in (ssi.read(path), ssi.read(drilled.to_bytes(extension), extension)):
        assert isinstance(copy, ssi.Mesh) == (extension in ("stl", "obj"))
        assert copy.volume == pytest.approx(drilled.volume, rel=1e-2 if isinstance(copy, ssi.Mesh) else 1e-9)


def test_results_are_written(ball, pipe, drilled):
    (pair,) = json.loads(ssi.intersect(ball, pipe).to_bytes("json"))["pairs"]
    assert pair["curves"][0]["shape"]["type"] == "circle"
    written = json.loads(ssi.section(drilled, (0, 0, 1, -5)).to_bytes("json"))
    assert len(written["wires"]) == 2 and written["pairs"][0]["plane"]["origin"] == [0, 0, 5]
    assert json.loads(drilled.decompose().to_bytes("json"))["format"] == "ssi-pieces"


def test_failures_name_the_file(block, tmp_path):
    with pytest.raises(ssi.FileError, match="missing.step"):
        ssi.read(tmp_path / "missing.step")
    with pytest.raises(ssi.FileError, match="part.step"):
        block.write(tmp_path / "nowhere/part.step")
    for attempt in (lambda: block.write(tmp_path / "part.doc"), lambda: block.write(tmp_path / "a.step\0.stl"),
                    lambda: ssi.read(b"{}"), lambda: ssi.read(b"{", "json"),
                    lambda: ssi.read_model(block.to_bytes("stl"), "stl"),
                    lambda: ssi.read_mesh(block.to_bytes("step"), "step")):
        with pytest.raises(ssi.BadInputError):
            attempt()
    assert list(tmp_path.iterdir()) == []


def test_a_mistyped_key_is_a_warning(root):
    data = json.loads((root / "examples/pipe-tee.json").read_text())
    data["surfaces"][0]["nmae"] = "pipe"
    with pytest.warns(ssi.InputWarning, match="nmae"):
        assert len(ssi.read_surfaces(json.dumps(data).encode(), "json")) == 2


def test_a_notebook_gets_the_viewer(ball, pipe, drilled):
    sheet = ssi.Surface.from_function(lambda u, v: (9 * u, 9 * v, 1))
    mesh, survey = drilled.tessellate(), ssi.intersect(drilled, ball)
    for shown in (ball, sheet, drilled, mesh, survey, survey.pairs[1].result, ssi.intersect(ball, pipe),
                  ssi.intersect(sheet, ball), ssi.section(mesh, (0, 0, 1, -5))):
        page = html.unescape(re.search(r'<iframe srcdoc="([^"]*)"', shown._repr_html_())[1])
        assert page == shown.to_bytes("html").decode() and "<canvas" in page


def test_the_examples_of_the_manual_run(root, tmp_path, monkeypatch, capsys):
    shutil.copytree(root / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for page in ("README.md", "docs/python.md"):
        examples, names = re.findall(r"```python\n(.*?)```", (root / page).read_text(), re.DOTALL), {}
        assert examples
        for example in examples:
            if "import FreeCAD" not in example:
                exec(example, names)
                assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\) +# (.*)", example)


def test_a_solid_passes_through_freecad_by_the_manual(root, drilled):
    pytest.importorskip("FreeCAD", reason="scripts/test-freecad runs this")
    recipe = re.search(r"```python\n(import os\n.*?)```", (root / "docs/python.md").read_text(), re.DOTALL)
    names = {"ssi": ssi, "part": drilled}
    exec(recipe[1], names)
    assert names["shape"].isValid() and names["shape"].Volume == pytest.approx(drilled.volume)
    assert names["back"].volume == pytest.approx(drilled.volume) and len(names["back"].solids) == 1
