"""Every example in the manual and the docstrings runs, and what is generated is up to date."""

import inspect
import re
import runpy
from pathlib import Path

import numpy as np
import pytest

import examples
import hkmonoid as hk
import needs
from hkmonoid import strategies
from hkmonoid._pictures.drawable import Drawable

ROOT = Path(__file__).parent.parent
DESCRIPTION = ROOT / needs.PROJECT["project"]["readme"]
PAGES = [ROOT / "README.md", DESCRIPTION, *sorted((ROOT / "docs").glob("*.md"))]
GENERATE = runpy.run_path(str(ROOT / "docs" / "generate.py"))


def public():
    """Each public name, with the members that a class does not have from another public one."""
    things = {name: getattr(hk, name) for name in hk.__all__}
    seen = set()
    for name, thing in (things | {"Drawable": Drawable, "strategies": strategies}).items():
        yield name, thing
        if inspect.ismodule(thing):
            yield from ((f"{name}.{inner}", getattr(thing, inner)) for inner in thing.__all__)
        for owner in getattr(thing, "__mro__", ()):
            if owner.__module__.startswith("hkmonoid") and owner not in seen:
                seen.add(owner)
                for inner, member in sorted(vars(owner).items()):
                    is_new = not any(hasattr(base, inner) for base in owner.__bases__)
                    is_hidden = inner.startswith("_") or inspect.ismemberdescriptor(member)
                    if is_new and not is_hidden and hasattr(member, "__get__"):
                        yield f"{owner.__name__}.{inner}", getattr(owner, inner)


PUBLIC = dict(public())


def with_its_needs(page):
    declared = " ".join(re.findall(r"<!-- needs: (.*?) -->", page.read_text("utf-8")))
    shows = [pytest.mark.shows_sage] * ("<!-- if sage -->" in page.read_text("utf-8"))
    return pytest.param(page, id=page.name, marks=[pytest.mark.needs(*declared.split()), *shows])


@pytest.mark.slow
@pytest.mark.parametrize("page", [with_its_needs(page) for page in PAGES])
def test_page(page):
    failed, ran = examples.run_page(page, needs.installed)
    assert failed == 0 and (ran > 0 or "```pycon" not in page.read_text("utf-8"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_description_for_pypi_has_no_relative_link_or_picture():
    text = DESCRIPTION.read_text("utf-8")
    starts = r"""\]\(|^ *\[[^\]]+\]:|\b(?:src|srcset|href)=["']?"""
    targets = re.findall(rf"(?:{starts})\s*(\S+)", text, re.MULTILINE)
    assert targets and all(target.startswith("https://") for target in targets)


def test_every_public_name_has_a_docstring():
    assert [name for name, thing in PUBLIC.items() if not thing.__doc__] == []


@pytest.mark.parametrize("name", [name for name in PUBLIC if ">>>" in (PUBLIC[name].__doc__ or "")])
def test_docstring(name):
    names = {**vars(hk.chains), **vars(hk.checker), **vars(hk.interop), "hk": hk, "np": np}
    result = examples.run_doctest(PUBLIC[name].__doc__, name, names)
    assert result.failed == 0 < result.attempted


def test_the_reference_has_every_public_name():
    listed = re.findall(
        r"^\.\. auto\w+:: (?:\S+\.)?(\w+)$",
        (ROOT / "docs" / "api.md").read_text("utf-8"),
        re.MULTILINE,
    )
    assert sorted(listed) == sorted([*hk.__all__, "Drawable", "strategies"])


def test_generated_files_are_current():
    for name, text in GENERATE["files"]().items():
        assert (ROOT / "docs" / name).read_text("utf-8") == text, "run docs/generate.py"


def test_the_citation_has_this_version():
    assert f"\nversion: {hk.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
