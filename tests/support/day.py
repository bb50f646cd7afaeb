"""Runs through time: seeded models with controls and rules, and their distance from EPANET's."""

from random import Random

from support.networks import as_inp, streets

from hydrosheet.calc.networks.day.simulation import Simulation


def tank_gaps(found, peer, hours=24):
    """The largest difference in a tank's level, at each whole hour."""
    gaps, tanks = {}, found.model.tanks
    for time, _, answer, _ in Simulation(found.model, hours * 3600):
        if time in peer.states:
            theirs = peer.states[time].head
            gaps[time] = max((abs(answer.head[t.node] - theirs[t.id]) for t in tanks), default=0.0)
    return gaps


def town_with_a_day(seed, pipe_count=30):
    """An .inp text: a town with two tanks and two pumps, and a mix of controls and rules."""
    chance = Random(seed)
    pipes, nodes = streets(pipe_count, seed, sources=1)
    junctions = [node[0] for node in nodes[1:-1]]
    nodes[-1][3] = 58.0
    pipes[-1][3:5], pipes[-1][7] = (3000.0, 150.0), "check"
    demand = sum(node[2] for node in nodes[1:-1])
    a, b, c, d, e = chance.sample(junctions, 5)

    def factors(count, low, high):
        return " ".join(f"{chance.uniform(low, high):.3f}" for _ in range(count))

    def level(low, high):
        return f"{chance.uniform(low, high):.2f}"

    def clock():
        hour, minute = chance.randint(1, 12), chance.choice(["00", "15", "30"])
        return f"{hour}:{minute} {chance.choice(['AM', 'PM'])}"

    first_pump = [
        f"[CONTROLS]\nLINK U1 OPEN IF NODE T1 BELOW {level(1.5, 2.5)}\n"
        f"LINK U1 CLOSED IF NODE T1 ABOVE {level(3, 4.5)}",
        f"[RULES]\nRULE low\nIF TANK T1 LEVEL BELOW {level(1.5, 2.5)}\n"
        "THEN PUMP U1 STATUS IS OPEN\n"
        f"RULE high\nIF TANK T1 LEVEL >= {level(3, 4.5)}\nTHEN PUMP U1 STATUS IS CLOSED\n"
        "PRIORITY 2",
    ]
    second_pump = [
        f"[CONTROLS]\nLINK U2 CLOSED AT CLOCKTIME {clock()}\nLINK U2 0.9 AT CLOCKTIME {clock()}",
        f"[RULES]\nRULE night\nIF SYSTEM CLOCKTIME >= 10 PM\nOR SYSTEM CLOCKTIME < {clock()}\n"
        f"AND TANK T2 LEVEL < {level(3, 4.5)}\nTHEN PUMP U2 SETTING IS 1.05\n"
        "ELSE PUMP U2 STATUS IS CLOSED",
        f"[RULES]\nRULE busy\nIF SYSTEM DEMAND > {demand * chance.uniform(0.8, 1.2)}\n"
        f"OR TANK T2 DRAINTIME < {level(1, 4)}\nTHEN PUMP U2 STATUS IS OPEN\n"
        f"RULE full\nIF TANK T2 FILLTIME < {level(0.5, 2)}\nAND PUMP U1 STATUS IS OPEN\n"
        "THEN PUMP U2 STATUS IS CLOSED\nPRIORITY 1",
    ]
    valve = [
        f"[CONTROLS]\nLINK V {level(20, 28)} AT TIME {level(1, 11)}\nLINK V OPEN AT TIME 17:30",
        f"[RULES]\nRULE trim\nIF LINK S1 FLOW ABOVE {demand * chance.uniform(0.2, 0.6)}\n"
        "THEN VALVE V SETTING IS 24\nELSE VALVE V SETTING IS 31",
        f"[RULES]\nRULE noon\nIF SYSTEM TIME = {chance.randint(2, 20)}:20\n"
        "AND VALVE V SETTING > 1\nTHEN PIPE P3 STATUS IS CLOSED\nAND VALVE V SETTING IS 22",
    ]
    more = f"""[JUNCTIONS]
Z 5 {demand / 10} shops
[RESERVOIRS]
W 20 river
[TANKS]
T1 66 {level(1.5, 4)} 0.3 5 {level(9, 14)} 0
T2 66 {level(1.5, 4)} 0.5 5 10 0 cone {chance.choice(["YES", "NO"])}
[PIPES]
S1 T1 {a} 200 200 120
S2 {b} T2 300 150 120
[PUMPS]
U1 W {c} HEAD big
U2 W {d} HEAD small {chance.choice(["", "", "PATTERN speed"])}
[VALVES]
V {e} Z 100 PRV 30
[EMITTERS]
Z 0.4
[DEMANDS]
{a} 1.5 shops
{a} 0.7
[CURVES]
big {demand * 1.5} 52
small 0 70
small {demand / 2} 52
small {demand} 20
cone 0 0
cone 2 {level(80, 140)}
cone 6 {level(400, 700)}
eff 1 40
eff {demand / 2} 78
eff {demand} 55
[PATTERNS]
1 {factors(24, 0.3, 1.7)}
shops {factors(7, 0, 2)}
river {factors(5, 0.9, 1.1)}
speed 1 0 0.95 1.1 0 0
[ENERGY]
Global Efficiency 70
Pump U2 Efficiency eff
[TIMES]
Hydraulic Timestep {chance.choice(["1:00", "0:20", "15 min"])}
Pattern Timestep {chance.choice([1, 2])}
Pattern Start {chance.choice([0, 4])}
Start ClockTime {chance.randint(0, 23)}
{chance.choice(["", "Rule Timestep 0:05"])}
{chance.choice(first_pump)}
{chance.choice(second_pump)}
{chance.choice(valve)}
[OPTIONS]
{chance.choice(["", "", "Demand Model PDA" + chr(10) + "Required Pressure 58"])}"""
    return as_inp(pipes, nodes, more)
