"""Converts what earlier releases stored. Only the code that reads stored files calls it."""
