"""share: a copy of a workbook that calls nothing of ours.

`replacing` puts a plain formula in place of each call: whole in its cell, or worked on the sheet
of `steps`. A call with no formula is `frozen`, and `alerts` say when it is stale.
"""

from hydrosheet.rewrite.sharing.command import share
from hydrosheet.rewrite.sharing.listing import Shared

__all__ = ["Shared", "share"]
