"""The elements of L_n and C_n, and their descriptions."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Self, SupportsIndex

from .. import _native
from .._base.arguments import integer
from .._base.display import brief
from .._base.immortal import immortal
from .._core.element import Element
from .._pictures.drawable import Drawable
from .._stored import Reduced, stored
from .couple import Couple

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from .._pictures.scene import Options, Scene
    from .chain import Chain
    from .diagram import Diagram
    from .lattice import LatticePath
    from .monoids import WebMonoid


@immortal
class WebElement(Element, Drawable):
    """An element of `Linear` or `Circular`. Each description takes O(n).

    >>> x = hk.Circular(4)("x4 x3 x1 x4 x2 x1 x3 x2 x4 x3", right_to_left=True)
    >>> x.state, x.permutation
    ((11, 6, 7, 7), (-4, 6, 9, -1))
    >>> x.couple, x.left_couple
    (Couple(a=(2, 3), b=(6, 9)), Couple(a=(1, 4), b=(-4, -1)))
    """

    __slots__ = ()

    if TYPE_CHECKING:

        @property
        def monoid(self) -> WebMonoid[Self]: ...

    @property
    def state(self) -> tuple[int, ...]:
        """The result of the faithful action on (1, ..., n + 1), or (1, ..., n) in `Circular`."""
        return _native.state(self)

    @property
    def rank(self) -> int:
        """The number of strands that come through: the different entries of `state`, which in
        `Circular` are taken modulo n. A product's rank is at most that of each factor.

        >>> C = hk.Circular(4)
        >>> C.identity.rank, C("x1 x3").rank, C("x1 x2 x3 x4").rank
        (4, 2, 1)
        """
        return _native.rank(self)

    @property
    def couple(self) -> Couple:
        """The right sequence couple: where the right strands of the web start and end."""
        return Couple._trusted(*_native.couple(self, False))

    @property
    def left_couple(self) -> Couple:
        """The left sequence couple: where the left strands of the web start and end."""
        return Couple._trusted(*_native.couple(self, True))

    @property
    def permutation(self) -> tuple[int, ...]:
        """Where the strands end: a 321-avoiding permutation, or the window of an affine one."""
        return _native.permutation(self)

    @property
    def web(self) -> Diagram:
        """The one diagram of this element that has no contractible bigon or triangle.

        >>> hk.Linear(2)("x2 x1 x2").web
        Linear(2).diagram('x1 x2')
        """
        from .diagram import Diagram

        return Diagram(self.monoid, self)

    def act(self, states: ArrayLike, chain: Chain | None = None) -> NDArray[Any]:
        """The states after this element has acted on each of them through `chain`.

        Parameters
        ----------
        states : array_like
            The states along the last axis, with n + 1 entries in `Linear` and n in `Circular`.
        chain : Chain, optional
            A chain from `Chain.from_tables`, or by default the faithful chain. The first call tests
            the axioms of a chain of tables, and the chain keeps the result.

        Returns
        -------
        numpy.ndarray
            An array of the same shape and type. The type is widened if it does not hold each value
            of a chain of tables. The faithful chain of `Circular` gives `int64`; from a list, or
            from an array of objects, it gives Python's integers where that would not hold them.

        Raises
        ------
        ValueError
            If the chain fails the axioms, so that two words of one element may act differently.
            The message gives a counterexample.
        TypeError
            If the chain is made of Python functions. `M.act` takes those, for one state.
        LimitError
            If an entry of an `int64` result would not fit it.

        Examples
        --------
        >>> x = hk.Circular(3)("x3 x1")
        >>> x.act([[1, 2, 3], [10, 20, 30]]).tolist()
        [[6, 6, 3], [33, 33, 30]]
        >>> chain = hk.Chain.from_tables([[(a, max(a, b)) for b in range(3)] for a in range(3)])
        >>> x.act([[0, 0, 1], [0, 2, 1]], chain).tolist()
        [[1, 1, 1], [1, 2, 1]]
        """
        return self.monoid._act_on_states(self, states, chain)

    def mirror(self) -> Self:
        """The image under the anti-automorphism that reverses words and sends i to n + 1 - i.

        >>> hk.Linear(4)("x1 x2").mirror()
        Linear(4)('x3 x4')
        """
        return _native.mirror(self)

    def rotate(self, steps: SupportsIndex = 1) -> Self:
        """In `Circular`, the image under the automorphism that sends i to i + `steps`.

        >>> hk.Circular(4)("x3 x4").rotate()
        Circular(4)('x4 x1')
        """
        return _native.rotate(self, integer(steps, "steps") % max(self.monoid.n, 1))

    def _separation(self, other: Self) -> tuple[str, int | None]:
        pairs = enumerate(zip(self.state, other.state, strict=True), 1)
        entry, (ours, theirs) = next((i, pair) for i, pair in pairs if pair[0] != pair[1])
        values = f"{brief(ours)} for the first word and {brief(theirs)} for the second"
        if brief(ours) == brief(theirs):
            values = f"{brief(abs(ours - theirs))} apart for the two words"
        return f"entry {entry} of the state is {values}", entry

    def _scene(self, options: Options) -> Scene:
        from .scenes import allow

        allow("strands", self.monoid._strands)
        allow("crossings", self.length)
        return self.web._scene(options)

    def __reduce__(self) -> Reduced:
        return stored(self.monoid, "from_couple", _native.couple(self, False))


@immortal
class LinearElement(WebElement):
    """An element of `Linear`."""

    __slots__ = ()

    @property
    def catalan_map(self) -> tuple[int, ...]:
        """The images of 1, ..., n + 1 under its order-preserving, order-decreasing map f.

        It is the state, and the map of `x * y` is f_x after f_y.

        >>> hk.Linear(3)("x2 x1").catalan_map
        (1, 1, 2, 4)
        """
        return self.state

    @property
    def lattice_path(self) -> LatticePath:
        """The path whose i-th step to the east is at the height f(i) - 1."""
        from .lattice import LatticePath

        return LatticePath(_native.lattice_path(self))
