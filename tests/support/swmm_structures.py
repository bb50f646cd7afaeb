"""Ponds, culverts and street inlets in EPA SWMM, in feet and ft³/s."""

from contextlib import contextmanager

from swmm.toolkit import solver
from swmm.toolkit.shared_enum import LinkResult, NodeResult, ObjectType


@contextmanager
def running(folder, body, minutes, step, routing="DYNWAVE", saving=False):
    days, rest = divmod(round(minutes), 1440)
    model = folder / "model.inp"
    model.write_text(
        f"[OPTIONS]\nFLOW_UNITS CFS\nFLOW_ROUTING {routing}\nSTART_DATE 01/01/2020\n"
        f"END_DATE 01/{days + 1:02}/2020\nEND_TIME {rest // 60}:{rest % 60:02}\n"
        f"ROUTING_STEP {step}\nVARIABLE_STEP 0\nREPORT_STEP 0:01:00\n"
        f"[REPORT]\nNODES ALL\nLINKS ALL\n{body}"
    )
    solver.swmm_open(*(str(model.with_suffix(end)) for end in (".inp", ".rpt", ".out")))
    solver.swmm_start(int(saving))
    try:
        yield
    finally:
        solver.swmm_end()
        solver.swmm_close()


def depth(name):
    return solver.node_get_result(solver.project_get_index(ObjectType.NODE, name), NodeResult.DEPTH)


def flow(name):
    return solver.link_get_result(solver.project_get_index(ObjectType.LINK, name), LinkResult.FLOW)


def finish():
    while solver.swmm_stride(10**6) > 0:
        pass


def pond_model(inflow, areas, outlets):
    """`inflow` is of (minutes, flow) and `areas` of (depth, area). `outlets` lead from P to O."""
    series = "".join(f"Q {minutes / 60} {value}\n" for minutes, value in inflow)
    curve = "".join(f"A {'' if at else 'STORAGE'} {z} {a}\n" for at, (z, a) in enumerate(areas))
    return (
        f"[STORAGE]\nP 0 {areas[-1][0]} 0 TABULAR A\n[INFLOWS]\nP FLOW Q\n[TIMESERIES]\n{series}"
        f"[CURVES]\n{curve}{outlets}"
    )


def pond_peaks(folder, model, minutes, links):
    """The greatest depth, and the greatest flow in those links together."""
    deepest = most = 0
    with running(folder, model, minutes, 2):
        while solver.swmm_step() > 0:
            deepest, most = max(deepest, depth("P")), max(most, sum(map(flow, links)))
    return deepest, most


def culvert_headwater(folder, q, section, length, slope, n, code, ke=0.0, tailwater=0.0):
    outfall = f"FIXED {tailwater}" if tailwater else "FREE"
    model = (
        f"[STORAGE]\nP {slope * length} 60 0 FUNCTIONAL 0 0 500\n[OUTFALLS]\nO 0 {outfall}\n"
        f"[CONDUITS]\nC P O {length} {n} 0 0\n[XSECTIONS]\nC {section} 0 0 1 {code}\n"
        f'[LOSSES]\nC {ke} {1 if tailwater else 0} 0\n[INFLOWS]\nP FLOW "" FLOW 1 1 {q}\n'
    )
    with running(folder, model, 60, 1):
        finish()
        return depth("P")


def inlet_capture(folder, q, inlet, cross_slope, slope, n, gutter="0 0"):
    """`inlet` is a line of [INLETS] less its name, and `gutter` a depression and a width."""
    model = (
        f"[JUNCTIONS]\nA {100 + 200 * slope} 2\nS 80 10\n[OUTFALLS]\nB 100 NORMAL\nO 70 FREE\n"
        f"[CONDUITS]\nG A B 200 {n} 0 0\nD S O 100 0.013 0 0\n"
        f"[STREETS]\nST 60 1 {100 * cross_slope} {n} {gutter} 1\n"
        f"[XSECTIONS]\nG STREET ST\nD CIRCULAR 3 0 0 0\n[INLETS]\nI {inlet}\n"
        f'[INLET_USAGE]\nG I S 1 0 0 0 0 ON_GRADE\n[INFLOWS]\nA FLOW "" FLOW 1 1 {q}\n'
    )
    with running(folder, model, 30, 1):
        finish()
        return flow("D")
