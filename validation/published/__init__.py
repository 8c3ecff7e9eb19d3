"""The sources' tables and check values, recomputed."""
