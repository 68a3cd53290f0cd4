"""The four ways to draw, for anything that has a scene. Each writer is imported on first use."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Unpack

from .._native import LimitError

if TYPE_CHECKING:
    from .scene import Options, Scene


class Drawable:
    """Each method takes these keywords, and raises `LimitError` if there is too much to draw.

    - `style`: `"crossings"`, one by one, or `"straight"` lines, for a web;
    - `view`: in `Circular`, the cut `"cylinder"` or its universal `"cover"`;
    - `title`, and `labels` for the lower ends of the strands, or in a heap for the generators: both
      are plain text.
    """

    __slots__ = ()

    def _scene(self, options: Options) -> Scene:
        raise NotImplementedError

    def _titled(self, options: Options) -> Scene:
        from .scene import Options

        for name in options.keys() - Options.__annotations__.keys():
            raise TypeError(
                f"unknown option {name!r}; there are {', '.join(Options.__annotations__)}"
            )
        scene = self._scene(options)
        if title := options.get("title"):
            left, _, right, top = scene.box()
            scene.label(((left + right) / 2, top + 0.35), str(title), "title")
        return scene

    def svg(self, **options: Unpack[Options]) -> str:
        """The picture as an SVG document."""
        from . import svg

        return svg.write(self._titled(options))

    def tikz(self, **options: Unpack[Options]) -> str:
        """The picture as a `tikzpicture`, which needs only `\\usepackage{tikz}`.

        Greek letters and common mathematical symbols in a title or a label are set in math mode,
        so pdflatex compiles them. Other scripts, such as Cyrillic, Chinese or Greek with
        breathings, are written as they are: they need a package for that script, or LuaLaTeX or
        XeLaTeX with a font that has it. A few Latin letters, such as ą and þ, need `fontenc`'s T1.
        """
        from . import tikz

        return tikz.write(self._titled(options))

    def text(self, **options: Unpack[Options]) -> str:
        """The picture in Unicode characters, for a terminal."""
        from . import terminal

        return terminal.write(self._titled(options))

    def plot(self, ax: Any = None, **options: Unpack[Options]) -> Any:
        """Draw on matplotlib axes, new ones by default, and return them. Needs the `plot` extra.

        On small axes the labels shrink, down to 5 points. Past that, only every second, fifth,
        tenth, ... strand keeps its label, and a caption with no room is left out.
        """
        from . import pyplot

        return pyplot.draw(self._titled(options), ax)

    def _repr_svg_(self) -> str | None:
        try:
            return self.svg()
        except LimitError:
            return None  # so the notebook shows the short `repr`
