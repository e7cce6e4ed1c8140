"""How well the methods match the experts: ROC curves, thresholds and cross-validation."""
