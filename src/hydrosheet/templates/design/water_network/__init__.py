"""A water network: four design states, the peak day hour by hour, fire flows, a plan and cost."""

from hydrosheet.templates.design.water_network._book import workbook

__all__ = ["workbook"]
