"""Diagrams and webs (sections 3 and 4 of the paper)."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, Unpack

from numpy.typing import NDArray

from .. import _native
from .._base.arguments import Spelling, Word, integer, natural
from .._base.copying import Copyable
from .._base.display import word_text
from .._pictures.drawable import Drawable
from .._pictures.scene import Options, Scene
from .._stored import Record, Reduced, stored
from .couple import Couple
from .scenes import diagram_scene, moves_scene

if TYPE_CHECKING:
    from .element import WebElement
    from .monoids import WebMonoid


@dataclass(frozen=True, slots=True)
class Strand(Record):
    """A strand from `start` to `end` on the universal cover. `winding` is the net number of times
    that it crosses the cut x = n + 1/2 to the right."""

    start: int
    end: int
    winding: int

    @property
    def kind(self) -> Literal["right", "left", "trivial"]:
        """Where it ends, compared with where it starts. In a web it never turns back."""
        return "right" if self.end > self.start else "left" if self.end < self.start else "trivial"


@dataclass(frozen=True, slots=True)
class Face(Record):
    """A bigon or a triangle.

    Its corners `crossings` are indices into the diagram's word, from the bottom up, and its
    `strands` are named by their starts. It is `minimal` if no other strand crosses its sides, and
    `contractible` unless it goes round the cylinder.
    """

    crossings: tuple[int, ...]
    strands: tuple[int, ...]
    minimal: bool
    contractible: bool


@dataclass(frozen=True, slots=True)
class Move(Record):
    """A move on the minimal face with the corners `crossings`, which takes away `removed`.
    Both are indices into the word of the diagram at the time of the move."""

    crossings: tuple[int, ...]
    removed: int

    @property
    def kind(self) -> int:
        """2 for a 2-move, and 3 for a 3-move."""
        return len(self.crossings)


class _Moves(Sequence[Move]):
    """Like a tuple, but each move is made on demand: that costs more than finding it did."""

    def __init__(self, flat: NDArray[Any]) -> None:
        self._rows = flat.reshape(-1, 4)

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, slice):
            return tuple(_Moves(self._rows[key]))
        low, middle, top, removed = self._rows[key].tolist()
        return Move((low, top) if middle == top else (low, middle, top), removed)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return repr(tuple(self)) if len(self) <= 10 else f"<{len(self)} moves>"

    def __reduce__(self) -> Reduced:
        return tuple, (tuple(self),)


@dataclass(frozen=True, slots=True)
class Crossing(Record):
    """Where the straight strands from the two `strands` cross: exactly at `height`, between 0 and
    1. The first goes right; the second goes left and is named on the universal cover."""

    letter: int
    strands: tuple[int, int]
    height: Fraction


@dataclass(frozen=True, slots=True, init=False, repr=False)
class Diagram(Drawable, Copyable):
    """A word up to isotopy, drawn from the bottom up, on the strip or the cylinder.

    Diagrams that differ by far commutations are equal. `d * e` is `d` with `e` on top. On the
    cylinder, `twist` makes it an extended diagram: above the word, every strand goes that many
    places to the right.

    >>> d = hk.Linear(3).diagram("x1 x3 x2 x1")
    >>> d == hk.Linear(3).diagram("x3 x1 x2 x1"), d.is_web, d.permutation
    (True, False, (3, 2, 4, 1))
    """

    monoid: WebMonoid[Any]
    _core: _native.Diagram

    def __init__(
        self,
        monoid: WebMonoid[Any],
        word: Word,
        twist: SupportsIndex = 0,
        **spelling: Unpack[Spelling],
    ) -> None:
        places = max(-(2**62), min(integer(twist, "the twist"), 2**62))
        core = _native.Diagram(monoid, _native.expand(monoid, word, **spelling), places)
        object.__setattr__(self, "monoid", monoid)
        object.__setattr__(self, "_core", core)

    def _with(self, core: _native.Diagram) -> Diagram:
        diagram = object.__new__(Diagram)
        object.__setattr__(diagram, "monoid", self.monoid)
        object.__setattr__(diagram, "_core", core)
        return diagram

    @property
    def word(self) -> tuple[int, ...]:
        """The crossings from the bottom up, in the order in which they were given."""
        return self._core.word()

    @property
    def twist(self) -> int:
        """The net power of the twist t."""
        return self._core.twist()

    @property
    def permutation(self) -> tuple[int, ...]:
        """Where the strands from 1, 2, ... end, on the universal cover."""
        return tuple(self._core.permutation())

    @property
    def strands(self) -> tuple[Strand, ...]:
        """The strands, from left to right at the bottom.

        >>> [strand.kind for strand in hk.Linear(2).diagram("x1").strands]
        ['right', 'left', 'trivial']
        """
        ends = self.permutation
        return tuple(Strand(i, end, (end - 1) // len(ends)) for i, end in enumerate(ends, 1))

    @property
    def is_web(self) -> bool:
        """Whether it has no contractible bigon or triangle. O(crossings)."""
        return self._core.is_web()

    @property
    def couple(self) -> Couple:
        """The right sequence couple of a web, read off its strands without the action."""
        if self.twist or not self.is_web:
            raise ValueError("only a web with no twist has a couple; disentangle the diagram first")
        right = [strand for strand in self.strands if strand.kind == "right"]
        return Couple._trusted(tuple(s.start for s in right), tuple(s.end for s in right))

    @property
    def element(self) -> WebElement:
        """The element of the word. With a net twist there is none, and this is a `ValueError`."""
        element: WebElement = self._core.element(self.monoid)
        return element

    def _faces(self, corners: int) -> tuple[Face, ...]:
        faces = self._core.faces(corners)
        return tuple(Face(tuple(at), tuple(strands), *flags) for at, strands, *flags in faces)

    def bigons(self) -> tuple[Face, ...]:
        """Every two successive crossings of one pair of strands, from the bottom up.

        >>> hk.Linear(2).diagram("x1 x1").bigons()
        (Face(crossings=(0, 1), strands=(1, 2), minimal=True, contractible=True),)
        """
        return self._faces(2)

    def triangles(self) -> tuple[Face, ...]:
        """Every three crossings that three strands join by arcs which meet nowhere else."""
        return self._faces(3)

    def move(self, face: Face | Move, *, flip: bool = False) -> Diagram:
        """The diagram after the 2- or 3-move that takes a crossing from a minimal face. With
        `flip`, the 3-move that turns a minimal triangle over instead.

        >>> d = hk.Linear(2).diagram("x2 x1 x2")
        >>> d.move(d.triangles()[0]).word, d.move(d.triangles()[0], flip=True).word
        ((1, 2), (1, 2, 1))
        """
        if not isinstance(face, Face | Move):
            raise TypeError(f"expected a Face or a Move, not {type(face).__name__}")
        return self._with(self._core.apply([natural(i, "a corner") for i in face.crossings], flip))

    def disentangle(self) -> Disentangling:
        """The moves that make this diagram a web, and that web, in about linear time.

        >>> moves, web = hk.Linear(2).diagram("x2 x2 x1 x2").disentangle()
        >>> [move.kind for move in moves], web.word
        ([2, 3], (1, 2))
        """
        flat, web = self._core.disentangle()
        return Disentangling(self, _Moves(flat), self._with(web))

    def straight_crossings(self) -> tuple[Crossing, ...]:
        """The crossings of this web when its strands are straight lines, from the bottom up.

        >>> hk.Linear(2).diagram("x1 x2").straight_crossings()[0]
        Crossing(letter=1, strands=(1, 2), height=Fraction(1, 3))
        """
        crossings = self._core.straight_crossings()
        return tuple(
            Crossing(letter, (i, j), Fraction(p, q)) for letter, (i, j), (p, q) in crossings
        )

    def straightened(self) -> Diagram:
        """The same web, with the word that is read from its straight-line picture."""
        return Diagram(self.monoid, [letter for letter, _, _ in self._core.straight_crossings()])

    def __mul__(self, other: Diagram) -> Diagram:
        if not isinstance(other, Diagram):
            return NotImplemented
        return self._with(self._core.then(other._core))

    def __repr__(self) -> str:
        twist = f", twist={self.twist}" if self.twist else ""
        if self._core.crossings() > 24:
            return f"<diagram of {self.monoid!r} with {self._core.crossings()} crossings{twist}>"
        return f"{self.monoid!r}.diagram({word_text(self.word)!r}{twist})"

    def __reduce__(self) -> Reduced:
        return stored(None, "Diagram", self.monoid, self.word, self.twist)

    def _scene(self, options: Options) -> Scene:
        return diagram_scene(self, options)


@dataclass(frozen=True, slots=True, repr=False)
class Disentangling(Drawable, Record):
    """The `moves` that take `diagram` to `web`. It unpacks as `moves, web`, and is drawn as a row
    of pictures with each bigon or triangle marked."""

    diagram: Diagram
    moves: Sequence[Move]
    web: Diagram

    def __iter__(self) -> Iterator[Any]:
        return iter((self.moves, self.web))

    def diagrams(self) -> Iterator[Diagram]:
        """The diagram before each move, and then the web."""
        return _native.Shared(itertools.accumulate(self.moves, Diagram.move, initial=self.diagram))

    def __repr__(self) -> str:
        return f"<Disentangling in {len(self.moves)} moves to {self.web!r}>"

    def _scene(self, options: Options) -> Scene:
        return moves_scene(self, options)
