"""A shape that defeats the geometry costs its own element, and not the building."""

from collections.abc import Iterator
from contextlib import contextmanager

from engine.model.regions import SHAPE_ERRORS


class BadShape(Exception):
    """The elements with these ids must be left out. The message is the reason that the user is given."""

    def __init__(self, ids: tuple[str, ...], cause: str) -> None:
        super().__init__(f"its shape could not be made sense of ({cause}); it neither carries nor applies load")
        self.ids = ids


@contextmanager
def blaming(*ids: str) -> Iterator[None]:
    try:
        yield
    except SHAPE_ERRORS as error:
        raise BadShape(ids, str(error)) from error
