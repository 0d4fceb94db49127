"""The examples in the manual run as they are printed."""

import re
import shlex
from itertools import pairwise

import nbformat
import pytest
from nbclient import NotebookClient

from tests.shapes import ROOT

PAGES = {page.name: page.read_text(encoding="utf-8") for page in (ROOT / "README.md", *ROOT.glob("docs/*.md"))}
COMMANDS = re.findall(r"^(?:carena|python run\.py) (\w+ meshes/.*)$", "\n".join(PAGES.values()), re.MULTILINE)


@pytest.mark.parametrize("command", COMMANDS)
def test_command(command, carena_cli, monkeypatch):
    monkeypatch.chdir(ROOT)
    result = carena_cli(*shlex.split(command))
    assert result.status == 0 and result.out


@pytest.mark.parametrize(
    "page",
    ["README.md", "python.md", "intact.md", "damage.md", "damage-standards.md", "optimise.md", "floodable-length.md"],
)
def test_python(page, capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    exec("\n".join(re.findall(r"```python\n(.*?)```", PAGES[page], re.DOTALL)), {})
    out = capsys.readouterr().out
    assert out and "nan" not in out and "None" not in out


@pytest.mark.parametrize("job", PAGES["walkthrough.md"].split("\n## ")[1:], ids=lambda job: job.partition("\n")[0])
def test_walkthrough(job, carena_cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for before, language, block in re.findall(r"(.*?)```(\w*)\n(.*?)```", job, re.DOTALL):
        if language == "toml":
            (tmp_path / re.search(r"Save this as `(.*?)`", before)[1]).write_text(block, encoding="utf-8")
            continue
        for line in block.splitlines():
            words = shlex.split(line, comments=True)
            assert carena_cli(*words[1:]).status == ("# Exits with 1." in line), line
            assert all((tmp_path / name).exists() for flag, name in pairwise(words) if flag in ("-o", "--plot"))


def test_every_link_leads_somewhere_and_the_readme_lists_every_page():
    for name, page in PAGES.items():
        for target, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page):
            path = (ROOT if name == "README.md" else ROOT / "docs") / (target or name)
            assert path.exists(), f"{name}: {target}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings], name
        assert name == "README.md" or f"(docs/{name})" in PAGES["README.md"]


def test_every_path_in_the_architecture_is_there():
    paths = re.findall(r"`((?:carena|criteria|hydro|hullgeom|tests)/[\w/.]+)`", PAGES["architecture.md"])
    assert paths and [path for path in paths if not (ROOT / path).exists()] == []


def test_the_notebook(tmp_path):
    notebook = nbformat.read(ROOT / "docs" / "bulkhead-study.ipynb", 4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", ()) if "data" in output]
    pages = "".join(one.get("text/html", "") for one in shown)
    assert sum("image/png" in one for one in shown) == 2
    assert pages.count('class="dataframe"') == 2 and "<iframe" in pages and "OPEN POINT" not in pages
