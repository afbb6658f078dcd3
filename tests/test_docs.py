"""The manual's commands and snippets run, and its generated page is current."""

import re
import shlex
from pathlib import Path

import pytest
from command import halieus

from halieus.config import check_config
from halieus.config.reference import reference

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    fenced = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
    return [text for kind, text in fenced if kind == language]


def commands(page):
    lines = [line for block in blocks(page, "") for line in block.splitlines()]
    return [shlex.split(line, comments=True)[1:] for line in lines if re.match(r"halieus (new|(run|check) bay)", line)]


def test_the_parameter_reference_is_current():
    written = (ROOT / "docs/parameters.md").read_text(encoding="utf-8")
    assert written == reference(), "run: python -m halieus.config.reference > docs/parameters.md"


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_commands_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for arguments in commands(page):
        result = halieus(*arguments, *(["--jobs", 1] if arguments[0] == "run" else []))
        assert result.exit_code == 0, result.output


@pytest.mark.parametrize("name", ["README.md", "docs/python.md"])
def test_snippets_run(name, capsys):
    exec("\n".join(blocks(ROOT / name, "python")), {"__name__": "__main__"})
    assert capsys.readouterr().out


def test_the_smallest_sea_is_sound(tmp_path):
    (tmp_path / "sea.toml").write_text(blocks(ROOT / "docs/configuration.md", "toml")[0], encoding="utf-8")
    assert check_config(tmp_path / "sea.toml") == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
