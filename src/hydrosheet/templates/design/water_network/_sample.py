"""The made-up project with which the sheet opens: a small town below a pumped tank, in L/s."""

# Node, ground level, water level, point demand, steady demand, own minimum pressure head, x, y
NODES = [
    ("Tank", 76.0, 78.0, None, None, None, -620, 560),
    ("A", 43.5, None, None, None, None, 0, 400),
    ("B", 39.0, None, None, None, None, 380, 420),
    ("C", 33.5, None, 1.2, None, None, 740, 400),
    ("D", 41.0, None, None, None, None, 20, 90),
    ("E", 35.5, None, 0.8, None, None, 390, 100),
    ("F", 28.0, None, None, 3.5, None, 760, 70),
    ("G", 37.5, None, None, None, None, 60, -220),
    ("H", 31.0, None, 1.6, None, None, 420, -210),
    ("J", 24.5, None, 0.9, None, None, 1010, -60),
    ("Works", 39.0, 40.0, None, None, None, -700, -180),
    ("Outlet", 39.0, None, None, None, None, -660, -120),
]
# Pipe, from, to, length, diameter, roughness, C, minor K, status, weight
PIPES = [
    ("Main", "Tank", "A", 650, 250, 0.1, None, 3, None, 0),
    ("AB", "A", "B", 380, 200, 0.1),
    ("BC", "B", "C", 360, 150, 0.1),
    ("AD", "A", "D", 310, 150, 0.1),
    ("BE", "B", "E", 320, 125, 0.1),
    ("CF", "C", "F", 330, 125, 0.1),
    ("DE", "D", "E", 370, 100, 0.1),
    ("EF", "E", "F", 370, 100, 0.1),
    ("DG", "D", "G", 310, 125, 0.1),
    ("EH", "E", "H", 310, 100, 0.1),
    ("GH", "G", "H", 360, 100, 0.1),
    ("FJ", "F", "J", 280, 100, 0.1),
    ("Rising", "Outlet", "Tank", 700, 250, 0.1, None, 4, None, 0),
]
DEVICES = [("Pump", "pump", "Works", "Outlet", 40, 43)]
# From each hour, its factor
PATTERN = [
    (0, 0.24),
    (5, 0.8),
    (6, 1.5),
    (7, 1.92),
    (8, 1.5),
    (9, 1.1),
    (17, 1.6),
    (20, 1.1),
    (22, 0.64),
]
# Tank, diameter, top water level, level at hour 0
TANKS = [("Tank", 16, 82.0, 80.0)]
# Link, status, tank, falls to, rises to
CONTROLS = [("Pump", "open", "Tank", 81.0), ("Pump", "closed", "Tank", None, 81.9)]
_RATES = {100: 62, 125: 71, 150: 84, 200: 112, 250: 148, 300: 190}
PRICES = [("Ductile iron", "C40", diameter, price) for diameter, price in _RATES.items()]
FITTINGS = [("Gate valves", 14, 640), ("Hydrants", 16, 1150), ("Air valves and washouts", 4, 900)]
