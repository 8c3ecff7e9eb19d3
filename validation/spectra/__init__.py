"""The analysis of spectra, tried on made-up ones."""
