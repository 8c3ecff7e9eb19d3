"""Training the predictor of unmeasured pairs."""

from validation.default_set.network.stage import Scheme, left_out, train_network

__all__ = ["Scheme", "left_out", "train_network"]
