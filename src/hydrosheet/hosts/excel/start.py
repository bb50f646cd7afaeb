"""The program that xlwings' DLL starts: `python -m hydrosheet.hosts.excel.start CLSID`.

With no CLSID it only loads what it would serve, to show why it cannot.
"""

import os
import sys
import tempfile
import traceback
from types import ModuleType

# xlwings imports these if it can, for converters that we do not use. They are most of its start.
_NOT_FOR_XLWINGS = ("matplotlib", "pandas", "PIL", "plotly", "polars")


def repair_environment() -> None:
    """The DLL passes the environment through 8-bit code pages, which spoils a name like Иван."""
    import win32api
    import win32con
    import win32profile
    import win32security

    token = win32security.OpenProcessToken(
        win32api.GetCurrentProcess(), win32con.TOKEN_QUERY | win32con.TOKEN_DUPLICATE
    )
    for name, value in win32profile.CreateEnvironmentBlock(token, False).items():
        if not value.isascii():
            os.environ[name] = value
    # pywin32 needs a temporary folder that exists. Python tries several, and takes one that does.
    os.environ["TEMP"] = os.environ["TMP"] = tempfile.gettempdir()


def import_xlwings() -> ModuleType:
    hidden = [name for name in _NOT_FOR_XLWINGS if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]  # None fails an import
    try:
        # xlwings itself passes in silence over a Windows part that cannot load.
        import xlwings._xlwindows
        import xlwings.com_server
    finally:
        for name in hidden:
            del sys.modules[name]
    return xlwings


def main(clsid: str = "") -> None:
    os.chdir(sys.prefix)  # Windows looks for a program in the current folder, and locks it
    repair_environment()
    xlwings = import_xlwings()
    if clsid:
        xlwings.serve(clsid)
    else:
        from hydrosheet.hosts.excel import server

        server.protocol("hello")


if __name__ == "__main__":
    # At an ordinary exit xlwings ends every Excel that has no window, which is not ours to do.
    try:
        main(*sys.argv[1:2])
    except BaseException:
        traceback.print_exc()
        sys.stderr.flush()
        os._exit(1)
    os._exit(0)
