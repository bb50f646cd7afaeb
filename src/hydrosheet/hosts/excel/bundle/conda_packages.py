"""Unpack conda-forge's Python for 64-bit Windows and what it needs, a folder for each package.

It is run as a script, with the folder that holds py-rattler: TOOLS VERSION TARGET.
"""

import asyncio
import os
import sys
from pathlib import Path


async def unpack(version: str, target: Path) -> None:
    import rattler
    from rattler.package_streaming import download_and_extract

    windows = rattler.GenericVirtualPackage(
        rattler.PackageName("__win"), rattler.Version("10"), rattler.BuildString("0")
    )
    records = await rattler.solve(
        ["conda-forge"],
        [f"python {version}.* *_cp*"],
        gateway=rattler.Gateway(cache_dir=target.with_name("index")),
        platforms=["win-64", "noarch"],
        virtual_packages=[windows],
        constraints=[f"python_abi * *_cp{version.replace('.', '')}"],  # not the free-threaded one
    )
    client = rattler.Client.default_client()
    for record in records:
        folder = target / record.name.normalized
        await download_and_extract(client, record.url, folder, record.sha256)


if __name__ == "__main__":
    tools, wanted, place = sys.argv[1:]
    sys.path.insert(0, tools)
    asyncio.run(unpack(wanted, Path(place)))
    os._exit(0)  # py-rattler's threads may crash a Python that is shutting down
