"""The `hydrosheet` program, and `python -m hydrosheet`."""

import os
import signal


def main() -> None:
    """While the libraries load there is nothing to clear up, so Ctrl-C simply ends the program."""
    usual = signal.getsignal(signal.SIGINT)
    if usual is signal.default_int_handler:
        signal.signal(signal.SIGINT, lambda *_: os._exit(128 + signal.SIGINT))
    from hydrosheet import cli

    signal.signal(signal.SIGINT, usual)
    cli.main()


if __name__ == "__main__":
    main()
