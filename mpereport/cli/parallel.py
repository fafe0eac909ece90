"""Many specs on all cores, with a progress bar on a terminal."""

import gc
import multiprocessing
import os
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path

from rich.progress import track

from mpereport.cli import terminal
from mpereport.cli.job import Outcome
from mpereport.problems import Error

_MOST_WORKERS = 61  # what Windows allows


def in_parallel(work: Callable[[Path], Outcome], specs: Sequence[Path]) -> Iterator[Outcome]:
    """Outcomes come in the order of `specs`."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        pool = ProcessPoolExecutor(
            min(cores, len(specs), _MOST_WORKERS), initializer=_start_worker, initargs=(scratch,)
        )
        try:
            outcomes = pool.map(_collecting, [work] * len(specs), specs)
            console = terminal.console(stderr=True)
            yield from track(
                outcomes, "Building", len(specs), console=console, transient=True, disable=not sys.stderr.isatty()
            )
        except BrokenProcessPool:
            raise Error("a worker was stopped from outside, perhaps for want of memory; build the rest again") from None
        finally:
            pool.shutdown(cancel_futures=True)


def _start_worker(scratch: str) -> None:
    """A worker ends without tidying up, so its temporary files go where its parent will. It dies with its parent."""
    tempfile.tempdir = scratch
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _collecting(work: Callable[[Path], Outcome], spec: Path) -> Outcome:
    """A laid-out document is full of cycles. Collecting after each keeps memory flat."""
    try:
        return work(spec)
    except Exception as error:  # even a fault of ours in one report must not stop the others
        return Outcome(spec, [spec], error=f"{spec}: mpereport failed on this spec ({error!r}). Please report it.")
    finally:
        gc.collect()
