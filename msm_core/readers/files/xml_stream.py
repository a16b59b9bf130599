"""Streams XML through expat, without entities and with bounded nesting."""

from collections.abc import Callable, Iterable
from xml.parsers import expat

from msm_core.readers.file_limits import MAX_DEPTH, check_depth, check_value
from msm_core.runtime.errors import InputError

Attributes = dict[str, str]


class XmlReader:
    """Subclasses take `start` and `end` events. Tags come without their namespace prefix."""

    def __init__(self, encoding: str | None = "utf-8") -> None:
        self.path: list[str] = []
        self._text: list[str] = []
        self._text_size = 0
        self._parser = parser = expat.ParserCreate(encoding)
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._characters
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse("XML entities")
        parser.AttlistDeclHandler = self._refuse("attribute defaults in a DOCTYPE")

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def start(self, tag: str, attributes: Attributes) -> None:
        """`path` holds the tags around this one."""

    def end(self, tag: str, text: str) -> None:
        """`text` is what stands in the element after its last child."""

    def parse(self, chunks: Iterable[bytes]) -> None:
        fed = 0
        try:
            for chunk in chunks:
                self._parser.Parse(chunk, False)
                fed += len(chunk)
                check_value(fed - len(chunk) - self._parser.CurrentByteIndex, self.line)
            self._parser.Parse(b"", True)
        except InputError:
            raise
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise InputError(f"The XML is damaged on line {error.lineno}: {cause}.") from None
        except (LookupError, ValueError) as error:
            raise InputError(f"The XML is damaged on line {self.line}: {error}.") from None

    def _start(self, tag: str, attributes: Attributes) -> None:
        tag = tag.rpartition(":")[2]
        self._text, self._text_size = [], 0
        self.start(tag, attributes)
        self.path.append(tag)
        if len(self.path) > MAX_DEPTH:
            check_depth(len(self.path), self.line)

    def _end(self, _: str) -> None:
        self.end(self.path.pop(), "".join(self._text))
        self._text, self._text_size = [], 0

    def _characters(self, text: str) -> None:
        self._text.append(text)
        self._text_size += len(text)
        check_value(self._text_size, self.line)

    def _refuse(self, what: str) -> Callable[..., None]:
        def refuse(*_: object) -> None:
            raise InputError(
                f"It uses {what} (line {self.line}), which are not allowed: an entity or a "
                "default can grow without limit. Remove the DOCTYPE."
            )

        return refuse
