"""The gases of the default set: their records, their Henry constants and the predictor."""
