"""The API of rounds, of the labels in them, and of training."""
