"""Errors of any model on measured sets, by methods that share no solver with the package."""
