"""A user with a home folder and a LibreOffice of their own, in which hydrosheet gets installed."""

import os
import pickle
import secrets
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress
from pathlib import Path

from hydrosheet.hosts.libreoffice.locations import require_office
from hydrosheet.hosts.libreoffice.office import office_environment

SECONDS = 300


class User:
    """Even what root installs for all users stays in `home`. `prefix` goes before each command."""

    def __init__(self, home, prefix=()):
        self.home, self.prefix, self.office = Path(home), prefix, require_office()
        (self.home / "shared").mkdir(parents=True)
        self.environment = office_environment() | {
            "HOME": str(home),
            "LC_ALL": "C.UTF-8",
            "UserInstallation": (self.home / "profile").as_uri(),
            "UNO_SHARED_PACKAGES_CACHE": (self.home / "shared").as_uri(),
        }

    def run(self, *command, **environment):
        return subprocess.run(
            [*self.prefix, *command],
            env=self.environment | environment,
            capture_output=True,
            encoding="utf-8",
            timeout=SECONDS,
        )

    def hydrosheet(self, *arguments, python=sys.executable, **environment):
        return self.run(python, "-m", "hydrosheet", *arguments, "--libreoffice", **environment)

    def install(self, **options):
        done = self.hydrosheet("install", **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def convert(self, book, suffix, **environment):
        """As `soffice --headless --convert-to` does it."""
        folder = self.home / "converted"
        job = ("--headless", "--convert-to", suffix, "--outdir", folder, book)
        self.run(self.office.soffice, *job, **environment)
        return folder / book.with_suffix(f".{suffix}").name

    @contextmanager
    def calc(self, seconds=SECONDS, **environment):
        """LibreOffice, open. The result has the methods of `calc_driver.Calc`."""
        pipe, program = f"test{secrets.token_hex(8)}", self.office.soffice.parent
        python = "/usr/bin/python3" if self.office.shares_python else program / "python"
        office = subprocess.Popen(
            [*self.prefix, self.office.soffice, "--headless", f"--accept=pipe,name={pipe};urp;"],
            env=self.environment | environment,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )

        def end():
            with suppress(ProcessLookupError):
                os.killpg(office.pid, signal.SIGKILL)

        limit = threading.Timer(seconds, end)
        limit.start()
        with subprocess.Popen(
            [*self.prefix, python, Path(__file__).with_name("calc_driver.py"), program, pipe],
            env=self.environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        ) as driver:
            try:
                yield (calc := _Calc(driver, office.pid))
                calc.quit()
                office.wait()
            finally:
                limit.cancel()
                end()
                driver.kill()


class _Calc:
    def __init__(self, driver, group):
        self._driver, self._group = driver, group

    def workers(self):
        """The process ids of this LibreOffice's workers."""
        table = subprocess.check_output(["ps", "-Aww", "-o", "pid=,pgid=,args="], text=True)
        rows = [line.split(None, 2) for line in table.splitlines() if "libreoffice.worker" in line]
        return [int(pid) for pid, group, _ in rows if int(group) == self._group]

    def __getattr__(self, method):
        def call(*args, **named):
            plain = [str(arg) if isinstance(arg, Path) else arg for arg in args]
            self._driver.stdin.write(pickle.dumps((method, plain, named), 4))
            self._driver.stdin.flush()
            succeeded, result = pickle.load(self._driver.stdout)
            assert succeeded, result
            return result

        return call
