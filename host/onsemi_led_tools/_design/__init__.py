"""`onsemi-led design`: the parts around each chip."""

from ._commands import app

__all__ = ["app"]
