"""Noguchi and Fournier (2017) as a set of ordinary studies, with its figures and claims."""
