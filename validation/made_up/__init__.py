"""Made-up mixtures and spectra, whose truth is known."""
