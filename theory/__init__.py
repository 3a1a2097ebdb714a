"""Membrane-mediated interactions between curved rods, in closed form."""
