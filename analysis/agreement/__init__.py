"""Agreement between raters: kappa, intervals and consensus."""
