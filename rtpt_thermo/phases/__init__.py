"""Fugacities of the vapor and of the pure liquids, and both phases for ``thermo``."""
