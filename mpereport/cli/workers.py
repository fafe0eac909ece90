"""Worker processes: one that makes a single build's PDF on a second core, and a pool for many files."""

import gc
import multiprocessing
import os
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from importlib import import_module
from itertools import chain
from multiprocessing.connection import Connection
from typing import TypeVar

from mpereport.cli import terminal
from mpereport.diagnostics import Error
from mpereport.report.pdf import Engine, Pdf, PdfMaker, to_pdf
from mpereport.report.pdf.engines import pango_fault


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def start_worker(scratch: str) -> None:
    """A worker ends without tidying up, so its temporary files go where its parent will. It dies with its parent."""
    tempfile.tempdir = scratch
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


_NEEDED_AFTERWARDS = ("mpereport.cli.summary", "rich.console", "rich.table")  # imported while the worker is busy


class PdfWorker:
    """A process that starts WeasyPrint while the spec is read and calculated, and then makes one PDF."""

    def __init__(self, scratch: str) -> None:
        self._connection, theirs = multiprocessing.Pipe()
        self._process = multiprocessing.Process(target=_make_one_pdf, args=(theirs, scratch))
        with theirs:
            self._process.start()

    def make_pdf(self, html: str, otherwise: PdfMaker) -> Pdf:
        """If the worker fails, `otherwise` is called in this process. It meets the same fault, and reports it."""
        with suppress(EOFError, OSError):
            self._connection.send(html)
            for module in _NEEDED_AFTERWARDS:
                import_module(module)
            pdf: Pdf = self._connection.recv()
            return pdf
        return otherwise(html)

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self._connection.close()


def start_pdf_worker(clean_up: ExitStack) -> PdfWorker | None:
    """Gives None where a worker would save no time, or cannot be started. `clean_up` ends it."""
    if core_count() > 1 and "weasyprint" not in sys.modules:
        with suppress(OSError):
            worker = PdfWorker(clean_up.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
            clean_up.callback(worker.stop)
            return worker
    return None


def _make_one_pdf(parent: Connection, scratch: str) -> None:
    start_worker(scratch)
    gc.disable()  # nearly all that it makes is in use until the PDF is done
    with suppress(Exception):
        if pango_fault():
            return
        from mpereport.report.pdf.weasyprint_engine import warm_up

        warm_up()
        parent.send(to_pdf(parent.recv(), engine=Engine.WEASYPRINT))


_MOST_WORKERS = 61  # what Windows allows
_REPORTS_IN_A_SHIFT = 25  # WeasyPrint's C libraries keep half a megabyte of each report, so workers are replaced


Item = TypeVar("Item")
Done = TypeVar("Done")


def map_in_parallel(work: Callable[[Item], Done], items: Sequence[Item], title: str) -> Iterable[Done]:
    """Gives what `work` returns for each item, in order, with a progress bar on a terminal."""
    from rich.progress import track  # a single build starts sooner without it

    workers = min(core_count(), len(items), _MOST_WORKERS)
    size = workers * _REPORTS_IN_A_SHIFT
    shifts = (_shift(work, items[start : start + size], workers) for start in range(0, len(items), size))
    return track(
        chain.from_iterable(shifts),
        title,
        len(items),
        auto_refresh=False,  # that takes a thread, and a process with threads cannot safely fork
        console=terminal.console(stderr=True),
        transient=True,
        disable=not sys.stderr.isatty(),
    )


def _shift(work: Callable[[Item], Done], items: Sequence[Item], workers: int) -> Iterator[Done]:
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        pool = ProcessPoolExecutor(workers, initializer=start_worker, initargs=(scratch,))
        try:
            yield from pool.map(partial(_collecting, work), items)
        except BrokenProcessPool:
            raise Error("the system stopped this work, perhaps because memory ran out; run the command again") from None
        finally:
            pool.shutdown(cancel_futures=True)


def _collecting(work: Callable[[Item], Done], item: Item) -> Done:
    """A laid-out document is full of cycles. Collecting after each keeps memory flat."""
    try:
        return work(item)
    finally:
        gc.collect()
        gc.freeze()  # what is left is the libraries, which the next collection need not search
