"""Figures: each module draws from a table, so restyling one never reruns a simulation."""
