"""Calibrates the error bars of the default set, and checks them on papers left out."""
