"""The command line: the only place that prints or exits. Each command imports its libraries when it runs."""

import gc
import os
import signal
import sys
import traceback
from contextlib import ExitStack
from enum import IntEnum

from mpereport.diagnostics import Error


class Status(IntEnum):
    """The exit statuses, on which scripts rely. The best is first, so that several runs together take the highest."""

    GOOD = 0
    NEEDS_ATTENTION = 1  # not shown to comply, a warning under --strict, or two reports differ
    BAD_INPUT = 2
    INTERRUPTED = 130


def main() -> None:
    # A run makes many objects that live to its end, and collecting at Python's usual pace takes a fifth of its time.
    gc.set_threshold(200_000, 20, 20)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that half-written files are removed
    from mpereport.cli import terminal

    terminal.prepare_streams()
    try:
        with ExitStack() as clean_up:
            pdf_worker = None
            if sys.argv[1:2] == ["build"]:  # parsing the arguments takes a third of the time that the worker needs
                from mpereport.cli.workers import start_pdf_worker

                pdf_worker = start_pdf_worker(clean_up)
            from mpereport.cli.app import app

            app(obj=pdf_worker)
    except Error as error:
        terminal.complain(str(error))
        sys.exit(Status.BAD_INPUT)
    except OSError as error:  # as when standard output goes to a full disk
        terminal.complain(f"{error.filename or 'the output'}: {error.strerror or error}")
        os._exit(Status.BAD_INPUT)  # an ordinary exit would try to write it again
    except KeyboardInterrupt:
        sys.exit(Status.INTERRUPTED)
    except Exception:
        # Python's own exit status, 1, would read as a verdict.
        terminal.complain(f"{traceback.format_exc()}This is a fault in mpereport, not in your files. Please report it.")
        sys.exit(Status.BAD_INPUT)
    finally:
        gc.freeze()  # spares the last collection, as the process is about to end
