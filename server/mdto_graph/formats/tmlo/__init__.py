"""MDTO's predecessors: reading the Richtlijn, TMLO and the Achterhoek profile, and bringing them into MDTO."""
