"""Training the predictor of unmeasured pairs. ``stage`` has the calls that others need."""
