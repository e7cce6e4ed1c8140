"""The papers' test statistics, each computed once and shared by the methods."""
