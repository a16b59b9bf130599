"""Which encoding a text is in."""

import codecs
import re
import unicodedata
from collections.abc import Iterable

from msm_core.runtime.errors import InputError

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_WESTERN = ["äöüß", "àâçéèêëîïôùûœ", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åäöæøéšž"]
_CENTRAL = ["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľĺňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"]
_RUSSIAN = ["оеаинтсрвлкмдпуяі"]
# Code pages, likeliest first, each with the alphabets of its languages. For scripts other than
# Latin these are the commonest letters only, since any byte is some letter there.
_LATIN_PAGES = {
    "cp1252": [*_WESTERN, "áðéíóúýþæö"],
    "cp1250": _CENTRAL,
    "cp1254": ["çğıİöşüâ"],
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
    "iso8859-2": _CENTRAL,
    "iso8859-15": _WESTERN,
    "cp1257": ["ąčęėįšųūž", "āčēģīķļņšūž"],
}
_SCRIPT_PAGES = {
    "cp1251": _RUSSIAN,
    "cp1253": ["αοιετσνηυρπκμλςάέίόή"],
    "koi8-r": _RUSSIAN,
    "cp866": _RUSSIAN,
    "cp1255": ["יוהלארתבמשנםדן"],
    "cp1256": ["اليمونرتبةعدسه"],
}
# For East Asian pages, the two-byte codes of the characters in everyday use.
_WIDE_PAGES = {
    "cp932": (0x8140, 0x9872),
    "cp949": (0xB0A1, 0xC8FE),
    "gbk": (0xB0A1, 0xD7F9),
    "cp950": (0xA440, 0xC67E),
}
_PUNCTUATION = "’‘“”„–—…€£°«»§·\u00a0"
_RAW_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][\x40-\x7b\x7d\x7e\x80-\xff]*")
_MOST_WORDS = 300


def named(encoding: str) -> str:
    """The usual name of an encoding that a user or a file gave."""
    try:
        "a".encode(encoding)
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        name = None
    if name is None or name in ("idna", "punycode", "unicode-escape", "raw-unicode-escape"):
        raise InputError(f"Unknown encoding {encoding!r}. Try utf-8, utf-16 or cp1252.")
    return "utf-8" if name == "utf-8-sig" else name


def marked(start: bytes) -> str | None:
    """The encoding that a byte order mark, zero bytes or an XML declaration gives away."""
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    even, odd = start[0:4096:2], start[1:4096:2]
    for low, high, name in ((even, odd, "utf-16-le"), (odd, even, "utf-16-be")):
        if high.count(0) > max(1, len(high) // 10, 4 * low.count(0)):
            return name
    declared = re.match(rb"\s*<\?xml[^>]{0,100}encoding=[\"']([\w.-]+)", start)
    if declared and not declared[1].lower().startswith(b"utf"):
        return named(declared[1].decode())
    return None


def foreign_words(chunks: Iterable[bytes]) -> list[bytes]:
    """Some of the words that hold a byte outside ASCII."""
    words: set[bytes] = set()
    tries = 0
    for chunk in chunks:
        if not chunk.isascii():
            first = re.search(rb"[\x80-\xff]", chunk)
            begin = max(0, first.start() - 20) if first else 0
            found = _RAW_WORD.findall(chunk[begin : begin + 100_000])
            words.update(word for word in found if len(word) <= 200)
            tries += 1
        if len(words) >= _MOST_WORDS or tries >= 20:
            break
    return sorted(words)[:: len(words) // _MOST_WORDS + 1]


def mostly_utf8(words: list[bytes]) -> bool:
    """Whether the words are UTF-8 but for a few, which no code page would then explain."""
    valid = [word for word in words if _decoded(word, "utf-8")]
    return bool(valid) and 2 * len(valid) >= len(words)


def code_page(words: list[bytes], likely: str | None = None) -> str:
    """The legacy code page in which the words read most like one language.

    Statistical detectors need running text. A few names are all that a network offers, so this
    checks spelling instead: one alphabet, no symbols or capitals inside a word.
    """
    scores = {}
    for rank, page in enumerate([*_LATIN_PAGES, *_SCRIPT_PAGES, *_WIDE_PAGES]):
        texts = [_decoded(word, page) for word in words]
        if all(texts):
            head_start = 0.3 if page == likely else 0.15 if page == "cp1252" else -0.002 * rank
            scores[page] = _plausibility(texts, page) + head_start
    return max(scores, key=scores.__getitem__)


def _decoded(word: bytes, encoding: str) -> str:
    try:
        return word.decode(encoding)
    except UnicodeDecodeError:
        return ""


def _plausibility(words: list[str], page: str) -> float:
    """About 1 for well-spelled words, and 0 or less for nonsense."""
    foreign = [char for word in words for char in word if not char.isascii()]
    if not foreign:
        return 0
    flaws = sum(_flaws(word, latin=page in _LATIN_PAGES) for word in words)
    if page in _WIDE_PAGES:
        low, high = _WIDE_PAGES[page]
        codes = [int.from_bytes(char.encode(page, "replace")) for char in foreign]
        usual = sum(low <= code <= high and (page != "cp949" or code & 255 > 160) for code in codes)
        return (0.97 * usual - flaws) / len(foreign)
    alphabets = _LATIN_PAGES.get(page) or _SCRIPT_PAGES[page]
    letters = [char if char == "İ" else char.lower() for char in foreign]
    usual = max(sum(char in alphabet for char in letters) for alphabet in alphabets)
    known = sum(char in "".join(alphabets) for char in letters)
    marks = sum(char in _PUNCTUATION for char in letters)
    if page in _LATIN_PAGES:
        return (0.2 * usual + 0.8 * known + marks - flaws) / len(foreign)
    return (1.1 * usual + marks - flaws) / len(foreign)


def _flaws(word: str, latin: bool) -> float:
    flaws = 0.0
    for before, char, after in zip(" " + word, word, word[1:] + " ", strict=False):
        if char.isupper() and before.islower() and not (char + before).isascii():
            flaws += 1
        if char.isascii():
            continue
        if not char.isalpha():
            inside = before.isalpha() and after.isalpha() and char not in "’–—·\u00a0"
            opens = char in "’–—…" and not before.isalpha() and after.isalpha()
            flaws += inside or opens or unicodedata.category(char)[0] == "C"
        elif latin:
            flaws += not before.isascii() and not after.isascii()
            # Turkish read as Icelandic is full of these.
            flaws += 0.3 * (char in "ýþ" and before != " ")
            flaws += 0.5 * (not any(c.isascii() for c in word) and len(word) > 1)
        else:
            flaws += any(c.isascii() and c.isalpha() for c in before + after)
    return flaws
