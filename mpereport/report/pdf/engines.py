"""Finds the program that lays out a PDF, and says what to install where there is none."""

import contextlib
import io
import os
import re
import shutil
import sys
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from mpereport.diagnostics import Error

_LIBRARIES = {"gobject-2.0": 0, "pango-1.0": 0, "harfbuzz": 0, "fontconfig": 1, "pangoft2-1.0": 0}
_FILE_NAMES = {"linux": "lib{name}.so.{version}", "darwin": "lib{name}.{version}.dylib"}
# Linux, macOS and Windows say in these ways that Pango, or GObject under it, is not there at all.
_NOT_INSTALLED = re.compile(
    r"lib(gobject|pango)\S*: cannot open shared object file: No such file"
    r"|dlopen\(lib(gobject|pango).*\(no such file[^)]*\)$"
    r"|cannot load library 'lib(gobject|pango)\S*': error 0x7e"
)


@cache
def pango_fault() -> str | None:
    """Imports WeasyPrint, which needs the system's Pango. Returns None if that works, or else the cause."""
    try:
        # Without Pango, WeasyPrint prints a banner, which would spoil JSON on standard output.
        with (
            contextlib.redirect_stdout(io.StringIO()),
            warnings.catch_warnings(action="ignore"),
            _without_library_search(),
        ):
            import_module("weasyprint")
    except Exception as error:  # a library of the wrong version can raise anything
        cause = _loader_message() or str(error)
        if _NOT_INSTALLED.match(cause):
            return "The Pango library, which WeasyPrint needs, was not found."
        return f"WeasyPrint or its Pango library failed to load: {cause.rstrip('.')}."
    return None


def _loader_message() -> str | None:
    """Asks the system why a library does not load. WeasyPrint only reports that its Windows name was not found."""
    import ctypes

    if sys.platform not in _FILE_NAMES:
        return None
    try:
        for name, version in _LIBRARIES.items():
            ctypes.CDLL(_FILE_NAMES[sys.platform].format(name=name, version=version))
    except OSError as error:
        return str(error)
    return None


@contextlib.contextmanager
def _without_library_search() -> Iterator[None]:
    """Turns off the search for libraries on Linux, where WeasyPrint's own names for them load without one.

    WeasyPrint tries the Windows and macOS names first, and each miss runs the compiler and the linker.
    """
    import ctypes.util

    search = ctypes.util.find_library
    if sys.platform == "linux":
        ctypes.util.find_library = lambda name: None
    try:
        yield
    finally:
        ctypes.util.find_library = search


BROWSER_SETTING = "MPEREPORT_BROWSER"

_COMMANDS = ("microsoft-edge", "google-chrome", "google-chrome-stable", "chromium", "chromium-browser")
_WINDOWS_FOLDERS = ("PROGRAMFILES(X86)", "PROGRAMFILES", "LOCALAPPDATA")
_WINDOWS_PROGRAMS = (
    "Microsoft/Edge/Application/msedge.exe",
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
)
_MACOS_APPLICATIONS = ("Microsoft Edge", "Google Chrome", "Chromium")


def find_browser() -> Path | None:
    if setting := os.environ.get(BROWSER_SETTING):
        found = shutil.which(setting)
        return Path(found) if found else None
    return next((path for path in _usual_places() if os.path.isfile(path)), None)


def _usual_places() -> list[Path]:
    if sys.platform == "win32":
        folders = [os.environ[name] for name in _WINDOWS_FOLDERS if name in os.environ]
        return [Path(folder, program) for program in _WINDOWS_PROGRAMS for folder in folders]
    places = [Path(found) for command in _COMMANDS if (found := shutil.which(command))]
    if sys.platform == "darwin":
        for folder in (Path("/Applications"), Path.home() / "Applications"):
            places += [folder / f"{name}.app/Contents/MacOS/{name}" for name in _MACOS_APPLICATIONS]
    return places


_INSTALL_PANGO = {
    "linux": (
        "Linux: sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 (Fedora: sudo dnf install pango)"
    ),
    "darwin": "macOS: brew install pango",
    "win32": (
        'Windows: install MSYS2, run "pacman -S mingw-w64-ucrt-x86_64-pango" in it, '
        r"and set WEASYPRINT_DLL_DIRECTORIES to C:\msys64\ucrt64\bin"
    ),
}


class NoEngineError(Error):
    """Says that this machine cannot make a PDF. The other formats can still be made."""


class Engine(StrEnum):
    WEASYPRINT = "weasyprint"
    BROWSER = "browser"


@dataclass(frozen=True)
class Choice:
    engine: Engine
    note: str = ""


def choose_engine(asked: Engine | None) -> Choice:
    if asked is Engine.BROWSER or (asked is None and not _has_weasyprint()):
        if find_browser() is None:
            raise NoEngineError(f"The PDF was not made. {_no_browser()}")
        return Choice(Engine.BROWSER)
    fault = pango_fault()
    if fault is None:
        return Choice(Engine.WEASYPRINT)
    if asked is Engine.WEASYPRINT:
        raise NoEngineError(f"The PDF was not made. {fault}\nUse --pdf-engine browser, or install Pango:{_steps()}")
    browser = find_browser()
    if browser is None:
        advice = f'Or use "-f html" or "-f docx", or install Pango:{_steps()}'
        raise NoEngineError(f"The PDF was not made. {fault}\n{_no_browser()}\n{advice}")
    return Choice(Engine.BROWSER, f"{fault} The PDF is printed with the browser {browser} instead.")


def _has_weasyprint() -> bool:
    """The zip for Windows leaves it out."""
    return "weasyprint" in sys.modules or find_spec("weasyprint") is not None


def engine_of(producer: str) -> Engine | None:
    """Returns the browser for a PDF that a browser made, if this machine has one. None stands for the default."""
    return Engine.BROWSER if producer.startswith("Skia/PDF") and find_browser() else None


def _no_browser() -> str:
    if setting := os.environ.get(BROWSER_SETTING):
        return f'{BROWSER_SETTING} is "{setting}", which is not a program. Set it to the path of a browser.'
    return f"No Edge, Chrome or Chromium was found. Install one, or set {BROWSER_SETTING} to the path of its program."


def _steps() -> str:
    own_first = sorted(_INSTALL_PANGO, key=lambda system: system != sys.platform)
    return "".join(f"\n  {_INSTALL_PANGO[system]}" for system in own_first)
