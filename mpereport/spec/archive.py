"""XLSX and DOCX files are zip archives, and a small one can unpack to far more than any memory."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from mpereport.spec import bounds

ZIP_MARK = b"PK\x03\x04"
_COPY = "copy what is needed into a new file"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, KeyError, OSError)


@contextmanager
def opened_archive(content: bytes, part_bytes: int, part_elements: int) -> Iterator[zipfile.ZipFile]:
    """Raises ValueError. zipfile never unpacks more of a part than the archive declares, so those sizes can be used."""
    try:
        if content.count(b"PK\x01\x02") > bounds.ARCHIVE_PARTS:
            raise ValueError(f"has more than {bounds.ARCHIVE_PARTS:,} parts; {_COPY}")
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            _refuse_bomb(archive, part_bytes, part_elements)
            yield archive
    except _DAMAGE:
        raise ValueError("is damaged, or is another kind of file; open it and save it again") from None


def _refuse_bomb(archive: zipfile.ZipFile, part_bytes: int, part_elements: int) -> None:
    parts = archive.infolist()
    markup = [part for part in parts if "/media/" not in part.filename and "/embeddings/" not in part.filename]
    sizes = {
        bounds.UNPACKED_BYTES: sum(part.file_size for part in parts),
        part_bytes: max((part.file_size for part in markup), default=0),
    }
    for most, size in sizes.items():
        if size > most:
            raise ValueError(f"unpacks to more than {most // bounds.MEGABYTE} MB, the most that is read; {_COPY}")
    for part in markup:
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        with archive.open(part) as file:  # with a size, no more than that is ever inflated
            xml = file.read(part.file_size).replace(b"\0", b"")
        if b"<!ENTITY" in xml:
            raise ValueError("defines XML entities, which no office program writes; open it and save it again")
        if xml.count(b"<") - xml.count(b"</") > part_elements:
            raise ValueError(f"unpacks to more than {part_elements:,} XML elements, the most that is read; {_COPY}")
