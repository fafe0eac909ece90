"""WeasyPrint needs Pango, which pip can't install. Nothing but a PDF may depend on it."""

import contextlib
import io
import sys
import warnings
from functools import cache
from types import ModuleType

from mpereport.problems import Error

_INSTALL = {
    "linux": "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 (Fedora: sudo dnf install pango)",
    "darwin": "brew install pango",
    "win32": (
        'install MSYS2, run "pacman -S mingw-w64-ucrt-x86_64-pango" in it, '
        r"and set WEASYPRINT_DLL_DIRECTORIES to C:\msys64\ucrt64\bin"
    ),
}
_SYSTEMS = {"linux": "Linux", "darwin": "macOS", "win32": "Windows"}


class PangoMissingError(Error):
    pass


@cache
def import_weasyprint() -> ModuleType:
    try:
        # Without Pango it prints a banner, which would spoil JSON on standard output.
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
            import weasyprint
    except (OSError, ImportError) as error:
        own_first = sorted(_INSTALL, key=lambda system: system != sys.platform)
        steps = "".join(f"\n  {_SYSTEMS[system]}: {_INSTALL[system]}" for system in own_first)
        message = f'a PDF needs the Pango library, which is missing; use "-f html" or "-f docx", or install it:{steps}'
        raise PangoMissingError(message) from error
    module: ModuleType = weasyprint
    return module
