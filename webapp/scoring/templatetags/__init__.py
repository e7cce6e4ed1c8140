"""What the pages of earlier apps show of scoring."""
