"""Apneas, periodic breathing, desaturations and bradycardias, from any track."""
