"""Scenes of lines, dots and labels, and the ways to write one down. No mathematics is here."""

from .drawable import Drawable

__all__ = ["Drawable"]
