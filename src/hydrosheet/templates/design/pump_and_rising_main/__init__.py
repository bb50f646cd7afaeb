"""The pump and rising main sheet: its `station`, its `duty` points and its `route`."""

from hydrosheet.templates.design.pump_and_rising_main.station import workbook

__all__ = ["workbook"]
