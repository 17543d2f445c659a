"""`onsemi-led design`: the parts around each chip."""

from .commands import app

__all__ = ["app"]
