"""Opens a PDF within bounds. PDFium unpacks whatever it is given, so pypdf, which can stop, measures the file first."""

import io
import logging
import re
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pypdf
import pypdfium2
from PIL import ImageChops
from PIL.Image import Image
from pypdf.errors import LimitReachedError
from pypdf.generic import ArrayObject, IndirectObject, StreamObject

from mpereport.spec.bounds import MEGABYTE

PLAINLY_ANOTHER_GREY = 110

_PAGES = 3_000
_PAGE_BYTES = 8 * MEGABYTE  # of the drawing instructions of one page
_STREAM_BYTES = 50 * MEGABYTE  # of any one stream, such as the report that a PDF carries
_UNPACKED_BYTES = 150 * MEGABYTE  # of all streams but pictures
_PICTURE_PIXELS = 50_000_000
_PACKINGS = ("zlib", "lzw", "run_length", "brotli", "array_based_stream")
_PYPDF_LIMITS: dict[str, Any] = {
    "page_tree_maximum_entries": 2 * _PAGES,
    **{f"{packing}_maximum_output_length": _STREAM_BYTES for packing in _PACKINGS},
}
_BROKEN = "is broken, or is not a PDF; get a new copy"
_TOO_LARGE = (
    f"unpacks to more than {_PAGE_BYTES // MEGABYTE} MB a page, or to far more than a report in total; "
    "save only the pages of the RF exposure section"
)
_DRAWN_NAME = re.compile(rb"(/[^\s/]++)\s++Do\b")
_PIXELS_ALONG_A_PAGE = 1600
_PDFIUM_LOCK = threading.RLock()  # PDFium crashes if two threads use it at once, even on different files

logging.getLogger("pypdf").addHandler(logging.NullHandler())  # it logs each flaw that it reads past


class _RefusedError(ValueError):
    pass


@contextmanager
def opened(pdf: bytes) -> Iterator[tuple[pypdf.PdfReader, bytes]]:
    """Yields a reader, and the content without its restrictions. Any fault inside becomes a ValueError."""
    if b"%%EOF" not in pdf[-2048:]:
        raise ValueError(_BROKEN)
    try:
        with pypdf.apply_configuration(**_PYPDF_LIMITS):
            unlocked = _unlocked(pdf) if re.search(rb"/Encrypt[\s<]", pdf) else pdf
            yield pypdf.PdfReader(io.BytesIO(unlocked)), unlocked
    except _RefusedError:
        raise
    except LimitReachedError:
        raise ValueError(_TOO_LARGE) from None
    except pypdf.errors.DependencyError:
        raise ValueError("uses a compression that cannot be read; print it to a new PDF") from None
    except Exception:  # a broken file makes a library raise anything
        raise ValueError(_BROKEN) from None


@contextmanager
def opened_within_bounds(pdf: bytes, drawn_bytes: int = _UNPACKED_BYTES) -> Iterator[tuple[pypdf.PdfReader, bytes]]:
    """Opens a PDF whose pages will be read. `drawn_bytes` is the most that all of them may draw."""
    with opened(pdf) as (reader, unlocked):
        tree: Any = reader.root_object["/Pages"]
        # The declared number is asked first, as counting is slow.
        if ("/Count" in tree and tree["/Count"] > _PAGES) or len(reader.pages) > _PAGES:
            raise _RefusedError(f"has more than {_PAGES:,} pages; save only those of the RF exposure section")
        if _has_too_large_streams(reader) or _draws_too_much(reader, drawn_bytes):
            raise _RefusedError(_TOO_LARGE)
        yield reader, unlocked


@contextmanager
def opened_in_pdfium(pdf: bytes) -> Iterator[Any]:
    with _PDFIUM_LOCK, pypdfium2.PdfDocument(pdf) as document:
        yield document


def picture_of(page: Any, with_comments: bool = True) -> Image:
    """Draws a page of PDFium's in grey."""
    bitmap = page.render(scale=_PIXELS_ALONG_A_PAGE / max(page.get_size()), grayscale=True, draw_annots=with_comments)
    picture: Image = bitmap.to_pil().convert("L")
    return picture


def is_mostly_a_picture(page: Any) -> bool:
    width, height = page.get_size()
    boxes = (each.get_bounds() for each in page.get_objects(filter=[pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))
    return any(2 * (right - left) * (top - bottom) > width * height for left, bottom, right, top in boxes)


def redrawn_pages(built: bytes, saved: bytes) -> list[int]:
    """Lists the pages, from 1, whose text stands where it stood in `built`, and whose lines or pictures differ."""
    with opened_in_pdfium(built) as ones, opened_in_pdfium(saved) as others:
        return [index + 1 for index in range(min(len(ones), len(others))) if _is_redrawn(ones[index], others[index])]


def _is_redrawn(built: Any, saved: Any) -> bool:
    def layout(page: Any) -> list[tuple[float, ...]]:
        text = page.get_textpage()
        return [text.get_charbox(index) for index in range(text.count_chars())]

    if built.get_size() != saved.get_size() or layout(built) != layout(saved):
        return False
    return sum(ImageChops.difference(picture_of(built), picture_of(saved)).histogram()[PLAINLY_ANOTHER_GREY:]) > 3


def _unlocked(pdf: bytes) -> bytes:
    """A PDF that has only an owner's password opens without one. pypdf would need another library to decrypt it."""
    try:
        with opened_in_pdfium(pdf) as document:
            document.save(copy := io.BytesIO(), flags=pypdfium2.raw.FPDF_REMOVE_SECURITY)
    except pypdfium2.PdfiumError:
        raise _RefusedError("is encrypted, and needs a password to open; save a copy without the password") from None
    return copy.getvalue()


def _has_too_large_streams(reader: pypdf.PdfReader) -> bool:
    unpacked = 0
    for stream in _streams(reader):
        if stream.get("/Subtype") == "/Image":
            is_too_large = stream["/Width"] * stream["/Height"] > _PICTURE_PIXELS
        else:
            size = len(_unpacked(stream))
            unpacked += size
            is_a_font_or_a_file = (
                "/Length1" in stream or "/Params" in stream or stream.get("/Subtype", "/Form") != "/Form"
            )
            is_too_large = size > _PAGE_BYTES and not is_a_font_or_a_file
        if is_too_large or unpacked > _UNPACKED_BYTES:
            return True
    return False


def _draws_too_much(reader: pypdf.PdfReader, most: int) -> bool:
    """A stream counts each time that a page, or a form on a page, draws it."""
    known: dict[int, int] = {}

    def drawn(stream: Any, resources: Any) -> int:
        if id(stream) not in known:
            instructions = _unpacked(stream)
            resources = _entry(stream, "/Resources") or resources
            names = Counter(_DRAWN_NAME.findall(instructions) if b"Do" in instructions else ())
            objects = _entry(resources, "/XObject")
            used = ((_entry(objects, name.decode("latin-1")), count) for name, count in names.items())
            forms = (count * drawn(each, resources) for each, count in used if each.get("/Subtype") == "/Form")
            known[id(stream)] = len(instructions) + sum(forms)
        return known[id(stream)]

    sizes = [sum(drawn(stream, _entry(page, "/Resources")) for stream in _contents(page)) for page in reader.pages]
    return max(sizes, default=0) > _PAGE_BYTES or sum(sizes) > most


def _streams(reader: pypdf.PdfReader) -> Iterator[Any]:
    for generation, numbers in list(reader.xref.items()):
        for number in list(numbers):
            found = reader.get_object(IndirectObject(number, generation, reader)) if number else None
            if isinstance(found, StreamObject):
                yield found


def _contents(page: Any) -> list[Any]:
    contents = page.get("/Contents", ArrayObject()).get_object()
    parts = [part.get_object() for part in contents] if isinstance(contents, ArrayObject) else [contents]
    return [part for part in parts if isinstance(part, StreamObject)]


def _entry(dictionary: Any, key: str) -> Any:
    """Returns an entry that is itself a dictionary, or an empty one if it is absent."""
    return dictionary[key] if key in dictionary and isinstance(dictionary[key], dict) else {}


def _unpacked(stream: Any) -> bytes:
    data: bytes = stream.get_data()
    stream.decoded_self = None  # or pypdf would keep them all
    return data
