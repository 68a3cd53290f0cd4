"""The command `draw`: its options, what it draws, and in which format."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from .._base.arguments import Spelling
from .._base.optional import require
from .._core.element import Element
from .._core.monoid import Monoid
from .._pictures.drawable import Drawable
from .._pictures.graph import GraphPicture
from .._pictures.scene import Options
from .._webs.element import LinearElement
from .._webs.monoids import WebMonoid
from .output import replacing, write_line, writing

_WRITERS = {
    ".svg": Drawable.svg,
    ".tex": Drawable.tikz,
    ".tikz": Drawable.tikz,
    ".txt": Drawable.text,
}


def add_arguments(parser: argparse.ArgumentParser, natural: Callable[[str], int]) -> None:
    add = parser.add_argument
    add(
        "--style",
        choices=["crossings", "straight"],
        default="crossings",
        help="straight lines need a web",
    )
    add(
        "--view",
        choices=["strip", "cylinder", "cover"],
        help="in C_n, the cut cylinder or its cover",
    )
    add("--title", help="plain text above the picture")
    shown = parser.add_mutually_exclusive_group().add_argument
    shown("--web", action="store_true", help="draw the element's web")
    shown("--disentangle", action="store_true", help="draw the moves that lead to the web")
    shown("--lattice-path", action="store_true", help="draw the element's lattice path (L_n)")
    shown("--graph", action="store_true", help="without WORD: draw the monoid's graph")
    shown("--cayley", action="store_true", help="without WORD: draw a Cayley graph")
    shown("--hasse", action="store_true", help="without WORD: draw a Hasse diagram")
    add(
        "--side",
        choices=["left", "right", "both", "bruhat"],
        help="the generator's for --cayley (default: right); the order for --hasse (left)",
    )
    add("--radius", type=natural, metavar="R", help="for --cayley: only lengths up to R")


def misuse(args: argparse.Namespace) -> str | None:
    """What is wrong with this combination of options, if anything."""
    whole = next((f"--{name}" for name in ("graph", "cayley", "hasse") if vars(args)[name]), None)
    if (args.u is None) == (whole is None):
        return "give either WORD, or one of --graph, --cayley and --hasse"
    if args.radius is not None and not args.cayley:
        return "--radius goes with --cayley"
    if args.side is not None and not (args.cayley or args.hasse):
        return "--side goes with --cayley or --hasse"
    if whole and (args.view or args.style != "crossings"):
        return f"--style and --view do not go with {whole}"
    return None


def _suffix(output: str | None, default: str, known: Collection[str], what: str) -> str:
    suffix = default if output is None or output == "-" else Path(output).suffix.lower()
    if suffix not in known:
        *others, last = known
        raise ValueError(
            f"the format follows the extension: {', '.join(others)} or {last} for {what}, "
            f"not {suffix!r}"
        )
    return suffix


def _write(output: str | None, text: str) -> None:
    with writing(output) as stream:
        write_line(stream, text.rstrip("\n"))


def _of_word(
    monoid: Monoid[Any], args: argparse.Namespace, spelling: Spelling, read: Callable[[], Element]
) -> Drawable:
    if args.lattice_path:
        if not isinstance(x := read(), LinearElement):
            raise ValueError(f"only L_n has lattice paths, not {monoid!r}")
        return x.lattice_path
    if not isinstance(monoid, WebMonoid):
        if args.web or args.disentangle:
            raise ValueError(f"only L_n and C_n have diagrams and webs, not {monoid!r}")
    elif not args.web:
        diagram = monoid.diagram(args.u, **spelling)
        if args.style == "straight" and not diagram.is_web:
            raise ValueError("only a web can be drawn with straight lines; add --web")
        return diagram.disentangle() if args.disentangle else diagram
    element = read()
    assert isinstance(element, Drawable)
    return element


def draw_word(
    monoid: Monoid[Any], args: argparse.Namespace, spelling: Spelling, read: Callable[[], Element]
) -> None:
    """`read` gives the element of the word, which may be in the graph's own names."""
    suffix = _suffix(args.output, ".txt", [*_WRITERS, ".png", ".pdf"], "a word")
    options: Options = {"style": args.style, "view": args.view, "title": args.title}
    picture = _of_word(monoid, args, spelling, read)
    if suffix in _WRITERS:
        _write(args.output, _WRITERS[suffix](picture, **options))
        return
    require("matplotlib", "plot").use("agg")
    with replacing(args.output) as path:
        picture.plot(**options).figure.savefig(path, dpi=200, format=suffix[1:])


def _of_monoid(monoid: Monoid[Any], args: argparse.Namespace) -> GraphPicture:
    if args.cayley:
        side: Any = args.side or "right"
        return monoid.cayley_picture(side, args.radius, right_to_left=args.right_to_left)
    if args.hasse:
        return monoid.hasse_picture(args.side or "left", right_to_left=args.right_to_left)
    return monoid.graph_picture()


def draw_monoid(monoid: Monoid[Any], args: argparse.Namespace) -> None:
    suffix = _suffix(args.output, ".dot", [".dot", ".gv", ".svg", ".png", ".pdf"], "a graph")
    picture = _of_monoid(monoid, args)
    if suffix in (".dot", ".gv"):
        _write(args.output, picture.dot(title=args.title))
        return
    with replacing(args.output) as path:
        path.write_bytes(picture._render(suffix[1:], args.title))
