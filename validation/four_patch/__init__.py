"""The four-patch equation of state: its integrals, its refit, and its checks."""
