"""One private module for each kind of measurement, with its ``residuals`` and ``deviations``."""
