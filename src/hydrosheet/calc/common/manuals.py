"""The drainage manuals that several topics cite."""

HEC22 = "FHWA, Urban Drainage Design (HEC-22), 4th edition"
TR55 = "NRCS, Urban Hydrology for Small Watersheds (TR-55), 1986"
HDS5 = "FHWA, Hydraulic Design of Highway Culverts (HDS-5), 2nd edition"
