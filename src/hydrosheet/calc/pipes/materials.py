"""The names of pipe materials, so that every look-up knows a material by the same ones."""

PLASTIC = "plastic|PVC|uPVC|PVC-U|PE|PE80|PE100|HDPE|MDPE|polyethylene|PEHD|PEAD"
DUCTILE_IRON = "ductile iron|DI|fonte ductile|fundición dúctil|ferro dúctil"
CAST_IRON = "cast iron|new cast iron|CI|fonte|hierro fundido|ferro fundido"
STEEL = "steel|commercial steel|mild steel|acier|acero|aço"
GALVANIZED = "galvanized steel|galvanised steel|galvanized iron|galvanised iron|GI|acier galvanisé"
CONCRETE = (
    "concrete|ordinary concrete|concrete pipe|reinforced concrete|RCC|béton|hormigón|concreto"
)
ASBESTOS_CEMENT = "asbestos cement|AC|fibre cement|amiante-ciment|fibrocemento"
CLAY = "vitrified clay|clay|VC|stoneware|grès"
COPPER = "copper|brass|cuivre"
