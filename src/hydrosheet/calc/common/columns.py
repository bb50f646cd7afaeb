"""The spellings of the table headings that water networks and sewers share.

Each tuple is the `aliases` of a `Column`. Case, accents, spaces and punctuation do not count, and
an earlier spelling wins over a later one. A word that can mean two things is left out: "K" is a
roughness, a resistance or a minor loss, and "Level" is the ground, an invert or the water.
"""


def spellings(text: str) -> tuple[str, ...]:
    """Headings from one text, separated by commas. "noeud" stands for "nœud" too."""
    words = (word.strip() for word in text.split(","))
    return tuple(dict.fromkeys(w for word in words for w in (word, word.replace("noeud", "nœud"))))


_ANY_ID = spellings("""
    label, name, identifier, identifiant, identificador, nom, nombre, nome, etiquette, etiqueta,
    rotulo, ref, reference, code, codigo, no, num, number, numero, nr""")
LINK_ID = (
    *spellings("""
    pipe id, link id, reach id, conduit id, pipe name, pipe label, pipe no, pipe number, pipe ref,
    pipe, pipes, link, reach, conduit, branch, segment, line, id troncon, troncon, troncons,
    conduite, canalisation, tuyau, id tuberia, id linea, tuberia, tramo, linea, id trecho, trecho,
    tubo, tubulacao, conduta, troco"""),
    *_ANY_ID,
)
# "Nó", Portuguese for a node, folds to "no", which is among the last.
NODE_ID = (
    *spellings("""
    node id, junction id, manhole id, node name, node label, node no, node number, node ref,
    junction name, node, nodes, junction, junctions, junc, manhole, mh, point, id noeud, noeud,
    noeuds, regard, id nudo, id nodo, nudo, nodo, pozo, id no, juncao, pv"""),
    *_ANY_ID,
)
FROM = spellings("""
    from node, start node, node 1, upstream node, us node, from junction, from manhole, from mh,
    upstream manhole, upstream mh, us mh, start node name, from id, begin node, inlet node, start,
    upstream, noeud amont, noeud initial, noeud de depart, noeud depart, noeud debut, noeud 1,
    regard amont, amont, depart, debut, origine, de, nudo inicial, nodo inicial, nudo 1, nodo 1,
    pozo inicial, aguas arriba, desde, inicio, origen, no inicial, no de montante, no montante,
    no 1, pv montante, montante, origem""")
TO = spellings("""
    to node, end node, stop node, node 2, downstream node, ds node, to junction, to manhole, to mh,
    downstream manhole, downstream mh, ds mh, end node name, to id, outlet node, end, stop,
    downstream, noeud aval, noeud final, noeud d'arrivee, noeud arrivee, noeud fin, noeud 2,
    regard aval, aval, arrivee, fin, extremite, vers, nudo final, nodo final, nudo 2, nodo 2,
    pozo final, aguas abajo, hasta, hacia, destino, no final, no de jusante, no jusante, no 2,
    pv jusante, jusante, para, ate, fim, à""")
LENGTH = spellings("""
    pipe length, reach length, len, lgth, L, length (user defined), length (scaled), longueur, long,
    longitud, largo, comprimento, compr, comp, extensao""")
DIAMETER = spellings("""
    inside diameter, internal diameter, inner diameter, pipe diameter, bore, diam, dia, D, Di, Ø, Φ,
    DN, size, pipe size, diametre, diametre interieur, diam int, diametro, diametro interior,
    diametro interno""")
# EPANET heads all three laws' coefficients "Roughness": a reader must check the size of the values.
ROUGHNESS = spellings("""
    absolute roughness, roughness height, pipe roughness, wall roughness, rough, ks, kb, e, eps,
    epsilon, ε, darcy-weisbach e, colebrook k, rugosite, rugosite absolue, rugosidad,
    rugosidad absoluta, rugosidade, rugosidade absoluta""")
HAZEN_WILLIAMS_C = spellings("""
    hazen-williams C, hazen-williams, hazen-williams coefficient, C hazen-williams, hazen C, HW C,
    C HW, HW, C factor, C value, C coefficient, coefficient C, coeficiente C, coef C,
    coefficient de hazen-williams, coeficiente de hazen-williams""")
MANNING_N = spellings("""
    manning n, manning's n, manning, n manning, n de manning, manning coefficient, n value,
    coefficient de manning, coeficiente de manning""")
SLOPE = spellings("gradient, grade, pipe slope, S, pente, pendiente, declividade, declive")
ELEVATION = spellings("""
    ground level, ground elevation, elevation (ground), ground, elev, el, GL, RL, reduced level, z,
    altitude, alt, cote, cote terrain, cote du terrain, cote TN, CTN, cote sol, cote au sol, cota,
    cota terreno, cota de terreno, cota del terreno, cota do terreno, elevacion, elevacao,
    altitud""")
DEMAND = spellings("""
    base demand, nodal demand, node demand, water demand, dem, consumption, draw-off, withdrawal,
    outflow, Q, demande, demande de base, consommation, debit nodal, debit au noeud, debit soutire,
    soutirage, demanda, demanda base, consumo, consumo base, caudal demandado, vazao nodal""")
POPULATION = spellings("""
    pop, people, persons, inhabitants, residents, PE, habitants, hab, poblacion, habitantes,
    populacao""")
AREA = spellings("""
    catchment area, catchment, drainage area, surface, superficie, aire, area de drenagem""")
